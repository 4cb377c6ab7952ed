const backed = new WeakSet<object>();

/** Lets a new file item be saved. Only the library can know, under its lock, that the file is there and will stay. */
export function vouchFor(item: object): void {
  backed.add(item);
}

export const isVouchedFor = (item: object): boolean => backed.has(item);
