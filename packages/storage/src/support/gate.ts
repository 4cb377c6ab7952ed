/** Admits one holder at a time, in order of arrival. */
export class Gate {
  busy = false;
  /** Called when someone starts to wait, so that a long-time holder can make way. */
  onWait: (() => void) | undefined;
  readonly #waiting: (() => void)[] = [];

  get contended(): boolean {
    return this.#waiting.length > 0;
  }

  /** Gives a promise only when the caller has to wait. */
  enter(): Promise<void> | undefined {
    if (!this.busy) {
      this.busy = true;
      return undefined;
    }
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.onWait?.();
    });
  }

  leave(): void {
    const next = this.#waiting.shift();
    if (next) next();
    else this.busy = false;
  }
}
