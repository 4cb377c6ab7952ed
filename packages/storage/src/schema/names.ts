import { createHash } from 'node:crypto';
import type { ForeignKeyDefinition, IndexDefinition } from '../api/schema';
import { referenceTag } from './tags';

function nameOf(prefix: string, { table, columns, unique = false, references }: IndexDefinition): string {
  const identity = JSON.stringify([table, columns, unique, references && referenceTag(references)]);
  const hash = createHash('sha256').update(identity).digest('hex').slice(0, 8);
  return `${prefix}_${[table, ...columns].join('_').replace(/\W/g, '').slice(0, 48)}_${hash}`;
}

export const indexName = (index: IndexDefinition): string => nameOf(index.unique ? 'uq' : 'ix', index);

export const foreignKeyName = (key: ForeignKeyDefinition): string => nameOf('fk', key);

export const isForeignKeyName = (name: string): boolean => /^fk_\w*_[\da-f]{8}$/.test(name);
