import { Tokenizer, TokenParser, TokenType, type ParsedElementInfo, type ParsedTokenInfo } from '@streamparser/json';
import { MAX_NESTING } from '../limits';
import { quote } from '../output/words';

/** The file's object and a table's list stand around a record, and the record around its values. */
const MAX_DEPTH = MAX_NESTING + 3;
const LONGEST_INTEGER = 1000;
const KEEPS_MARKS = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

class ExactTokenizer extends Tokenizer {
  constructor() {
    super();
    // The tokenizer decodes a string in pieces, and its own decoder drops a U+FEFF from the start of each.
    (this as unknown as { bufferedString: { decoder: unknown } }).bufferedString.decoder = KEEPS_MARKS;
  }

  protected override parseNumber(text: string): number {
    const value = Number(text);
    if (Number.isSafeInteger(value)) return value;
    // The parser passes a number on without looking at it, so a bigint goes through.
    if (text.length <= LONGEST_INTEGER && /^-?\d+$/.test(text)) return BigInt(text) as unknown as number;
    if (!Number.isFinite(value)) throw new RangeError(`the number ${quote(text)} is too large to store.`);
    return value;
  }
}

const EXPECTED: Record<string, string> = {
  VALUE: 'a value',
  KEY: 'a name in double quotes',
  COLON: 'a colon',
  COMMA: 'a comma or a closing bracket',
};

/** The parser speaks of its own states; people need to hear of their file. */
export function explainJsonError({ message }: Error): string {
  if (/ended in (?:mid|the middle)/.test(message)) return 'the JSON stops in the middle of a value. Was it cut short?';
  const [, token = '', state = ''] = /^Unexpected \w+ \((.*)\) in state (\w+)$/s.exec(message) ?? [];
  if (EXPECTED[state]) {
    const hint = /^"[\]}]"$/.test(token) && /VALUE|KEY/.test(state) ? ' JSON allows no comma after the last item.' : '';
    return `expected ${EXPECTED[state]}, but found ${quote(token.replace(/^"|"$/g, ''))}.${hint}`;
  }
  const [, character, within = ''] = /^Unexpected "(.+?)" at .* in state (\w+)$/s.exec(message) ?? [];
  if (character === undefined) return message;
  if (within === 'STRING_DEFAULT') return `a string holds a bare ${quote(character)}. Is its closing quote missing?`;
  if (within.startsWith('STRING')) return `${quote(character)} is not valid in an escape. Write a backslash as \\\\.`;
  const found = character < '\x80' ? quote(character) : 'a character outside ASCII';
  return `${found} is not valid here. JSON has no comments, single quotes, NaN or bare words.`;
}

export interface JsonListener {
  /** An object or a list begins, inside `depth` others. */
  open?(isList: boolean, depth: number, key: string | undefined): void;
  value(element: ParsedElementInfo): void;
}

/** A streaming parser for any number of JSON values, which keeps big integers and refuses to lose a repeated name. */
export function createJsonParser(listener: JsonListener): { write(bytes: Buffer | string): void; end(): void } {
  const tokenizer = new ExactTokenizer();
  const parser = new TokenParser({ separator: '' });
  const names: (Set<unknown> | undefined)[] = [];
  let previous: unknown;
  let key: string | undefined;
  parser.onValue = (element) => listener.value(element);
  tokenizer.onToken = (info: ParsedTokenInfo) => {
    parser.write(info);
    const { token } = info;
    if (token === TokenType.COLON) {
      key = previous as string;
      const seen = names.at(-1);
      if (seen?.has(key)) throw new SyntaxError(`the name ${quote(key)} appears twice in one object. Rename one.`);
      seen?.add(key);
    } else if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) {
      if (names.length === MAX_DEPTH) throw new RangeError(TOO_DEEP);
      listener.open?.(token === TokenType.LEFT_BRACKET, names.length, key);
      names.push(token === TokenType.LEFT_BRACE ? new Set() : undefined);
    } else if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) names.pop();
    previous = info.value;
  };
  return {
    write: (bytes) => tokenizer.write(bytes),
    end() {
      tokenizer.end();
      parser.end();
    },
  };
}

export const TOO_DEEP = `a value is nested more than ${MAX_NESTING} levels deep, which is the limit.`;

/** The one value that the text spells, or `undefined` if it is not JSON. */
export function parseJson(text: string): unknown {
  const values: unknown[] = [];
  const parser = createJsonParser({ value: ({ value, stack }) => stack.length === 0 && values.push(value) });
  try {
    parser.write(text);
    parser.end();
  } catch {
    return undefined;
  }
  return values.length === 1 ? values[0] : undefined;
}
