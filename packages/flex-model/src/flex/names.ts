import { hasAttribute, listAttributes } from '../model/attributes';
import type { Model } from '../model/model';
import { typeOf } from '../model/state';
import { looseName } from '../relations/lookup';

export const snakeCase = (name: string): string =>
  name.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})/gu, '_').toLowerCase();

export const camelCase = (name: string): string => name.charAt(0).toLowerCase() + name.slice(1);

/** The attribute that `get<suffix>` and `set<suffix>` mean, if the model has or declares one. */
export function attributeFor(model: Model, suffix: string): string | undefined {
  const { fields } = typeOf(model);
  const usual = [snakeCase(suffix), camelCase(suffix), suffix].find((it) => hasAttribute(model, it) || fields.has(it));
  if (usual !== undefined) return usual;
  const loose = looseName(suffix);
  const names = [...listAttributes(model).names, ...fields.keys()];
  return names.find((name) => !name.startsWith('_') && looseName(name) === loose);
}
