import type { Conditional, Raw } from '@medusa/storage';
import type { ActiveRecord, RecordOptions } from '../active-record';

export type RecordClass = new (options?: RecordOptions) => ActiveRecord;

/** Members that may also be the names of columns. */
type SharedName = 'uuid' | 'hash' | 'chain' | 'scenario' | 'errors' | 'attributes' | 'validators';

export type RelationsOf<C> = C extends { relations: infer Relations } ? Relations : object;

type DeclaredName<C extends RecordClass> = keyof {
  [
    K in Exclude<keyof InstanceType<C>, keyof ActiveRecord | keyof RelationsOf<C>> as 0 extends 1 & InstanceType<C>[K]
      ? K
      : InstanceType<C>[K] extends (...args: never[]) => unknown
        ? never
        : K
  ]: true;
} &
  string;

/** The attributes that the class declares. A class that declares none takes any name. */
export type AttributeName<C extends RecordClass> = [DeclaredName<C>] extends [never]
  ? string
  : DeclaredName<C> | SharedName;

type ValueOf<C extends RecordClass, K> = K extends SharedName
  ? unknown
  : K extends keyof InstanceType<C>
    ? InstanceType<C>[K]
    : unknown;

/** Attributes and relations, for a new record. */
export type Values<C extends RecordClass> = {
  readonly [K in AttributeName<C> | (keyof RelationsOf<C> & string)]?: ValueOf<C, K>;
};

export type Updates<C extends RecordClass> = { readonly [K in AttributeName<C>]?: ValueOf<C, K> | Raw };

export type Steps<C extends RecordClass> = { readonly [K in AttributeName<C>]?: number | bigint };

/** A value means equal, a list one of, and `null` is null. A dotted name reaches a joined table. */
export type Matches<C extends RecordClass> = {
  readonly [K in AttributeName<C>]?: ValueOf<C, K> | null | readonly (ValueOf<C, K> | null)[];
} & { readonly [qualified: `${string}.${string}`]: unknown };

export type Where<C extends RecordClass> = Conditional | Matches<C>;
