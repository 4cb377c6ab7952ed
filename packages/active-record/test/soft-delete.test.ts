import { ActiveRecord, softDelete } from '../src';
import { BLOG, describeWithTables, failure, thrownBy } from './support/database';

describeWithTables('soft deletes', BLOG, (t) => {
  let deletes;
  class Page extends ActiveRecord {
    static table = 'page';
    static behaviors = { trash: softDelete() };
    static defaultScope = { where: { site: 1 } };
    afterDelete() {
      deletes++;
    }
  }
  beforeEach(async () => {
    deletes = 0;
    await t.empty('page');
    await Page.build({ title: 'a' }).saveOrFail();
  });

  test('of two copies only one deletes the row, and its time stays', async () => {
    const copies = [await Page.find(), await Page.find()];
    const results = await Promise.all(copies.map((page) => page.delete()));
    expect([results.toSorted(), deletes]).toEqual([[false, true], 1]);
    const winner = copies[results.indexOf(true)];
    expect([winner.deleted_at, winner.getDirtyAttributes()]).toEqual([
      (await Page.onlyDeleted().find()).deleted_at,
      {},
    ]);
  });

  test('delete() resolves false when the row is gone', async () => {
    const page = await Page.find();
    await t.empty('page');
    expect([await page.delete(), page.isDeleted(), deletes]).toEqual([false, false, 0]);
  });

  test('a rollback leaves the record as it was', async () => {
    const page = await Page.find();
    const undone = t.storage.transaction(async () => {
      await page.delete();
      throw new Error('no');
    });
    await expect(undone).rejects.toThrow('no');
    expect([page.isDeleted(), page.deleted_at, page.getDirtyAttributes()]).toEqual([false, null, {}]);
    expect([await page.delete(), await page.restore(), await Page.count()]).toEqual([true, true, 1]);
  });

  test('a record that lacks the column, or its key, says so', async () => {
    await expect((await Page.find({ select: 'title', distinct: true })).delete()).rejects.toMatchObject(
      failure('MISSING_KEY', /"id"/),
    );
    expect(await (await Page.find({ select: 'id' })).delete()).toBe(true);
    const page = await Page.onlyDeleted().find({ select: 'id' });
    expect(thrownBy(() => page.isDeleted())).toMatchObject(failure('MISSING_KEY', /"deleted_at"/));
    await expect(page.restore()).rejects.toMatchObject(failure('MISSING_KEY', /"deleted_at"/));
  });

  test('resetScope in a call lifts the default scope after withDeleted() too', async () => {
    await Page.build({ title: 'b', site: 2 }).saveOrFail();
    const finder = Page.withDeleted();
    expect([await finder.count(), await finder.count({ resetScope: true })]).toEqual([1, 2]);
    expect(await finder.updateAll({ title: 'c' }, { resetScope: true })).toBe(2);
  });
});
