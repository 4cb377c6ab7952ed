import type { Decoder, RawRow } from '@medusa/storage';
import { defineProperty, writeAttribute } from './attributes';
import type { Model } from './model';
import type { ModelType } from './model-type';

export interface Slot {
  readonly name: string;
  readonly position: number;
  readonly decode?: Decoder | undefined;
}

export type AttributeWriter = (model: Model, row: RawRow) => void;

export function valueAt({ position, decode }: Slot, row: RawRow): unknown {
  const raw = row[position];
  return decode === undefined || raw === null || raw === undefined ? raw : decode(raw);
}

/** Compiling costs about as much as writing this many models without it. */
const USES_BEFORE_COMPILING = 20;

let mayCompile = true;

function interpret(slots: readonly Slot[]): AttributeWriter {
  return (model, row) => {
    for (const slot of slots) defineProperty(model, slot.name, valueAt(slot, row));
  };
}

/**
 * Class fields define properties without running setters or proxy traps, at the speed of plain assignments. A base
 * class that returns its argument makes them land on an existing object. Names enter the code only as JSON strings.
 */
function compile(slots: readonly Slot[]): AttributeWriter | undefined {
  const decoders = slots.map(({ decode }, index) => (decode ? `const decode${index} = slots[${index}].decode;` : ''));
  const fields = slots.map(({ name, position, decode }, index) => {
    const raw = `row[${position}]`;
    return `${JSON.stringify(name)} = ${decode ? `${raw} == null ? ${raw} : decode${index}(${raw})` : raw};`;
  });
  const source = `'use strict';
    let row; ${decoders.join('')}
    class Existing extends null { constructor(model) { return model; } }
    class Fields extends Existing { ${fields.join('\n')} constructor(model) { super(model); } }
    return (model, values) => { row = values; new Fields(model); row = undefined; };`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    return (new Function('slots', source) as (slots: readonly Slot[]) => AttributeWriter)(slots);
  } catch (error) {
    if ((error as Error).name !== 'EvalError') throw error;
    mayCompile = false;
    return undefined;
  }
}

/** Copies a row's values onto models. Works the same, only slower, where code generation is forbidden. */
export class CompiledWriter {
  write: AttributeWriter;

  constructor(type: ModelType, slots: readonly Slot[]) {
    const plain = slots.filter(({ name }) => !type.isReserved(name));
    const reserved = slots.filter(({ name }) => type.isReserved(name));
    const withReserved = (writePlain: AttributeWriter): AttributeWriter =>
      reserved.length === 0
        ? writePlain
        : (model, row) => {
            writePlain(model, row);
            for (const slot of reserved) writeAttribute(model, slot.name, valueAt(slot, row));
          };
    const slow = withReserved(interpret(plain));
    let uses = 0;
    this.write = (model, row) => {
      if (++uses === USES_BEFORE_COMPILING) {
        const fast = mayCompile ? compile(plain) : undefined;
        this.write = fast ? withReserved(fast) : slow;
      }
      slow(model, row);
    };
  }
}
