import { describeValue } from '@medusa/core-object';
import type { VersionComponents } from '../components';
import { InvalidRangeError } from '../errors';
import type { SortKey } from '../order/sort-key';
import { parseDotted } from '../parsing/dotted';
import { MAX_LENGTH, TOO_LONG } from '../parsing/limits';
import { comparison, compatible, numbersOf, wildcard, type Comparison, type Condition } from './conditions';

const OPERATOR = /^(?:[<>!]=|[<>=^~])/;
const SPACE_AFTER_OPERATOR = /([<>=^~])\s+(?=[\w*])/g;
const WILDCARD = /^(?:(v?\d+(?:\.\d+)?)\.)?[x*](?:\.[x*]){0,2}$/i;
// "1.x.3" would otherwise read as 1.0 with the extra "x.3".
const MISPLACED_WILDCARD = /^v?\d+(?:\.\d+)?\.x(?![a-z])/i;

/** Reads the whole range first, so that a mistake in it shows whichever version is tested. */
export function parseRange(range: unknown): (version: SortKey) => boolean {
  if (typeof range !== 'string') throw new InvalidRangeError(range, 'it is not a string');
  if (range.length > MAX_LENGTH) throw new InvalidRangeError(range, TOO_LONG);
  const alternatives = range.split('||').map((text) => parseAlternative(text, range));
  return (version) => alternatives.some((holds) => holds(version));
}

function parseAlternative(text: string, range: string): (version: SortKey) => boolean {
  const terms = text.trim().replace(SPACE_AFTER_OPERATOR, '$1').split(/\s+/);
  const conditions = terms.map((term) => parseCondition(term, range));
  const bounds = conditions.flatMap(({ bound }) => bound ?? []);
  return (version) => conditions.every((condition) => condition.holds(version, bounds));
}

function parseCondition(term: string, range: string): Condition {
  if (term === '') throw new InvalidRangeError(range, 'a condition is missing (use * to match every version)');
  const operator = OPERATOR.exec(term)?.[0] as Comparison | '^' | '~' | undefined;
  const text = term.slice(operator?.length);
  const wild = WILDCARD.exec(text);
  const operand = wild && wild[1] === undefined ? {} : parseOperand(wild?.[1] ?? text, term, range);
  const numbers = numbersOf(operand);
  const isRevision = operand.revision !== undefined;

  if (operator === '^' || operator === '~') {
    if (isRevision) throw new InvalidRangeError(range, `${operator} takes a version, not a revision`);
    return compatible(operator, operand);
  }
  const isBarePrefix = !operator && !isRevision && numbers.length < 3 && operand.extra === undefined;
  return wild || isBarePrefix ? wildcard(operator ?? '=', numbers) : comparison(operator ?? '=', operand);
}

function parseOperand(text: string, term: string, range: string): VersionComponents {
  const reason = `${describeValue(term)} is not a condition`;
  let operand: VersionComponents | undefined;
  try {
    operand = parseDotted(text, text);
  } catch (cause) {
    throw new InvalidRangeError(range, `${reason}, as a number in it is too large`, { cause });
  }
  if (!operand || text.includes('(') || MISPLACED_WILDCARD.test(text)) throw new InvalidRangeError(range, reason);
  return operand;
}
