import { connect, InvalidNameError, SchemaChangeError, type ConnectOptions } from '@medusa/storage';
import { FreezeError } from '../../errors';
import { quote } from '../../output/words';
import { creationOf } from './compare';
import type { FrozenTable } from './snapshot';

/** Builds the tables in memory, so that a migration that cannot run is never written. */
export async function rehearse(tables: readonly FrozenTable[], driver: ConnectOptions['driver']): Promise<void> {
  const storage = await connect('sqlite::memory:', { name: 'medusa-freeze-rehearsal', driver });
  try {
    for (const table of tables) {
      await storage.schema.change(creationOf(table)).catch((cause: unknown) => {
        if (!(cause instanceof InvalidNameError || cause instanceof SchemaChangeError)) throw cause;
        throw new FreezeError(
          'FREEZE_REFUSED',
          `No migration can build ${quote(table.name)} on every database. ${cause.message}\n` +
            'Nothing was written. Change the table, or add --no-migration to write only the models.',
          { cause },
        );
      });
    }
  } finally {
    await storage.close();
  }
}
