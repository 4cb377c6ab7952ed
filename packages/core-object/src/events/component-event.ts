export class ComponentEvent<Sender = unknown, Params = Record<string, unknown>> {
  readonly sender: Sender;
  readonly params: Params;
  /** Set this to skip the handlers that have not run yet. */
  handled = false;
  /** Clear this to ask the sender not to go on. The remaining handlers still run. */
  isValid = true;

  constructor(sender: Sender, params: Params = {} as Params) {
    this.sender = sender;
    this.params = params;
  }
}

/** A promise that it returns is awaited before the next handler runs. */
export type EventHandler<Event = ComponentEvent> = (event: Event) => unknown;
