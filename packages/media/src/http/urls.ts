import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import type { Variant } from '../presets/catalogue';
import { fingerprint, formatOf, type Content } from '../presets/renderer';

interface Named extends Content {
  id: number;
  title: string;
  originalName: string | null;
}

export const versionOf = (item: Content, variant: Variant): string => fingerprint(item, variant).slice(0, 16);

/** The name to save a variant under: one path segment, with no control or direction characters. */
export function fileNameOf(item: Named, { preset }: Variant): string {
  const given = String(item.originalName ?? item.title).toWellFormed();
  const last = given.split(/[/\\]/).findLast(Boolean) ?? '';
  const name = last.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '').replace(/^\.+/, '') || 'file';
  return preset.original ? name : `${name.replace(/\.\w{1,5}$/, '')}.${formatOf(item, preset).replace('jpeg', 'jpg')}`;
}

/** Safe in a URL, a `srcset`, a CSS `url()` and an RFC 8187 header value. */
export const encodeSegment = (text: string): string =>
  encodeURIComponent(text).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);

export class Urls {
  /** Empty unless `baseUrl` names a host. */
  readonly origin: string;
  /** Where the handler is mounted, with no slash at the end. */
  readonly path: string;

  constructor(baseUrl: unknown) {
    const isValid =
      typeof baseUrl === 'string' &&
      /^(?:https?:\/\/[^/?#@\\]+)?(?:\/(?!\/)[^?#\\]*)?$/i.test(baseUrl) &&
      URL.canParse(baseUrl, 'http://localhost');
    if (!isValid) {
      const forms = 'a path such as "/media" or a URL such as "https://example.com/media"';
      throw new InvalidArgumentError(`baseUrl must be ${forms}, got ${describeValue(baseUrl)}.`);
    }
    const url = new URL(baseUrl, 'http://localhost');
    this.origin = /^http/i.test(baseUrl) ? url.origin : '';
    this.path = url.pathname.replace(/\/+$/, '');
  }

  /** What follows the mount point in `pathname`, or `undefined` when it lies outside. */
  within(pathname: string): string | undefined {
    return `${pathname}/`.startsWith(`${this.path}/`) ? pathname.slice(this.path.length) || '/' : undefined;
  }

  filePath(item: Named, variant: Variant): string {
    const parts = [item.id, versionOf(item, variant), variant.name, encodeSegment(fileNameOf(item, variant))];
    return `${this.path}/files/${parts.filter((part) => part !== '').join('/')}`;
  }

  file(item: Named, variant: Variant): string {
    return this.origin + this.filePath(item, variant);
  }

  /** The manager page, opened at a folder. */
  folder(id: number): string {
    return `${this.origin}${this.path}/?folder=${id}`;
  }
}
