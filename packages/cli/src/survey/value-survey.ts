import { argument, quote } from '../output/words';
import type { ReadOptions } from '../read/options';
import { fits64Bits } from '../values/numbers';
import type { Kind, Survey, Verdict } from './survey';

function kindOf(value: unknown): Kind | 'huge' {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'integer' : 'real';
  if (typeof value === 'bigint') return fits64Bits(value) ? 'bigint' : 'huge';
  return typeof value === 'boolean' ? 'boolean' : 'json';
}

/** For a JSON field, whose values keep their types. */
export class ValueSurvey implements Survey {
  filled = 0;
  rising = true;
  private last = -Infinity;
  /** The line on which each kind first appeared. */
  private readonly kinds = new Map<Kind | 'huge', number>();

  constructor(private readonly options: ReadOptions) {}

  see(value: unknown, line: number): void {
    const kind = kindOf(value);
    this.filled++;
    if (!this.kinds.has(kind)) this.kinds.set(kind, line);
    this.rising &&= kind === 'integer' && (value as number) > this.last;
    if (this.rising) this.last = value as number;
  }

  verdict(name: string): Verdict {
    const spelling = { typed: true, decimal: this.options.decimal ?? 'point', dateOrder: this.options.dateOrder };
    const kinds = [...this.kinds.keys()];
    const within = (...allowed: string[]): boolean => kinds.every((kind) => allowed.includes(kind));
    const kind = (['null', 'boolean', 'text', 'integer'] as const).find((only) => within(only));
    if (kind) return { kind, spelling };
    if (within('integer', 'real')) return { kind: 'real', spelling };
    if (within('integer', 'bigint')) return { kind: 'bigint', spelling };
    if (this.kinds.has('json')) return { kind: 'json', spelling };
    if (within('integer', 'bigint', 'huge')) {
      const message = `${quote(name)} holds an integer past 64 bits, so its digits are stored as text.`;
      return { kind: 'text', spelling, doubt: { line: this.kinds.get('huge') ?? 1, message } };
    }
    const message =
      `${quote(name)} mixes ${kinds.map((each) => (each === 'huge' ? 'bigint' : each)).join(' and ')} values, so it ` +
      `is stored as JSON, where each keeps its type. --type ${argument(`${name}=text`)} stores them all as text.`;
    return { kind: 'json', spelling, doubt: { line: Math.max(...this.kinds.values()), message } };
  }
}
