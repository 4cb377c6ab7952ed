import { looseName, ownerOfType, type RelationOwner } from '../relations/lookup';
import type { Relation } from '../relations/relation';

/** The labels that belong to one model of a graph, by the field that each gives. */
export interface Claim {
  readonly owner: RelationOwner;
  readonly positions: Map<string, number>;
  /** The relation names that lead here, joined by dots. */
  readonly path: string;
  readonly children: Map<Relation, Claim>;
}

/** A row's labels, each of which goes to one model only. That also ends relations that lead in a circle. */
export class Labels {
  readonly #free: Map<number, string>;

  constructor(labels: readonly string[]) {
    this.#free = new Map(labels.entries());
  }

  get areAllTaken(): boolean {
    return this.#free.size === 0;
  }

  /** Takes the labels of the first alias that has any. */
  take(aliases: readonly (string | undefined)[], deeper: readonly string[] = []): Map<string, number> {
    for (const alias of aliases) {
      if (!alias) continue;
      const taken = this.takeWhere((label) => {
        const field = label.startsWith(`${alias}.`) ? label.slice(alias.length + 1) : undefined;
        return deeper.some((relation) => field?.startsWith(`${relation}.`)) ? undefined : field;
      });
      if (taken.size > 0) return taken;
    }
    return new Map();
  }

  takeWhere(fieldOf: (label: string) => string | undefined): Map<string, number> {
    const taken = new Map<string, number>();
    for (const [position, label] of this.#free) {
      const field = fieldOf(label);
      if (field === undefined) continue;
      taken.set(field, position);
      this.#free.delete(position);
    }
    return taken;
  }
}

/** Whether the relation is simply "the rows of that table", so that the table's name can stand for it. */
function isPlain({ through, criteria }: Relation): boolean {
  return [through, criteria.where, criteria.condition, criteria.on, criteria.scopes].every((it) => it === undefined);
}

type Naming = (relation: Relation, path: string) => (string | undefined)[];

/** In order of preference: a relation's own names, then its table's, where that is the obvious reading, then anywhere. */
const NAMINGS: readonly Naming[] = [
  ({ name, criteria }, path) => [path, criteria.alias, name, looseName(name)],
  (relation) => (isPlain(relation) ? [relation.target.tableIfAny] : []),
  (relation) => [relation.target.tableIfAny],
];

function claimOne(labels: Labels, claims: Claim[], naming: Naming): boolean {
  for (const parent of claims) {
    for (const relation of parent.owner.relations.values()) {
      if (relation.kind === 'stat' || parent.children.has(relation)) continue;
      const owner = ownerOfType(relation.target);
      const path = parent.path === '' ? relation.name : `${parent.path}.${relation.name}`;
      const positions = labels.take(naming(relation, path), [...owner.relations.keys()]);
      if (positions.size === 0) continue;
      const claim = { owner, positions, path, children: new Map() };
      parent.children.set(relation, claim);
      claims.push(claim);
      return true;
    }
  }
  return false;
}

/** Shares out the labels that are left among the relations of `root`, and theirs in turn. */
export function claimRelations(labels: Labels, root: Claim): void {
  const claims = [root];
  while (!labels.areAllTaken && NAMINGS.some((naming) => claimOne(labels, claims, naming)));
}
