import type { Knex } from 'knex';
import type { SchemaChange } from '../api/schema';
import { storageOfKnex } from '../connection/joined-knex';
import { backendOfKnex } from '../connection/open-pool';
import type { Lender } from '../connection/pool';
import { applySteps, planSteps } from './plan';
import { expectChanges, SCHEMA_LOCK } from './schema';
import { buildTable } from './table';

/** Applies schema changes through a plain knex or a knex transaction, as a migration has. */
export async function applySchemaChanges(knex: Knex, changes: readonly SchemaChange[]): Promise<void> {
  expectChanges(changes);
  const backend = backendOfKnex(knex);
  const joined = storageOfKnex(knex);
  if (joined && (!knex.isTransaction || joined.schema.canChange === false)) return joined.schema.change(changes);
  if (backend.transactionalSchema && !knex.isTransaction) {
    return knex.transaction((transaction) => applySchemaChanges(transaction, changes));
  }
  const client = knex.client as Lender;
  const connection = await client.acquireConnection();
  const listeners = joined?.listeners ?? new Set<never>();
  const settings = { owned: false, prepare: false, readOnly: false, listeners };
  const session = backend.createSession(connection, settings, client.driver);
  try {
    await session.setUp();
    await session.lock(SCHEMA_LOCK);
    const steps = await planSteps(backend, session, changes, async (name) => {
      const spec = await backend.describe(session, name);
      return spec && buildTable(backend, spec);
    });
    await applySteps(backend, session, steps);
  } finally {
    joined?.forgetSchema();
    await session.finish(false);
    await client.releaseConnection(connection);
  }
}
