import {
  ActiveRecord,
  db,
  hasOne,
  type Criteria,
  type Page,
  type Rules,
  type SearchOptions,
} from '@medusa/active-record';
import { InvalidArgumentError } from '@medusa/core-object';
import { contextOf, type Context } from '../library/context';
import { folderItems } from '../library/queries';
import { deleteAlone, unlinkAlone } from '../library/remove';
import { TYPE_FILE, TYPE_FOLDER } from '../library/tree';
import type { MediaInfo } from '../presets/pictures';
import { imageTag, type ImageAttributes } from './image-tag';
import { parseInfo } from './info';
import { MediaMeta } from './media-meta';
import { isVouchedFor } from './stored';

export interface FolderItem {
  id: number;
  label: string;
  /** The manager page, opened at this folder. */
  url: string;
  items: FolderItem[];
}

const SEARCHABLE = [
  'id',
  'title',
  'description',
  'type',
  'path',
  'md5',
  'originalName',
  'mimeType',
  'size',
  'treeParent',
];

const NOT_STORED = 'A file is stored with library.add().';

/** A file or a folder. Files come from `library.add()`. */
export class Media extends ActiveRecord {
  static readonly TYPE_FILE = TYPE_FILE;
  static readonly TYPE_FOLDER = TYPE_FOLDER;

  static override table = 'p3_media';
  static override primaryKey = 'id';
  static override relations = { p3MediaMeta: hasOne(() => MediaMeta, 'id') };
  static override rules: Rules = [
    ['title', 'required', { except: 'search' }],
    ['description', 'safe'],
    ['path', 'checkStored', { except: 'search', safe: false }],
    [SEARCHABLE.join(), 'safe', { on: 'search' }],
  ];
  static override attributeLabels = { id: 'ID', md5: 'MD5', mimeType: 'MIME Type', treeParent: 'Folder' };

  declare id: number;
  declare title: string;
  declare description: string | null;
  declare type: number;
  /** Relative to the library's root. */
  declare path: string | null;
  declare md5: string | null;
  declare originalName: string | null;
  declare mimeType: string | null;
  declare size: number | null;
  /** Loaded in what the library gives out. Elsewhere use `with('p3MediaMeta')` or `getP3MediaMeta()`. */
  declare p3MediaMeta: MediaMeta | null;
  /** A filter for `search`: a folder's id, or `'_ROOT'` for the top level. */
  declare treeParent?: number | string | null;

  static override searchCriteria({ treeParent }: Record<string, unknown>, { order }: SearchOptions): Criteria {
    const parent = db.key('p3MediaMeta', 'treeParent_id');
    const ids = [treeParent].flat().filter((id) => id != null && id !== '');
    return {
      with: { p3MediaMeta: { together: true } },
      where: treeParent === '_ROOT' ? db.isNull(parent) : ids.length > 0 ? db.in(parent, ids) : undefined,
      order: order ? undefined : 't.id desc',
    };
  }

  /** Parsed from the column on each read, so assign a whole object to change it. */
  get info(): MediaInfo {
    return parseInfo(this.getAttribute('info'));
  }

  set info(info: MediaInfo) {
    this.setAttribute('info', info == null ? null : JSON.stringify(info));
  }

  get isFolder(): boolean {
    return this.type === TYPE_FOLDER;
  }

  /** The id of its folder, or `null` at the top level. Needs `p3MediaMeta` to be loaded. */
  get parentId(): number | null {
    return this.p3MediaMeta?.treeParent_id ?? null;
  }

  /** Whether it has no `checkAccessRead`, and is between `begin` and `end`. Needs `p3MediaMeta` to be loaded. */
  isPublic(): boolean {
    const meta = this.p3MediaMeta;
    const now = Date.now();
    return !meta?.checkAccessRead && (meta?.timeIn('begin') ?? now) <= now && now < (meta?.timeIn('end') ?? Infinity);
  }

  getP3MediaMeta(): Promise<MediaMeta | null> {
    return this.getRelated('p3MediaMeta');
  }

  get_label(): string {
    return this.title;
  }

  override toString(): string {
    return this.title ?? '';
  }

  override toJSON(): Record<string, unknown> {
    return { ...super.toJSON(), info: this.info };
  }

  /** The address of a preset, or with none of the original. It changes when the content does. */
  createUrl(preset?: string | null): string {
    const { urls, catalogue } = this.#library('createUrl()');
    return urls.file(this, catalogue.get(preset));
  }

  /** An `<img>` with the title as its `alt`, and a `srcset` when the preset has `widths`. */
  image(preset?: string | null, attributes: ImageAttributes = {}): string {
    const { urls, catalogue } = this.#library('image()');
    return imageTag(urls, this, catalogue.get(preset), attributes);
  }

  /** The folders below this one, nested and by title, in one query. On a new model: the whole tree. */
  async getFolderItems(): Promise<FolderItem[]> {
    return folderItems(this.#library('getFolderItems()'), this.id ?? null);
  }

  /** Searches with this model's attributes and `treeParent` as the filters. */
  search(options?: SearchOptions): Promise<Page<Media>> {
    return Media.using(this.getDbConnection()).search(this.getAttributes(SEARCHABLE), options);
  }

  /** As `library.remove(item)`. */
  override async delete(): Promise<boolean> {
    return this.isNewRecord ? super.delete() : deleteAlone(this.#library('delete()'), this.id, () => super.delete());
  }

  /** @internal */
  checkStored(attribute: string): void {
    if (this.#lacksFile()) this.addError(attribute, NOT_STORED);
  }

  protected override async beforeSave(): Promise<boolean> {
    if (this.#lacksFile()) throw new InvalidArgumentError(`A new file item cannot be saved by itself. ${NOT_STORED}`);
    if (this.isNewRecord) this.p3MediaMeta = this.#metaToInsert();
    return super.beforeSave();
  }

  protected override async beforeDelete(): Promise<boolean> {
    if (!(await super.beforeDelete())) return false;
    await unlinkAlone(this.getDbConnection(), this.id);
    return true;
  }

  #lacksFile(): boolean {
    return this.isNewRecord && !this.isFolder && !isVouchedFor(this);
  }

  /** A folder that is saved as a copy still holds the original's meta row, which the save would take from it. */
  #metaToInsert(): MediaMeta {
    const held = this.hasRelated('p3MediaMeta') ? this.p3MediaMeta : null;
    if (!held || held.isNewRecord) return held ?? new MediaMeta();
    const copy = new MediaMeta();
    for (const [name, value] of Object.entries(held.getAttributes()))
      if (!['id', 'guid', 'createdAt'].includes(name)) copy.setAttribute(name, value);
    return copy;
  }

  #library(purpose: string): Context {
    return contextOf(this, this.getDbConnection(), purpose);
  }
}
