import fc from 'fast-check';
import { addPosts, Author, Post, titles } from './support/blog';
import { BLOG, describeWithTables, failure } from './support/database';

const [A, B, C, D] = ['100% Wool', '100 wools', 'snake_case', 'snakeXcase'];

describeWithTables('search', BLOG, () => {
  beforeAll(() =>
    addPosts(
      { title: A, views: 5, price: '1.50', published: '2024-01-31T23:59:59.999Z' },
      { title: B, views: 10, price: '10.00', published: '2024-02-01T00:00:00Z', status: 2 },
      { title: C, views: 0, published: '2025-01-01T12:00:00Z' },
      { title: D, status: 2 },
    ),
  );
  const found = async (filters) => titles((await Post.search(filters, { order: 'id' })).items);

  test.each([
    [{ title: 'WOOL' }, [A, B]],
    [{ title: '%' }, [A]],
    [{ title: 'e_c' }, [C]],
    [{ title: '<>wool' }, [C, D]],
    [{ title: '=100 wools' }, [B]],
    [{ title: '=100' }, []],
    [{ title: "' or 1=1 --" }, []],
    [{ views: '>=10' }, [B]],
    [{ views: ' < 10' }, [A, C]],
    [{ views: '<>5' }, [B, C]],
    [{ views: '0' }, [C]],
    [{ views: 0 }, [C]],
    [{ views: ['5', 10] }, [A, B]],
    [{ views: 'many' }, []],
    [{ views: '>many' }, []],
    [{ price: '>2' }, [B]],
    [{ published: '2024-01-31' }, [A]],
    [{ published: '2024' }, [A, B]],
    [{ published: '>2024-01' }, [B, C]],
    [{ published: '<=2024-02-01' }, [A, B]],
    [{ published: '<>2024-02' }, [A, C]],
    [{ published: '>=2024-02-01T00:00:01Z' }, [C]],
    [{ published: 'soon' }, []],
    [{ title: 'wool', status: '2' }, [B]],
    [{ title: '', views: '>=', body: null, price: [], status: undefined }, [A, B, C, D]],
    [{ id: '0', page: '7', title: 'snake' }, [C, D]],
  ])('%j', async (filters, expected) => {
    expect(await found(filters)).toEqual(expected);
  });

  test('any text finds exactly the titles that contain it', async () => {
    const texts = fc.string({ unit: fc.constantFrom(...'%_\\01eXc\'"[*'), minLength: 1, maxLength: 3 });
    const holds = async (text) =>
      expect(await found({ title: text })).toEqual(
        [A, B, C, D].filter((it) => it.toLowerCase().includes(text.toLowerCase())),
      );
    await fc.assert(fc.asyncProperty(texts, holds), { numRuns: 60 });
  });

  test('takes a query string, pages, and keeps the finder’s own criteria', async () => {
    expect(await found(new URLSearchParams('views=5&views=0'))).toEqual([A, C]);
    const page = await Post.model().live().search({}, { page: '2', pageSize: '1', order: 'id' });
    expect({ ...page, items: titles(page.items) }).toEqual({ items: [D], total: 2, page: 2, pageCount: 2 });
    expect((await Post.search(undefined, { page: '', pageSize: null, order: '' })).total).toBe(4);
  });

  test('only attributes that are safe in the search scenario count', async () => {
    class Guarded extends Author {
      static rules = [...super.rules, ['email', 'unsafe', { on: 'search' }], ['team', 'safe', { on: 'search' }]];
    }
    await Author.saveAll(
      [1, 2].map((team) =>
        Author.build({ name: 'a', email: `${team}@example.com`, team, born: `200${team}-05-05`, active: team === 1 }),
      ),
    );
    const filters = [{ email: '1@' }, { team: '1' }, { born: '2002' }, { active: '0' }];
    expect(await Promise.all(filters.map(async (it) => (await Guarded.search(it)).total))).toEqual([2, 1, 1, 1]);
  });

  test('searchCriteria reads the filters that are not columns', async () => {
    class Shelf extends Post {
      static searchCriteria = ({ state }) =>
        state === 'live' ? { where: { status: 2 }, order: 'id desc' } : undefined;
    }
    expect(titles((await Shelf.search({ state: 'live' })).items)).toEqual([D, B]);
    expect(titles((await Shelf.search({ state: 'live' }, { order: 'id' })).items)).toEqual([B, D]);
    expect((await Shelf.search({ title: 'wool' })).total).toBe(2);
  });

  test('refuses what a form would not send, and input past its limits', async () => {
    const refused = [
      [{ title: { $ne: '' } }, {}, 'INVALID_CRITERIA'],
      [{ title: 'x'.repeat(1001) }, {}, 'INVALID_CRITERIA'],
      ['title', {}, 'INVALID_ARGUMENT'],
      [{}, { order: 'id; drop table post' }, 'INVALID_CRITERIA'],
      [{}, { condition: '1 = 1' }, 'INVALID_ARGUMENT'],
      [{}, { pageSize: 10_001 }, 'INVALID_CRITERIA'],
      [{}, { page: '0' }, 'INVALID_CRITERIA'],
    ];
    for (const [filters, options, code] of refused)
      await expect(Post.search(filters, options)).rejects.toMatchObject(failure(code));
    expect((await Post.search({ title: 'x'.repeat(1000) }, { pageSize: 10_000 })).total).toBe(0);
  });
});
