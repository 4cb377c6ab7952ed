import type { Media } from '../models/media';
import { findItem } from '../library/queries';
import type { Context } from '../library/context';
import { forbidden, notFound } from './responses';

/**
 * - `read`: fetch the item's file or presets, or see it in a listing.
 * - `list`: use the manager page, search, or list the folder `item`.
 * - `create`: upload, make a folder or move something into the folder `item`.
 * - `update`, `delete`: change or remove the item.
 *
 * For `list` and `create`, `item` is `undefined` at the top level.
 */
export type MediaAction = 'read' | 'list' | 'create' | 'update' | 'delete';

/** Only `true` allows. The item's `p3MediaMeta` is loaded. */
export type Authorize = (request: Request, action: MediaAction, item: Media | undefined) => boolean | Promise<boolean>;

const publicFilesOnly: Authorize = (_request, action, item) =>
  action === 'read' && item !== undefined && !item.isFolder && item.isPublic();

/** What one request may do. */
export class Access {
  constructor(
    private readonly context: Context,
    private readonly request: Request,
  ) {}

  async allows(action: MediaAction, item?: Media): Promise<boolean> {
    const authorize = this.context.authorize ?? publicFilesOnly;
    return (await authorize(this.request, action, item)) === true;
  }

  async require(action: MediaAction, item?: Media): Promise<void> {
    if (!(await this.allows(action, item))) throw forbidden();
  }

  /** The item, unless it is missing or hidden from this request. */
  async peek(id: number): Promise<Media | undefined> {
    const item = await findItem(this.context, id);
    return item && (await this.allows('read', item)) ? item : undefined;
  }

  async item(id: number, action: MediaAction = 'read'): Promise<Media> {
    const item = await this.peek(id);
    if (!item) throw notFound();
    if (action !== 'read') await this.require(action, item);
    return item;
  }

  /** The folder to list or add to; `undefined` for the top level. */
  async place(id: number | null, action: 'list' | 'create'): Promise<Media | undefined> {
    if (id !== null) return this.item(id, action);
    await this.require(action);
    return undefined;
  }
}

/** Browsers send cookies with a form that another site posts, so a write must come from this origin. */
export function refuseCrossSite(request: Request): void {
  const site = request.headers.get('sec-fetch-site');
  const origin = request.headers.get('origin');
  const isOwn = site
    ? site === 'same-origin' || site === 'none'
    : origin === null || (URL.canParse(origin) && new URL(origin).host === new URL(request.url).host);
  if (!isOwn) throw forbidden('A page on another site cannot change this library.');
}
