import { ModelDefinitionError, type Criteria, type Model, type ModelClass } from '@medusa/flex-model';
import { presentRelated, requireRelated, type Attributes, type Face } from '@medusa/flex-model/engine';
import type { ActiveRecord } from '../active-record';
import { lockOf } from '../behaviors/optimistic-lock';
import { RecordBehavior } from '../behaviors/record-behavior';
import { isBeingForced, softDeleteOf } from '../behaviors/soft-delete';
import { criteriaBeforeFind } from '../finder/find-event';
import { agrees, andThen, inTurn, type Awaitable } from '../model/awaitable';
import { behaviorsOf } from '../model/class-behaviors';
import { constructForRow } from '../model/construction';
import { hooksOf } from '../model/hooks';
import { castForColumn } from './cast';
import { fill } from './fill';
import { Save } from './save';
import { defaultStore, storeFor } from './stores';

type ChoosingClass = ModelClass & { instantiate?(attributes: Attributes): Model };

const NONE: readonly Criteria[] = [];

const make = (modelClass: ModelClass) => new modelClass();
const afterFind = (model: Model) => hooksOf(model).afterFind();

function behaviorScopes(modelClass: ModelClass): readonly Criteria[] {
  const { samples } = behaviorsOf(modelClass);
  if (samples.length === 0) return NONE;
  return samples.flatMap((sample) => (sample instanceof RecordBehavior && sample.enabled && sample.defaultScope) || []);
}

function saveAlone(model: Model, step: (save: Save) => Awaitable<boolean>): Awaitable<boolean> {
  const save = new Save(storeFor(model), { validates: true });
  return andThen(step(save), (goesOn) => {
    save.end(goesOn);
    return goesOn;
  });
}

export const recordFace: Face = {
  wayOut: 'ActiveRecord never changes the schema: check the name, or add it with a migration.',
  defaultTable: ({ name }) => name || undefined,
  defaultStore,
  moreScopes: behaviorScopes,

  construct: (modelClass) => constructForRow(make, modelClass),
  instantiator(modelClass: ChoosingClass) {
    // The methods that behaviours lend must be in place before the columns are laid out around them.
    behaviorsOf(modelClass);
    const choose = modelClass.instantiate?.bind(modelClass);
    return choose && ((attributes) => constructForRow(choose, attributes));
  },
  build: ({ modelClass }, data) => fill(new modelClass(), data),
  readRelation: (model, relation) => presentRelated(requireRelated(model, relation)),
  loadCall: (name) => `getRelated('${name}')`,

  stores: (name, _type, table) => table === undefined || table.column(name)?.generated === false,
  cast: castForColumn,
  guard: (model) => lockOf(model)?._guard(model),

  beforeFindRelated: ({ modelClass }, store) => criteriaBeforeFind(modelClass, store),
  afterFind: (models) => inTurn(models, afterFind),
  // A record's own saves bring their hooks along. These serve a record that a Flex repository saves.
  beforeSave: (model, context) => saveAlone(model, (save) => save.beforeSave(model, context)),
  afterSave: (model, wasNew) => saveAlone(model, (save) => andThen(save.afterSave(model, wasNew), () => true)),
  beforeDelete(model) {
    if (softDeleteOf(model) && !isBeingForced(model)) {
      throw new ModelDefinitionError(
        `${model.constructor.name} is deleted softly, so only its own delete() or forceDelete() may remove it.`,
      );
    }
    lockOf(model)?._check(model as ActiveRecord);
    return andThen(hooksOf(model).beforeDelete(), agrees);
  },
  afterDelete: (model) => hooksOf(model).afterDelete(),
};
