import { randomUUID } from 'node:crypto';
import { types } from 'node:util';
import { ActiveRecord, type Rules } from '@medusa/active-record';
import { exclusively } from '../library/sql';
import { checkPlace, currentRow } from '../library/tree';

/** Milliseconds; `undefined` for no time, and `NaN` for one that cannot be read. */
function timeOf(value: unknown): number | undefined {
  if (types.isDate(value)) return value.getTime();
  // MySQL's "zero date" is how Phundament stored an empty field.
  return value == null || (typeof value === 'string' && /^(?:0000-00-00|$)/.test(value)) ? undefined : NaN;
}

/** An item's place in the tree, its access settings and its history. */
export class MediaMeta extends ActiveRecord {
  static override table = 'p3_media_meta';
  static override primaryKey = 'id';
  // A form can set none of the columns that decide where an item is or who sees it.
  static override rules: Rules = [
    ['status, treePosition', 'numerical', { integerOnly: true }],
    ['language, keywords, customData, label', 'safe'],
  ];
  static override attributeLabels = { id: 'ID', treeParent_id: 'Folder', guid: 'GUID', ancestor_guid: 'Ancestor GUID' };

  declare id: number;
  declare status: number | null;
  declare type: string | null;
  declare language: string | null;
  declare treeParent_id: number | null;
  declare treePosition: number | null;
  declare begin: Date | null;
  declare end: Date | null;
  declare keywords: string | null;
  declare customData: string | null;
  declare label: string | null;
  declare owner: string | null;
  declare checkAccessCreate: string | null;
  declare checkAccessRead: string | null;
  declare checkAccessUpdate: string | null;
  declare checkAccessDelete: string | null;
  declare createdAt: Date | null;
  declare createdBy: string | null;
  declare modifiedAt: Date | null;
  declare modifiedBy: string | null;
  declare guid: string | null;
  declare ancestor_guid: string | null;
  declare model: string | null;

  #isMoving = false;

  /** @internal */
  timeIn(column: 'begin' | 'end' | 'createdAt'): number | undefined {
    return timeOf(this[column]);
  }

  protected override async beforeSave(): Promise<boolean> {
    if (!(await super.beforeSave())) return false;
    const changes = this.getDirtyAttributes();
    if (this.isNewRecord) {
      this.guid ??= randomUUID();
      this.createdAt ??= new Date();
    }
    if (Object.keys(changes).length > 0 || this.isNewRecord) this.modifiedAt = new Date();
    this.#isMoving = changes.treeParent_id != null;
    return true;
  }

  protected override async afterSave(): Promise<void> {
    const storage = this.getDbConnection();
    if (this.#isMoving) {
      await exclusively(storage, async () =>
        checkPlace(storage, await currentRow(storage, this.id), this.treeParent_id!),
      );
    }
    await super.afterSave();
  }
}
