import { describeValue, InvalidArgumentError, isPlainObject } from '@medusa/core-object';
import { UnknownPresetError } from '../errors';
import { loadSharp } from './pictures';
import { checkPreset, type Preset } from './preset';

/** One thing that a URL can ask for: the original, a preset, or a preset at one of its `widths`. */
export interface Variant {
  /** As it stands in URLs: `thumb`, `hero@800`, or empty for the original. */
  name: string;
  preset: Preset;
  widths: readonly Variant[];
}

const variant = (name: string, preset: Preset, widths: Variant[] = []): Variant => ({ name, preset, widths });

export const ORIGINAL = variant('', { original: true });

/** The manager page's own. No preset of an application can begin with an underscore. */
export const THUMBNAIL = variant('_thumbnail', { width: 480, height: 480, format: 'webp' });
export const PREVIEW = variant('_preview', { width: 1600, height: 1600, format: 'webp' });

function expand(name: string, { widths = [], ...preset }: Preset): Variant {
  const sorted = [...new Set(widths)].sort((a, b) => a - b);
  const width = preset.width ?? sorted.at(-1);
  const atWidth = (wanted: number): Preset => {
    const height = preset.height && Math.max(1, Math.round((preset.height * wanted) / (width ?? wanted)));
    return { ...preset, width: wanted, height };
  };
  const sized = sorted.map((each) => variant(`${name}@${each}`, atWidth(each)));
  return variant(name, width === undefined ? preset : atWidth(width), sized);
}

/** Checks the background, and drops a clear one, which sharp would paint as if it were solid. */
async function settleBackground(name: string, preset: Preset): Promise<Preset> {
  const { background, ...plain } = preset;
  if (!background) return preset;
  const sharp = await loadSharp();
  try {
    const dot = sharp({ create: { width: 1, height: 1, channels: 4, background } });
    return (await dot.raw().toBuffer())[3] === 0 ? plain : preset;
  } catch (cause) {
    const problem = `needs background to be a CSS colour such as "#fff", got ${describeValue(background)}`;
    throw new InvalidArgumentError(`The preset ${describeValue(name)} ${problem}.`, { cause });
  }
}

export class Catalogue {
  private readonly byName: Map<string, Variant>;

  private constructor(readonly presets: readonly Variant[]) {
    const all = [THUMBNAIL, PREVIEW, ...presets.flatMap((each) => [each, ...each.widths])];
    this.byName = new Map(all.map((each) => [each.name, each]));
  }

  static async from(presets: unknown = {}): Promise<Catalogue> {
    if (!isPlainObject(presets)) {
      throw new InvalidArgumentError(`presets must be an object of named presets, got ${describeValue(presets)}.`);
    }
    const variants: Variant[] = [];
    for (const [name, preset] of Object.entries(presets))
      variants.push(expand(name, await settleBackground(name, checkPreset(name, preset))));
    return new Catalogue(variants);
  }

  /** Every variant that has to be rendered. */
  get rendered(): Variant[] {
    return [...this.byName.values()].filter(({ preset }) => !preset.original);
  }

  find(name: string | null | undefined): Variant | undefined {
    return name == null ? ORIGINAL : this.byName.get(name);
  }

  get(name: string | null | undefined): Variant {
    const found = this.find(name);
    if (found) return found;
    const known = this.presets.map((each) => each.name);
    throw new UnknownPresetError(name, known);
  }
}
