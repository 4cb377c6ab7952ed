import type { Decoder } from '@medusa/storage';
import { identifyByKey } from '../hydration/assemble';
import type { Identity } from '../model/identity';
import { fieldFor } from '../model/shape';
import { clause, type Selection } from './selection';
import { compileItems, readTerms } from './terms';

/** A double keeps this many decimal digits. */
const EXACT_DIGITS = 15;

/** The servers answer `sum` and `avg` with decimal text, where SQLite gives a number. */
function asNumber(value: unknown, mayRound: boolean): unknown {
  if (typeof value !== 'string' || !/^-?\d+(\.\d+)?$/.test(value)) return value;
  const [whole = '', fraction = ''] = value.replace('-', '').split('.');
  const isExact = whole.length <= EXACT_DIGITS && /^0*$/.test(fraction.slice(EXACT_DIGITS - whole.length));
  return isExact || mayRound ? Number(value) : value;
}

/** One statement that works out a `stat` for many parents. */
export class StatSelect {
  readonly #sql: string;
  readonly #expression: string;

  constructor(private readonly selection: Selection) {
    const { sources, root, parentKey } = selection;
    // The last `select` wins, so that a finder can ask for another figure than the declared one.
    const [item] = readTerms(
      sources,
      root,
      'select',
      root.plan.query.select.filter((it) => it.origin !== 'scope').slice(-1),
    );
    const keys = parentKey.map(({ source, column }, at) => sources.dialect.selectColumn(source!.quoted, column!, at));
    const [value = 'count(*)'] = item ? compileItems(sources, [item]) : [];
    this.#expression = item?.kind === 'expression' ? item.text : value;
    this.#sql =
      `select ${keys.join(', ')}, ${value}${selection.from()}${selection.where()}${selection.grouping(true)}` +
      clause('order by', root.plan.query.groups.length > 0 ? selection.order(false) : []);
  }

  /** The values by their parent's key. With `group`, a parent has several. */
  async run(): Promise<Map<Identity | undefined, unknown[]>> {
    const { sources, parentKey } = this.selection;
    const statement = { sql: this.#sql, expects: { tables: sources.tables } };
    const { rows, decoders } = await sources.view.store.reader.readNamed(statement, sources.bindings.values);
    const identify = identifyByKey(parentKey.map(({ column }, position) => fieldFor(column!, position)));
    const decode = this.#decoder(decoders[parentKey.length] ?? ((raw) => raw));
    const values = new Map<Identity | undefined, unknown[]>();
    for (const row of rows) {
      const raw = row[parentKey.length];
      const parent = identify(row);
      if (!values.has(parent)) values.set(parent, []);
      values.get(parent)!.push(raw === null ? null : decode(raw));
    }
    return values;
  }

  #decoder(natural: Decoder): Decoder {
    const { sources, root } = this.selection;
    const extreme = /^\s*(?:min|max)\(([^()]+)\)\s*$/i.exec(this.#expression)?.[1];
    const column = extreme && sources.existing(root, 'relation', extreme.trim().replace(/["`]/g, ''))?.column;
    if (column) return column.decode ?? natural;
    const aggregate = /\b(sum|avg)\s*\(/i.exec(this.#expression)?.[1];
    return aggregate ? (raw) => asNumber(natural(raw), aggregate.toLowerCase() === 'avg') : natural;
  }
}
