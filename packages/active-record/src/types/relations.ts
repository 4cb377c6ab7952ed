import type { RelationCriteria, RelationDeclaration, RelationKind } from '@medusa/flex-model';
import type { AttributeName, RecordClass, RelationsOf } from './attributes';

type RelationName<C> = keyof RelationsOf<C> & string;

type TargetOf<C, Name> = Name extends keyof RelationsOf<C>
  ? RelationsOf<C>[Name] extends RelationDeclaration<RelationKind, infer Target>
    ? Target
    : never
  : never;

type Trim<Text> = Text extends ` ${infer Rest}` ? Trim<Rest> : Text extends `${infer Rest} ` ? Trim<Rest> : Text;
type Split<Text> = Text extends `${infer First},${infer Rest}` ? Trim<First> | Split<Rest> : Trim<Text>;
type Unscoped<Step> = Step extends `${infer Name}:${string}` ? Name : Step;
type Head<Path> = Path extends `${infer Step}.${string}` ? Unscoped<Step> : Unscoped<Path>;

/** Whether the compiler knows the class's relations by name. */
type IsOpen<C> = C extends { relations: infer Relations }
  ? string extends keyof Relations
    ? true
    : false
  : C extends RecordClass
    ? string extends AttributeName<C>
      ? true
      : false
    : true;

/** The paths that lead nowhere. */
type Strays<C, Path> = Path extends string
  ? string extends Path
    ? never
    : IsOpen<C> extends true
      ? never
      : Head<Path> extends RelationName<C>
        ? Path extends `${string}.${infer Rest}`
          ? Strays<TargetOf<C, Head<Path>>, Rest>
          : never
        : Path
  : never;

type ClassAt<C, Path> = Path extends `${string}.${infer Rest}`
  ? ClassAt<TargetOf<C, Head<Path>>, Rest>
  : TargetOf<C, Head<Path>>;

/** Every dotted path that a `with` names. */
type Paths<W> = W extends string
  ? Split<W>
  : W extends readonly (infer Item)[]
    ? Paths<Item>
    : {
        [K in keyof W & string]: K | (W[K] extends { with: infer Inner } ? `${K}.${Paths<Inner> & string}` : never);
      }[keyof W & string];

/** The names in the `where` of a relation that its class does not have. */
type StrayAttributes<C, W> = W extends string
  ? never
  : W extends readonly (infer Item)[]
    ? StrayAttributes<C, Item>
    : { [K in keyof W]: StraysIn<ClassAt<C, K>, W[K]> }[keyof W];

type StraysIn<C, Criteria> = C extends RecordClass
  ? | (Criteria extends { where: infer Where extends Record<string, unknown> }
        ? Exclude<keyof Where, AttributeName<C> | `${string}.${string}`>
        : never)
    | (Criteria extends { with: infer Inner } ? StrayAttributes<C, Inner> : never)
  : never;

type Names = string | { readonly [path: string]: RelationCriteria | true };

/** A `with` of any names. */
export type AnyWith = Names | readonly Names[];

/** The general type, which says nothing of names and has no end. */
type IsGeneral<W> = AnyWith extends W ? true : string extends Paths<W> ? true : false;

type Unknown<C, W> = IsGeneral<W> extends true ? never : Strays<C, Paths<W>> | StrayAttributes<C, W>;

/** Adds nothing to a `with` whose names all exist, and otherwise makes the compiler show the wrong one. */
export type CheckedWith<C, W> = [Unknown<C, W>] extends [never]
  ? unknown
  : { noSuchRelationOrAttribute: Unknown<C, W> };

type Below<Path, Name> = Path extends `${infer Step}.${infer Rest}`
  ? Unscoped<Step> extends Name
    ? Rest
    : never
  : never;

type Held<Declaration, Item> =
  Declaration extends RelationDeclaration<infer Kind, unknown>
    ? Kind extends 'stat'
      ? number
      : Kind extends 'hasMany' | 'manyMany'
        ? Item[]
        : Item | null
    : unknown;

type Undeclared<C, M, Path> = Exclude<Head<Path> & RelationName<C>, keyof M>;

type WithPaths<C, M, Path> = [Undeclared<C, M, Path>] extends [never]
  ? M
  : M & {
      [Name in Undeclared<C, M, Path>]: TargetOf<C, Name> extends infer Target extends new (...args: never[]) => object
        ? Held<RelationsOf<C>[Name], WithPaths<Target, InstanceType<Target>, Below<Path, Name>>>
        : unknown;
    };

/** The record, with the relations that were loaded. One that the class declares keeps its declared type. */
export type Loaded<C, M, W> = IsGeneral<W> extends true ? M : WithPaths<C, M, Paths<W>>;
