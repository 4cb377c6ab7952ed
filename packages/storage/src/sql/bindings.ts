import type { Dialect } from '../api/dialect';

/** Collects values in the order of their placeholders, so SQL must be compiled from left to right. */
export class Bindings {
  readonly values: unknown[] = [];
  readonly #numbered: boolean;

  constructor(dialect: Dialect) {
    this.#numbered = dialect.name === 'postgres';
  }

  /** Takes an encoded value, and gives its placeholder. */
  bind(encoded: unknown): string {
    const count = this.values.push(encoded);
    return this.#numbered ? `$${count}` : '?';
  }
}
