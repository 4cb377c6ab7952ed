import { readAttribute } from '../model/attributes';
import type { Attributes } from '../model/face';
import type { Model } from '../model/model';
import { rowOf, shapeOf, typeOf } from '../model/state';
import { placeMain } from '../query/branch';
import { planFind, type CriteriaList } from '../query/plan';
import { ModelSelect } from '../query/select-models';
import { Selection } from '../query/selection';
import { Sources } from '../query/sources';
import { SchemaView } from '../schema/schema-view';
import type { ModelStore } from '../store';
import { updateCounters } from './bulk';
import { ownRow, rememberWritten } from './update';
import { Writing, type Assignment } from './writing';

/** No hook sees this model, which lacks most of its columns. */
async function readQuietly(store: ModelStore, model: Model, criteria: CriteriaList): Promise<Model | undefined> {
  const plan = await planFind(store, typeOf(model), criteria);
  return SchemaView.run(store, async (view) => {
    const sources = new Sources(view);
    const selection = new Selection(sources, await placeMain(sources, plan));
    return (await new ModelSelect(selection, {}).run()).models[0];
  });
}

/** Adds to numbers in the model's own row, atomically, and gives the model the results. `false` if the row is gone. */
export function saveCounters(store: ModelStore, model: Model, steps: Attributes): Promise<boolean> {
  const type = typeOf(model);
  const write = async (writing: Writing): Promise<boolean> => {
    const own = { where: ownRow(model, await writing.table(type.table, type), {}), resetScope: true };
    if ((await updateCounters(store, type, steps, [own])) === 0) return false;
    const names = Object.keys(steps).filter((name) => steps[name] !== undefined);
    const fresh = await readQuietly(store, model, [own, { select: names }]);
    if (!fresh) return false;
    const assignments = names.map((name): Assignment => {
      const { column, position } = shapeOf(fresh).field(name)!;
      writing.journal.setAttribute(model, name, readAttribute(fresh, name));
      return [column!, rowOf(fresh)![position]];
    });
    rememberWritten(writing, model, assignments);
    return true;
  };
  return Writing.run(store, { write, finish: () => Promise.resolve() });
}
