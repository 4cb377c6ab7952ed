import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { escapeHtml } from '../http/html';
import type { Urls } from '../http/urls';
import type { Variant } from '../presets/catalogue';
import { renderedWidth } from '../presets/geometry';
import type { Media } from './media';

export type ImageAttributes = Readonly<Record<string, string | number | undefined>>;

/** Lists the widths that will really come out, since a small picture is not enlarged. */
function srcsetOf(urls: Urls, item: Media, { widths }: Variant): string | undefined {
  const { width, height } = item.info;
  const byWidth = new Map<number | undefined, Variant>();
  for (const variant of widths) {
    const real = width && height ? renderedWidth(variant.preset, { width, height }) : variant.preset.width;
    if (!byWidth.has(real)) byWidth.set(real, variant);
  }
  return [...byWidth].map(([real, variant]) => `${urls.file(item, variant)} ${real}w`).join(', ') || undefined;
}

export function imageTag(urls: Urls, item: Media, variant: Variant, more: ImageAttributes): string {
  const attributes = { src: urls.file(item, variant), srcset: srcsetOf(urls, item, variant), alt: item.title, ...more };
  const written = Object.entries(attributes).map(([name, value]) => {
    if (!/^[a-z][\w:-]*$/i.test(name))
      throw new InvalidArgumentError(`${describeValue(name)} is not the name of an attribute.`);
    return value === undefined ? '' : ` ${name}="${escapeHtml(String(value))}"`;
  });
  return `<img${written.join('')}>`;
}
