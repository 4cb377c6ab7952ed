import type { FileJson } from '../src/http/api-types';

const UNITS = ['bytes', 'KB', 'MB', 'GB', 'TB'];

export function formatBytes(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const amount = bytes / 1024 ** power;
  return `${Number(amount.toFixed(amount < 10 ? 1 : 0))} ${bytes === 1 ? 'byte' : UNITS[power]}`;
}

export const formatSize = ({ width, height }: FileJson): string => (width && height ? `${width} × ${height}` : '');

export const count = (amount: number, noun: string): string => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

/** One item by its title, several by their number. */
export const describe = (items: readonly { title: string }[]): string =>
  items.length === 1 ? `“${items[0]?.title}”` : count(items.length, 'item');
