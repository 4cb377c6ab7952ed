import { describeValue, Field, InvalidArgumentError } from '@medusa/core-object';
import { compareKeys, type SortKey } from './sort-key';
import { sortedPositions } from './sorted-positions';

export function sortByKey<Item>(list: Iterable<Item>, keyOf: (item: Item) => SortKey): Item[] {
  const items = itemsOf(list);
  return sortedPositions(items.map(keyOf)).map((position) => items[position] as Item);
}

export function maxByKey<Item>(list: Iterable<Item>, keyOf: (item: Item) => SortKey): Item | undefined {
  let best: { item: Item; key: SortKey } | undefined;
  for (const item of itemsOf(list)) {
    const key = keyOf(item);
    if (!best || compareKeys(key, best.key) > 0) best = { item, key };
  }
  return best?.item;
}

function itemsOf<Item>(list: Iterable<Item>): Item[] {
  // One string or one Version is iterable too, and is never what the caller meant.
  if (typeof list !== 'object' || list === null || !(Symbol.iterator in list) || list instanceof Field) {
    throw new InvalidArgumentError(
      `The list must be an array or another iterable of versions, got ${describeValue(list)}`,
    );
  }
  return [...list];
}
