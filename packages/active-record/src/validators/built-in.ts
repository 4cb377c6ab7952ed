import type { Validator } from '../validation/validator';
import { ExistValidator, UniqueValidator } from './database';
import { FileValidator } from './file';
import { DefaultValidator, FilterValidator, RequiredValidator, SafeValidator, UnsafeValidator } from './presence';
import { EmailValidator, LengthValidator, MatchValidator, UrlValidator } from './text';
import { DateValidator, TypeValidator } from './types';
import { BooleanValidator, CompareValidator, InValidator, NumericalValidator } from './values';

export const BUILT_IN = {
  required: RequiredValidator,
  filter: FilterValidator,
  match: MatchValidator,
  email: EmailValidator,
  url: UrlValidator,
  unique: UniqueValidator,
  compare: CompareValidator,
  length: LengthValidator,
  in: InValidator,
  numerical: NumericalValidator,
  type: TypeValidator,
  file: FileValidator,
  default: DefaultValidator,
  exist: ExistValidator,
  boolean: BooleanValidator,
  safe: SafeValidator,
  unsafe: UnsafeValidator,
  date: DateValidator,
};

/** For each validator, the options that it has beyond those of every rule. */
export type BuiltInOptions = {
  [Name in keyof typeof BUILT_IN]: Partial<
    Omit<InstanceType<(typeof BUILT_IN)[Name]>, keyof Validator | 'reportTaken'>
  >;
};
