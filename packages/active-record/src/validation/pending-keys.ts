import type { Model } from '@medusa/flex-model';
import { heldRelations, isSameValue, readAttribute, storedValue } from '@medusa/flex-model/engine';
import { keyNames } from '../record/stores';

/** A save fills in the key of any parent that was assigned, but that of a stored one is in place already. */
function comesFromStoredParent(model: Model, name: string): boolean {
  return heldRelations(model).some(({ relation, items: [parent] }) => {
    if (!parent || !relation.holdsKey || !relation.columns.includes(name)) return false;
    const referenced = (relation.referenced ?? keyNames(parent))[relation.columns.indexOf(name)];
    const key = referenced === undefined ? undefined : storedValue(parent, referenced);
    return key !== undefined && isSameValue(key, readAttribute(model, name));
  });
}

/** Whether the attribute is a foreign key whose value only the save will know. */
export const isAwaited = (model: Model, name: string, pendingKeys: readonly string[]): boolean =>
  pendingKeys.includes(name) && !comesFromStoredParent(model, name);
