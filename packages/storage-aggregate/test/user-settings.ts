import { db } from '@medusa/storage';
import { Aggregate } from '../src';

export class UserSettings extends Aggregate {
  static override ReferenceName = 'user_settings';

  constructor(userId) {
    super(db.eq(db.key('user_id'), userId), { user_id: userId });
  }
}

export class SingleValueSettings extends UserSettings {
  override async getDataForKey(key) {
    return (await super.getDataForUndefinedKey(key)).value ?? null;
  }

  override setDataForKey(key, value) {
    return super.setDataForKey(key, { value });
  }
}

/** Gives each test an empty `user_settings`, with no index. */
export function useUserSettings(context) {
  beforeAll(() =>
    context.storage.knex.schema.createTable('user_settings', (table) => {
      table.integer('user_id').notNullable();
      table.string('key', 100).notNullable();
      table.string('value');
    }),
  );
  beforeEach(() => context.storage.knex('user_settings').delete());
}
