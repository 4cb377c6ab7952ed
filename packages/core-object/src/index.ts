export { Behavior, type BehaviorEvents } from './behaviors/behavior';
export { Component } from './component';
export { CoreObject } from './core-object';
export type { AutocreateConfig } from './creation/autocreate';
export {
  ParameterType,
  type ParameterRule,
  type ParameterSpec,
  type ProcessedParameters,
} from './creation/parameter-types';
export {
  InvalidArgumentError,
  MedusaError,
  MissingPeerError,
  ReadOnlyKeyError,
  UndefinedEventError,
  UndefinedKeyError,
} from './errors';
export { ComponentEvent, type EventHandler } from './events/component-event';
export { AsyncField } from './fields/async-field';
export { Field } from './fields/field';
export { MutableField } from './fields/mutable-field';
export type { Accessor, Comparable, Equality, Mutator } from './fields/roles';
export { getPath, setPath, type KeyPath } from './keys/paths';
export { describeValue } from './values/describe-value';
export { isPlainObject } from './values/is-plain-object';
