import { argument, quote } from '../output/words';
import type { ReadOptions } from '../read/options';
import type { DecimalMark } from '../values/numbers';
import { DateSurvey } from './date-survey';
import { NumberSurvey } from './number-survey';
import type { Sighting, Survey, Verdict } from './survey';

const BOOLEAN = /^(?:true|false)$/i;
const WITH_UNIT = /^-?(?:\p{Sc} ?-?\d[\d.,]*|\d[\d.,]*(?:\s?[%\p{Sc}]|\s°?\p{L}{1,3}))$/u;
const DATE_NAME = /date|datum|fecha|born|birth|added|created|updated|modified|(?:^|[_ ])(?:day|at|on)$/i;
/** 1955 to 2064, as a spreadsheet counts days. */
const SERIAL_DAYS = { least: 20_000, greatest: 60_000 };
/** Once this many more cells are plain text than anything else, the rest need no look. */
const PATIENCE = 20;

/** For a CSV column, which becomes numbers, booleans or dates only if every filled cell is one. */
export class CellSurvey implements Survey {
  filled = 0;
  private booleans = 0;
  private withUnit = 0;
  private texts = 0;
  private firstText: Sighting | undefined;
  private first: Sighting | undefined;
  private readonly numbers: NumberSurvey;
  private readonly dates: DateSurvey;

  constructor(private readonly options: ReadOptions) {
    this.numbers = new NumberSurvey(options.decimal);
    this.dates = new DateSurvey(options.dateOrder);
  }

  get rising(): boolean {
    return this.numbers.rising && this.numbers.count === this.filled;
  }

  get decimal(): DecimalMark | undefined {
    const [mark, other] = this.numbers.kinds.keys();
    return other || this.numbers.count < this.filled ? undefined : mark;
  }

  get ambiguous(): string | undefined {
    return this.numbers.count === this.filled && !this.decimal ? this.numbers.ambiguous?.text : undefined;
  }

  see(value: unknown, line: number): void {
    const text = value as string;
    this.first ??= { text, line };
    const filled = ++this.filled;
    if ((this.texts - this.withUnit) * 2 > filled + PATIENCE) return void this.texts++;
    // What the cells before were is tried first.
    if (this.dates.count > 0 && this.dates.see(text, line)) return;
    if (this.booleans > 0 && BOOLEAN.test(text)) return void this.booleans++;
    if (this.numbers.see(text, line) || (this.dates.count === 0 && this.dates.see(text, line))) return;
    if (BOOLEAN.test(text)) return void this.booleans++;
    this.firstText ??= { text, line };
    if (this.withUnit === this.texts++ && WITH_UNIT.test(text)) this.withUnit++;
  }

  verdict(name: string, suggested: DecimalMark | undefined): Verdict {
    const { numbers, dates, filled } = this;
    const [only, other] = numbers.kinds.keys();
    const decimal = other ? suggested : only;
    const asText: Verdict = { kind: 'text', spelling: { decimal, dateOrder: dates.order } };
    const doubting = ({ text, line }: Sighting, reason: string): Verdict => ({
      ...asText,
      doubt: { line, message: `${quote(name)} stays text, as ${quote(text)} ${reason}` },
    });

    if (filled === 0) return { ...asText, kind: 'null' };
    if (this.booleans === filled) return { ...asText, kind: 'boolean' };
    if (numbers.count === filled) {
      if (!numbers.ambiguous || decimal) return this.asNumbers(name, decimal ?? 'point') ?? asText;
      return doubting(numbers.ambiguous, 'could hold a decimal or a thousands mark. Use --decimal point or comma.');
    }
    if (dates.count === filled) {
      if (dates.doubt) return doubting(dates.doubt, `${dates.doubt.reason}. Use --date-order dmy, mdy or ymd.`);
      return {
        kind: dates.kind,
        spelling: { dateOrder: dates.order, dates: true, plain: dates.plain ? 'days' : undefined },
      };
    }

    const odd = this.firstText;
    // Digits that are no number are a code, such as 00501, and are meant to be text.
    if (!odd || /^\+?\d+$/.test(odd.text)) return asText;
    if (this.withUnit === this.texts)
      return doubting(odd, 'has a unit. To store numbers, move the unit to the header.');
    const most = Math.max(numbers.count, dates.count, this.booleans);
    if (most < this.texts) return asText;
    const kind = most === numbers.count ? 'numbers' : most === dates.count ? 'dates' : 'booleans';
    const remedies = `--null ${argument(odd.text.slice(0, 80))} reads it as empty, and --skip-line ${odd.line} leaves the row out`;
    return doubting(odd, `is not like the ${kind} around it. ${remedies}.`);
  }

  private asNumbers(name: string, decimal: DecimalMark): Verdict | undefined {
    const { numbers, first } = this;
    const kind = numbers.kind(decimal);
    if (!kind) return undefined;
    const verdict: Verdict = {
      kind,
      spelling: { decimal, plain: numbers.plain ? 'numbers' : undefined, dateOrder: this.options.dateOrder },
    };
    const inRange = numbers.least >= SERIAL_DAYS.least && numbers.greatest <= SERIAL_DAYS.greatest;
    if (first && kind === 'integer' && numbers.plain && inRange && DATE_NAME.test(name)) {
      const advice = `If these are a spreadsheet's dates, use --type ${argument(`${name}=day`)}.`;
      verdict.doubt = { line: first.line, message: `${quote(name)} holds numbers such as ${first.text}. ${advice}` };
    }
    return verdict;
  }
}
