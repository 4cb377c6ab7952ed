import type { AutocreateConfig, Behavior, ComponentEvent, EventHandler } from '@medusa/core-object';
import { Model } from '@medusa/flex-model';
import { attachDeclared, type BehaviorConfigs } from './class-behaviors';

type AnyEvent = ComponentEvent<unknown, unknown>;

/** A model whose declared behaviours are attached the first time that anything could notice them. */
export abstract class BehavingModel extends Model {
  /** Each is a class, or `{ class, ...options }`. */
  static behaviors?: BehaviorConfigs;

  override hasEventHandler(name: string): boolean {
    attachDeclared(this);
    return super.hasEventHandler(name);
  }

  override getEventHandlers(name: string): readonly EventHandler[] {
    attachDeclared(this);
    return super.getEventHandlers(name);
  }

  override attachEventHandler<Event extends AnyEvent = ComponentEvent<this>>(
    name: string,
    handler: EventHandler<Event>,
    options?: { prepend?: boolean },
  ): void {
    attachDeclared(this);
    super.attachEventHandler(name, handler, options);
  }

  override raiseEvent<Event extends AnyEvent = ComponentEvent>(name: string, event?: Event): Promise<Event> {
    attachDeclared(this);
    return super.raiseEvent(name, event);
  }

  override attachBehavior<Attached extends Behavior = Behavior>(
    name: string,
    behavior: AutocreateConfig<Attached>,
  ): Attached {
    attachDeclared(this).add(name);
    return super.attachBehavior(name, behavior);
  }

  override detachBehavior(name: string): Behavior | undefined {
    attachDeclared(this);
    return super.detachBehavior(name);
  }

  override detachBehaviors(): void {
    attachDeclared(this);
    super.detachBehaviors();
  }

  override enableBehavior(name: string): void {
    attachDeclared(this);
    super.enableBehavior(name);
  }

  override disableBehavior(name: string): void {
    attachDeclared(this);
    super.disableBehavior(name);
  }

  override disableBehaviors(): void {
    attachDeclared(this);
    super.disableBehaviors();
  }

  override asa<Attached extends Behavior = Behavior>(name: string): Attached | undefined {
    attachDeclared(this);
    return super.asa(name);
  }
}
