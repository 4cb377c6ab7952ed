import type { knex } from 'knex';

/** Loads a package when it is first needed, which keeps importing this one quick. */
export function load(name: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require(name);
}

export function loadKnex(): typeof knex {
  return load('knex') as typeof knex;
}
