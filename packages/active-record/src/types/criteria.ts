import type { Criteria as EngineCriteria } from '@medusa/flex-model';
import type { Conditional } from '@medusa/storage';
import type { RecordClass, Where } from './attributes';
import type { AnyWith, CheckedWith, Loaded } from './relations';

/** Criteria whose attribute and relation names are those of the class. */
export interface Criteria<C extends RecordClass = RecordClass, W = AnyWith, Index = never> extends Omit<
  EngineCriteria,
  'where' | 'with' | 'index'
> {
  where?: Where<C>;
  with?: W & NoInfer<CheckedWith<C, W>>;
  /** Gives an object keyed by this column instead of an array. */
  index?: Index;
}

/** Criteria, a `db.*` conditional, or the SQL text of a condition, whose params then follow it. */
export type Query<C extends RecordClass, W = AnyWith, Index = never> = Criteria<C, W, Index> | Conditional | string;

export type One<C, M, W> = Promise<Loaded<C, M, W> | null>;

export type Many<C, M, W, Index> = Promise<
  [Index] extends [never] ? Loaded<C, M, W>[] : Record<string, Loaded<C, M, W>>
>;
