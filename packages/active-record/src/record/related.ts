import { describeValue, InvalidArgumentError } from '@medusa/core-object';
import { Model, type RelationCriteria } from '@medusa/flex-model';
import {
  forgetRelated,
  heldRelations,
  keepRelated,
  loadRelated,
  presentRelated,
  readRelated,
  Related,
  relationOf,
  type Relation,
} from '@medusa/flex-model/engine';
import { storeFor } from './stores';

export async function getRelated(record: Model, name: string, refresh: boolean, criteria?: RelationCriteria) {
  const relation = relationOf(record, name);
  if (criteria !== undefined) {
    return presentRelated((await readRelated(storeFor(record), [record], relation, [criteria]))[0]!);
  }
  if (refresh) forgetRelated(record, relation);
  return loadRelated(record, relation);
}

export const loadedRelation = (record: Model, name: string): Related | undefined =>
  heldRelations(record).find(({ relation, complete }) => complete && relation.name === name);

function startLoaded(record: Model, relation: Relation): Related {
  const related = keepRelated(record, new Related(relation, [], []));
  related.index = relation.criteria.index;
  return related;
}

/** Notes what the database already has, so a save writes no link for it. */
export function addRelatedRecord(record: Model, name: string, value: unknown): void {
  const relation = relationOf(record, name);
  if (relation.kind !== 'stat' && value !== null && !(value instanceof Model)) {
    throw new InvalidArgumentError(`The relation "${name}" takes a record or null, got ${describeValue(value)}.`);
  }
  const related = loadedRelation(record, relation.name) ?? startLoaded(record, relation);
  if (relation.kind === 'stat') related.value = value;
  else if (value instanceof Model && (relation.many || related.items.length === 0)) {
    related.stored = related.stored && [...related.stored, value];
    related.add([value]);
  }
}
