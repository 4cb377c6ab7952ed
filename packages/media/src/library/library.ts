import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Model } from '@medusa/flex-model';
import type { Storage } from '@medusa/storage';
import { createHandler, type Handler } from '../http/handler';
import { createNodeHandler, type NodeHandler } from '../http/node-adapter';
import { UNKNOWN_TYPE } from '../ingest/sniff';
import type { MediaSource } from '../ingest/source';
import type { FolderItem, Media } from '../models/media';
import type { Rendition } from '../presets/transform';
import { attach, attached, detach } from './attachments';
import { addFile, createFolder, replaceFile, updateItem, type AddOptions, type FolderOptions } from './changes';
import { register, unregister, type Context } from './context';
import { importFolder, type ImportOptions, type ImportResult } from './import-folder';
import type { MediaRef } from './input';
import { findItem, folderItems, itemOf } from './queries';
import { removeItem } from './remove';
import { verify, type VerifyOptions, type VerifyReport } from './verify';

/** Made by `openMediaLibrary`. Each change is one transaction, and joins the caller's if there is one. */
export class MediaLibrary {
  readonly storage: Storage;
  /** Serves files, presets, the JSON API and the manager page under `baseUrl`. */
  readonly handler: Handler;
  readonly nodeHandler: NodeHandler;
  readonly #context: Context;

  /** @internal */
  constructor(context: Context) {
    this.#context = context;
    this.storage = context.storage;
    this.handler = createHandler(context);
    this.nodeHandler = createNodeHandler(this.handler, context.urls, context.onError);
    register(context);
  }

  /** Stores a file. A string is a path; pass text as a Buffer. A stream is closed if the file is refused. */
  add(source: MediaSource, options: AddOptions = {}): Promise<Media> {
    return addFile(this.#context, source, options);
  }

  createFolder(title: string, options: FolderOptions = {}): Promise<Media> {
    return createFolder(this.#context, title, options);
  }

  /** Copies a folder with all below it, one file at a time. Hidden files are left out. */
  importFolder(path: string, options: ImportOptions = {}): Promise<ImportResult> {
    return importFolder(this.#context, path, options);
  }

  /** The item with its `p3MediaMeta` loaded, or `null`. The id may be text, as from a URL. */
  get(id: number | string): Promise<Media | null> {
    return findItem(this.#context, id);
  }

  /** The whole folder tree, from the top level. */
  getFolderItems(): Promise<FolderItem[]> {
    return folderItems(this.#context, null);
  }

  /** A `folder` of `null` is the top level. */
  async move(item: MediaRef, folder: MediaRef | null): Promise<Media> {
    if (folder === undefined) throw new InvalidArgumentError('move() needs a folder, or null for the top level.');
    return updateItem(this.#context, item, { folder });
  }

  /** Gives an item new content. Its id, title, place and attachments stay, and its URLs change. */
  replace(item: MediaRef, source: MediaSource, options: { name?: string } = {}): Promise<Media> {
    return replaceFile(this.#context, item, source, options);
  }

  /** Also detaches the item everywhere. Its file goes when no other item has the same content. */
  remove(item: MediaRef, options: { recursive?: boolean } = {}): Promise<void> {
    return removeItem(this.#context, item, { recursive: options.recursive === true });
  }

  /** A preset of the item, or with none its original. For a large original, use `read`. */
  async render(item: MediaRef, preset?: string | null): Promise<Rendition> {
    const variant = this.#context.catalogue.get(preset);
    const media = await itemOf(this.#context, item);
    if (!variant.preset.original) return this.#context.renderer.render(media, variant);
    const { width, height } = media.info;
    return { data: await buffer(await this.read(media)), mimeType: media.mimeType ?? UNKNOWN_TYPE, width, height };
  }

  /** The original, as a stream. */
  async read(item: MediaRef): Promise<Readable> {
    const media = await itemOf(this.#context, item);
    if (media.isFolder)
      throw new InvalidArgumentError(`${describeValue(media.title)} is a folder, so it has no content.`);
    return this.#context.disk.read(media.path ?? '');
  }

  /** Adds an item to a saved model's list of that name: at the end, or at `position` (from 0), moving it if it is there. */
  attach(model: Model, slot: string, item: MediaRef, options: { position?: number } = {}): Promise<void> {
    return attach(this.#context, model, slot, item, options.position);
  }

  /** Takes one item, or with none all items, off the list. They stay in the library. Gives how many there were. */
  detach(model: Model, slot: string, ...item: [item: MediaRef] | []): Promise<number> {
    return detach(this.#context, model, slot, item);
  }

  /** The attached items in their order, with one query however many models there are. */
  attached(model: Model, slot: string): Promise<Media[]>;
  attached<T extends Model>(models: readonly T[], slot: string): Promise<Map<T, Media[]>>;
  async attached(models: Model | readonly Model[], slot: string): Promise<Media[] | Map<Model, Media[]>> {
    if (Array.isArray(models)) return attached(this.#context, models, slot);
    return (await attached(this.#context, [models as Model], slot)).get(models as Model)!;
  }

  /** Compares the rows with the files. It is safe beside other processes, whose unfinished uploads show as left over. */
  verify(options: VerifyOptions = {}): Promise<VerifyReport> {
    return verify(this.#context, options);
  }

  /** Waits for files that are still being deleted, and lets go of the disk. The storage and the cache stay open. */
  async close(): Promise<void> {
    unregister(this.#context);
    await this.#context.sweeper.settled();
    this.#context.disk.close();
  }
}
