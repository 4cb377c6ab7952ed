import { closeSync, openSync, writeSync } from 'node:fs';

export const ORDER_COLUMNS = ['id', 'customer', 'note', 'quantity', 'price', 'paid', 'ordered'];

const NOTES = ['leave at the door', '"fragile, this way up"', '', 'für Zoë', 'gift wrap and a card'];

/** Writes `count` orders, and gives the sum of their quantities. Shuffled ids make an import prove them unique. */
export function writeOrders(path, count, { shuffled = false } = {}) {
  const descriptor = openSync(path, 'w');
  let lines = [ORDER_COLUMNS.join()];
  let quantities = 0;
  for (let row = 0; row < count; row++) {
    // 7919 is prime, so this visits each number once.
    const id = (shuffled ? (row * 7919) % count : row) + 1;
    const day = new Date(Date.UTC(2020, 0, 1 + (row % 1500))).toISOString().slice(0, 10);
    const quantity = (row * 31) % 97;
    const price = (((row * 613) % 100_000) / 100).toFixed(2);
    quantities += quantity;
    lines.push(`${id},Customer ${row % 50_021},${NOTES[row % 5]},${quantity},${price},${row % 3 > 0},${day}`);
    if (lines.length === 10_000 || row === count - 1) {
      writeSync(descriptor, `${lines.join('\n')}\n`);
      lines = [];
    }
  }
  closeSync(descriptor);
  return quantities;
}
