import type { Model, ModelClass } from '@medusa/flex-model';
import { typeFor } from '@medusa/flex-model/engine';

type LabelledClass = ModelClass & { readonly attributeLabels?: Readonly<Record<string, string>> };

/** `department_name` and `DepartmentName` both give "Department Name". */
export function labelFromName(name: string): string {
  const words = name.replace(/(?<!\p{Lu})\p{Lu}/gu, ' $&').split(/[\s_.-]+/);
  return words
    .filter((word) => word !== '')
    .map((word) => word.toLowerCase().replace(/^./u, (first) => first.toUpperCase()))
    .join(' ');
}

/** A dotted name, such as `author.name`, is looked up in the related class. */
export function labelOf(model: Model & { generateAttributeLabel(name: string): string }, attribute: string): string {
  let [modelClass, name] = [model.constructor as LabelledClass, attribute];
  for (;;) {
    const { attributeLabels = {} } = modelClass;
    if (Object.hasOwn(attributeLabels, name)) return attributeLabels[name]!;
    const dot = name.indexOf('.');
    const relation = dot < 0 ? undefined : typeFor(modelClass).relations.get(name.slice(0, dot));
    if (!relation) return model.generateAttributeLabel(name);
    [modelClass, name] = [relation.target.modelClass, name.slice(dot + 1)];
  }
}
