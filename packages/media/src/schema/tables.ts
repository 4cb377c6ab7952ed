import type { ColumnDefinition } from '@medusa/storage';
import { MAX_OWNER_KEY_LENGTH, MAX_SLOT_LENGTH, MAX_TITLE_LENGTH } from '../limits';

/** The version of the tables, and of the folder's layout. */
export const FORMAT = 1;

export interface TableDefinition {
  table: string;
  columns: readonly ColumnDefinition[];
  primaryKey: readonly string[];
  indexes: readonly (readonly string[])[];
}

const text = (name: string, length?: number): ColumnDefinition => ({ name, kind: 'text', length, nullable: true });
const integer = (name: string): ColumnDefinition => ({ name, kind: 'integer', nullable: true });
const date = (name: string): ColumnDefinition => ({ name, kind: 'date', nullable: true });
const required = (column: ColumnDefinition): ColumnDefinition => ({ ...column, nullable: false });

export const ITEMS: TableDefinition = {
  table: 'p3_media',
  columns: [
    { ...required(integer('id')), autoIncrement: true },
    required(text('title', MAX_TITLE_LENGTH)),
    text('description'),
    required(integer('type')),
    text('path', 255),
    text('md5', 32),
    text('originalName', MAX_TITLE_LENGTH),
    text('mimeType', 128),
    integer('size'),
    text('info'),
  ],
  primaryKey: ['id'],
  indexes: [['type'], ['path']],
};

export const META: TableDefinition = {
  table: 'p3_media_meta',
  columns: [
    required(integer('id')),
    integer('status'),
    text('type', 64),
    text('language', 35),
    integer('treeParent_id'),
    integer('treePosition'),
    date('begin'),
    date('end'),
    text('keywords'),
    text('customData'),
    text('label', 255),
    text('owner', 64),
    ...['Create', 'Read', 'Update', 'Delete'].map((action) => text(`checkAccess${action}`, 256)),
    date('createdAt'),
    text('createdBy', 64),
    date('modifiedAt'),
    text('modifiedBy', 64),
    text('guid', 64),
    text('ancestor_guid', 64),
    text('model', 128),
  ],
  primaryKey: ['id'],
  indexes: [['treeParent_id', 'id']],
};

export const SETTINGS: TableDefinition = {
  table: 'medusa_media_setting',
  columns: [required(text('name', 64)), required(text('value'))],
  primaryKey: ['name'],
  indexes: [],
};

export const CONTENTS: TableDefinition = {
  table: 'medusa_media_content',
  columns: [required(text('sha256', 64)), required(text('path', 255))],
  primaryKey: ['sha256'],
  indexes: [['path']],
};

export const ATTACHMENTS: TableDefinition = {
  table: 'medusa_media_attachment',
  columns: [
    required(text('owner_table', 128)),
    required(text('slot', MAX_SLOT_LENGTH)),
    required(text('owner_key', MAX_OWNER_KEY_LENGTH)),
    required(integer('media_id')),
    required(integer('position')),
  ],
  primaryKey: ['owner_table', 'slot', 'owner_key', 'media_id'],
  indexes: [['media_id']],
};
