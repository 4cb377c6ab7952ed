import { CoreObject } from '../core-object';
import { assertKey } from '../keys/own-keys';
import { masqueradesOf, resolveKey, updateMasquerades, type MasqueradeChanges } from './masquerades';
import type { Accessor, Mutator } from './roles';

/** The base for a mutable field whose data lies elsewhere, so that its data methods return promises. */
export abstract class AsyncField<Value = unknown>
  extends CoreObject
  implements Accessor<Value, 'async'>, Mutator<Value, 'async'>
{
  abstract getDataForKey(key: string): Promise<Value>;
  abstract getDataForKeys(keys: readonly string[]): Promise<Record<string, Value>>;
  abstract getDataForUndefinedKey(key: string): Promise<Value>;
  abstract issetDataForKey(key: string): Promise<boolean>;
  abstract setDataForKey(key: string, value: Value): Promise<unknown>;
  abstract setDataForKeys(values: Readonly<Record<string, Value>>): Promise<unknown>;
  abstract setDataForUndefinedKey(key: string, value: Value): Promise<unknown>;
  abstract unsetDataForKey(key: string): Promise<unknown>;

  /** Each alias and the key it stands for. */
  get masqueradedKeys(): Readonly<Record<string, string>> {
    return masqueradesOf(this);
  }

  /** Makes `alias` a second name for `key`. Refuses a cycle. */
  setKeyMasquerade(alias: string, key: string): void {
    assertKey(alias);
    this.updateMasqueradedKeys({ [alias]: key });
  }

  /** Adds or changes several aliases, all or none. `null` removes one. */
  updateMasqueradedKeys(changes: MasqueradeChanges): void {
    updateMasquerades(this, changes);
  }

  /** The real key behind a name that may be an alias. Each data method should start with this. */
  protected resolveKey(key: string): string {
    return resolveKey(this, key);
  }
}
