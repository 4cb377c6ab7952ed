import { ROLL_BACK } from '../worker/journal.mjs';

/** `work` as it is, or by chance inside a transaction of the caller's, which may then roll back. */
export function maybeInTransaction(storage, random, work) {
  if (!random.oneIn(3)) return work;
  const rollsBack = random.oneIn(3);
  return () =>
    storage.transaction(async () => {
      await work();
      if (rollsBack) throw ROLL_BACK;
    });
}
