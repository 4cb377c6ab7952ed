import { assertKey } from '../keys/own-keys';
import { bagOf, entriesOf, type FieldData } from './bag';
import { Field } from './field';
import { masqueradesOf, resolveKey, updateMasquerades, type MasqueradeChanges } from './masquerades';
import type { Mutator } from './roles';

export class MutableField<Value = unknown> extends Field<Value> implements Mutator<Value> {
  /** Each alias and the key it stands for. */
  get masqueradedKeys(): Readonly<Record<string, string>> {
    return masqueradesOf(this);
  }

  setDataForKey(key: string, value: Value): void {
    const bag = bagOf<Value>(this);
    const name = resolveKey(this, key);
    if (bag.has(name)) bag.set(name, value);
    else this.setDataForUndefinedKey(name, value);
  }

  setDataForKeys(values: FieldData<Value>): void {
    for (const [key, value] of entriesOf(values)) this.setDataForKey(key, value);
  }

  /** Adds the key. Override this to check or refuse new keys. */
  setDataForUndefinedKey(key: string, value: Value): void {
    bagOf<Value>(this).set(resolveKey(this, key), value);
  }

  unsetDataForKey(key: string): void {
    bagOf(this).delete(resolveKey(this, key));
  }

  /** Makes `alias` a second name for `key`. Refuses an alias that would hide data or make a cycle. */
  setKeyMasquerade(alias: string, key: string): void {
    assertKey(alias);
    this.updateMasqueradedKeys({ [alias]: key });
  }

  /** Adds or changes several aliases, all or none. `null` removes one. */
  updateMasqueradedKeys(changes: MasqueradeChanges): void {
    updateMasquerades(this, changes, bagOf(this));
  }

  override setValueForUndefinedKey(key: string, value: unknown): void {
    this.setDataForKey(key, value as Value);
  }
}
