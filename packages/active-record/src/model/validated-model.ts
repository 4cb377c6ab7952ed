import { ComponentEvent, describeValue, InvalidArgumentError } from '@medusa/core-object';
import { hasAttribute, pickAttributes } from '@medusa/flex-model/engine';
import type { Errors } from '../errors';
import { rulesOf } from '../validation/rule-set';
import { createValidators, type Rules } from '../validation/rules';
import { validateModel } from '../validation/validate';
import type { Validator } from '../validation/validator';
import { RequiredValidator } from '../validators/presence';
import type { Awaitable } from './awaitable';
import { BehavingModel } from './behaving-model';
import { attachDeclared, behaviorsOf, isHeard } from './class-behaviors';
import { ask, raiseNow, tell } from './events';
import { labelFromName, labelOf } from './labels';
import { assignAttributes, type Input } from './mass-assignment';
import { peekState, stateOf } from './state';
import { readValue, writeValue } from './values';

/** Attributes with rules, scenarios, labels and errors: what `ActiveRecord` and `FormModel` share. */
export abstract class ValidatedModel extends BehavingModel {
  /** Each is `[attributes, validator, options?]`. A subclass inherits with `[...super.rules, …]`. */
  static rules?: Rules;
  static attributeLabels?: Readonly<Record<string, string>>;

  /** @internal */
  protected finishConstruction(isNew: boolean): void {
    const { isEager } = behaviorsOf(this.constructor);
    this.init();
    if (isEager) attachDeclared(this);
    if (isNew) this.afterConstruct();
  }

  /** Sets starting values. It runs before a subclass's field initializers, and before a row fills the model. */
  init(): void {}

  /** Runs for a model made with `new`, not for one that was found. */
  protected afterConstruct(): void {
    if (isHeard(this, 'onAfterConstruct')) this.onAfterConstruct(new ComponentEvent(this));
  }

  /** Decides which rules apply, and so which attributes are safe. */
  get scenario(): string {
    return this.getScenario();
  }

  set scenario(scenario: string) {
    this.setScenario(scenario);
  }

  getScenario(): string {
    return peekState(this)?.scenario ?? '';
  }

  setScenario(scenario: string): void {
    if (typeof scenario !== 'string') {
      throw new InvalidArgumentError(`A scenario is a name such as 'register', got ${describeValue(scenario)}.`);
    }
    stateOf(this).scenario = scenario;
  }

  /** Assigning to it is `setAttributes`. */
  get attributes(): Record<string, unknown> {
    return this.getAttributes();
  }

  set attributes(values: Input) {
    this.setAttributes(values);
  }

  attributeNames(): string[] {
    const ruled = rulesOf(this).all.flatMap(({ attributes }) => attributes);
    return [...new Set([...Object.keys(this), ...Object.keys(pickAttributes(this, () => true)), ...ruled])];
  }

  /** All the attributes, or those named. One that has no value is `null`. */
  getAttributes(names: readonly string[] = this.attributeNames()): Record<string, unknown> {
    return Object.fromEntries(names.map((name) => [name, readValue(this, name) ?? null]));
  }

  /** Sets the attributes that have a rule in the scenario, and raises `onUnsafeAttribute` for the others. */
  setAttributes(values: Input, safeOnly = true): this {
    assignAttributes(this, values, safeOnly);
    return this;
  }

  /** Sets all the attributes, or those named, to `null`. */
  unsetAttributes(names: readonly string[] = this.attributeNames()): void {
    for (const name of names) writeValue(this, name, null);
  }

  *[Symbol.iterator](): IterableIterator<[name: string, value: unknown]> {
    yield* Object.entries(this.getAttributes());
  }

  override getValueForKey(key: string): unknown {
    return hasAttribute(this, key) && !Object.hasOwn(this, key) ? this.getAttribute(key) : super.getValueForKey(key);
  }

  override getValueForUndefinedKey(key: string): unknown {
    return this.attributeNames().includes(key) ? null : super.getValueForUndefinedKey(key);
  }

  override setValueForUndefinedKey(key: string, value: unknown): void {
    this.setAttribute(key, value);
  }

  get safeAttributeNames(): string[] {
    return this.getSafeAttributeNames();
  }

  getSafeAttributeNames(): string[] {
    return [...rulesOf(this).safe];
  }

  isAttributeSafe(attribute: string): boolean {
    return rulesOf(this).safe.has(attribute);
  }

  isAttributeRequired(attribute: string): boolean {
    return this.getValidators(attribute).some((validator) => validator instanceof RequiredValidator);
  }

  getAttributeLabel(attribute: string): string {
    return labelOf(this, attribute);
  }

  generateAttributeLabel(name: string): string {
    return labelFromName(name);
  }

  /** Applies the scenario's rules to all the attributes, or to those named. */
  async validate(attributes?: readonly string[] | null, clearErrors = true): Promise<boolean> {
    return validateModel(this, { only: attributes ?? undefined, keepsErrors: !clearErrors, checksColumns: true });
  }

  /** `false` stops the validation. Call the parent's, which raises `onBeforeValidate`. */
  protected beforeValidate(): Awaitable<boolean> {
    return ask(this, 'onBeforeValidate');
  }

  protected afterValidate(): Awaitable<void> {
    return tell(this, 'onAfterValidate');
  }

  get validators(): Validator[] {
    return this.getValidators();
  }

  /** Those that apply in the scenario, to any attribute or to the one named. */
  getValidators(attribute?: string): Validator[] {
    return rulesOf(this).active.filter(({ attributes }) => attribute === undefined || attributes.includes(attribute));
  }

  get validatorList(): Validator[] {
    return this.getValidatorList();
  }

  /** This model's own list, for every scenario. Change it to add or remove a rule for this model alone. */
  getValidatorList(): Validator[] {
    return (stateOf(this).validators ??= this.createValidators());
  }

  /** New validators for the class's rules. */
  createValidators(): Validator[] {
    return createValidators(this.constructor);
  }

  get errors(): Errors {
    return this.getErrors();
  }

  getErrors(): Errors;
  getErrors(attribute: string): string[];
  getErrors(attribute?: string): Errors | string[] {
    const errors = peekState(this)?.errors;
    if (attribute !== undefined) return [...(errors?.get(attribute) ?? [])];
    return Object.fromEntries(Array.from(errors ?? [], ([name, messages]) => [name, [...messages]]));
  }

  /** The attribute's first message. */
  getError(attribute: string): string | null {
    return peekState(this)?.errors?.get(attribute)?.[0] ?? null;
  }

  hasErrors(attribute?: string): boolean {
    const errors = peekState(this)?.errors;
    return errors !== undefined && (attribute === undefined ? errors.size > 0 : errors.has(attribute));
  }

  addError(attribute: string, message: string): void {
    const errors = (stateOf(this).errors ??= new Map<string, string[]>());
    if (!errors.get(attribute)?.push(message)) errors.set(attribute, [message]);
  }

  addErrors(errors: Readonly<Record<string, string | readonly string[]>>): void {
    for (const [attribute, messages] of Object.entries(errors)) {
      for (const message of [messages].flat()) this.addError(attribute, message);
    }
  }

  clearErrors(attribute?: string): void {
    const errors = peekState(this)?.errors;
    if (attribute === undefined) errors?.clear();
    else errors?.delete(attribute);
  }

  /** Nothing waits for its handlers. */
  onAfterConstruct(event: ComponentEvent = new ComponentEvent(this)): void {
    raiseNow(this, 'onAfterConstruct', event);
  }

  /** Its handlers get `event.params.name` and `event.params.value`. Nothing waits for them. */
  onUnsafeAttribute(name: string, value: unknown): void {
    if (!isHeard(this, 'onUnsafeAttribute')) return;
    raiseNow(this, 'onUnsafeAttribute', new ComponentEvent(this, { name, value }));
  }

  onBeforeValidate(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onBeforeValidate', event);
  }

  onAfterValidate(event?: ComponentEvent): Promise<unknown> {
    return this.raiseEvent('onAfterValidate', event);
  }
}
