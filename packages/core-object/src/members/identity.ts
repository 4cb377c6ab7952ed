const identities = new WeakMap<object, string>();

export function identityOf(target: object): string {
  let identity = identities.get(target);
  // The global loads on first use, which keeps node:crypto out of every program's start-up.
  if (identity === undefined) identities.set(target, (identity = crypto.randomUUID()));
  return identity;
}
