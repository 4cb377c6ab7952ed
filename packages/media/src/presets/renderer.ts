import { createHash } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { Cache } from '@medusa/cache-file';
import { describeValue } from '@medusa/core-object';
import type { Storage } from '@medusa/storage';
import { missingFile, type Disk } from '../disks/disk';
import { PictureError } from '../errors';
import type { Variant } from './catalogue';
import { iconFor, iconSvg, type IconName } from './icons';
import { defaultFormat, isPicture, maxPictureBytes } from './pictures';
import type { Preset, PresetFormat } from './preset';
import { transform, type Rendition } from './transform';
import { takeTurns } from './turns';

/** The columns that say what an item's content is. */
export interface Content {
  path: string | null;
  md5: string | null;
  size: number | null;
  mimeType: string | null;
}

interface Subject extends Content {
  title: string;
  isFolder: boolean;
}

interface RendererSettings {
  storage: Storage;
  cache: Cache | undefined;
  maxPixels: number;
  onError: (error: unknown) => void;
}

const CACHE_CLASS = 'media-presets';
/** Raise this when the same preset would render differently, so that caches and browsers fetch it anew. */
const RENDERING = 1;
const ICON_SIDE = 256;

// Renders share Node's four worker threads with all file reads, and each holds a whole picture in memory.
const inTurn = takeTurns(2);

const digest = (...parts: unknown[]): string => createHash('sha256').update(JSON.stringify(parts)).digest('hex');

/** Changes whenever the bytes that a variant gives would. */
export function fingerprint({ path, md5, size, mimeType }: Content, { preset }: Variant): string {
  return digest(path, md5, size, mimeType, preset.original ? null : [RENDERING, preset]);
}

export const formatOf = ({ mimeType }: Content, preset: Preset): PresetFormat =>
  preset.format ?? defaultFormat(mimeType);

export class Renderer {
  private readonly underWay = new Map<string, Promise<Rendition>>();

  constructor(
    private readonly disk: Disk,
    private readonly settings: RendererSettings,
  ) {}

  render(item: Subject, variant: Variant): Promise<Rendition> {
    const { preset } = variant;
    if (!item.isFolder && isPicture(item.mimeType)) {
      return this.remember(this.keyOf(item, variant), () => this.renderPicture(item, preset), item.title);
    }
    const icon = item.isFolder ? 'folder' : iconFor(item.mimeType);
    return this.remember(digest(RENDERING, icon, preset), () => this.renderIcon(icon, preset));
  }

  /** Drops what was rendered from content that is gone. */
  async forget(content: Content, variants: readonly Variant[]): Promise<void> {
    if (!isPicture(content.mimeType)) return;
    await Promise.all(variants.map((variant) => this.cache.remove(CACHE_CLASS, this.keyOf(content, variant))));
  }

  private get cache(): Cache {
    return this.settings.cache ?? Cache.active();
  }

  private keyOf(content: Content, variant: Variant): string {
    return digest(this.disk.location, fingerprint(content, variant));
  }

  /** An error names the item, so only callers with the same `title` wait for one render. */
  private async remember(key: string, render: () => Promise<Rendition>, title = ''): Promise<Rendition> {
    // The cache may be in the database, where a transaction and work outside it would wait for each other.
    if (this.settings.storage.currentTransaction) return this.load(key, render);
    const job = key + title;
    const shared = this.underWay.get(job) ?? this.load(key, render).finally(() => this.underWay.delete(job));
    this.underWay.set(job, shared);
    const rendition = await shared;
    return { ...rendition, data: Buffer.from(rendition.data) };
  }

  /** Not `cache.remember`, since a cache that is full or away should cost time, not the picture. */
  private async load(key: string, render: () => Promise<Rendition>): Promise<Rendition> {
    const kept = await this.cache.getVar<Rendition>(CACHE_CLASS, key).catch(this.settings.onError);
    if (kept) return kept;
    const rendition = await inTurn(render);
    await this.cache.putVar(CACHE_CLASS, key, rendition).catch(this.settings.onError);
    return rendition;
  }

  private async renderPicture(item: Subject, preset: Preset): Promise<Rendition> {
    const path = item.path ?? '';
    const label = describeValue(item.title);
    const size = await this.disk.size(path);
    if (size === undefined) throw missingFile(this.disk, path);
    const limit = maxPictureBytes(item.mimeType);
    if (size > limit) {
      const message = `The picture ${label} has ${size} bytes, and presets are rendered from at most ${limit}.`;
      throw new PictureError('MEDIA_PICTURE_TOO_LARGE', message);
    }
    // From memory, since an SVG that is read from a path could draw in the files beside it.
    const input = await buffer(await this.disk.read(path));
    return transform({ input, label, preset, format: formatOf(item, preset), maxPixels: this.settings.maxPixels });
  }

  private renderIcon(icon: IconName, { width, height, format = 'png', background }: Preset): Promise<Rendition> {
    const input = iconSvg(icon, { width: width ?? height ?? ICON_SIDE, height: height ?? width ?? ICON_SIDE });
    return transform({
      input,
      label: `${icon} icon`,
      preset: { background },
      format,
      maxPixels: Number.MAX_SAFE_INTEGER,
    });
  }
}
