import { clause, type Selection } from './selection';

/**
 * A join that keeps one page of models where rows and models are not one to one: joined rows repeat a model, and a
 * relation's rows belong to many parents, each of which gets a page of its own.
 */
export function pageJoin(selection: Selection, limit: number | undefined, offset = 0): string {
  const { dialect, bindings } = selection.sources;
  const quote = (name: string) => dialect.quote(`#${name}`);
  const [page, rows, place] = [quote('page'), quote('rows'), quote('place')];
  const references = [...selection.parentKey, ...selection.key];
  const labels = references.map((_, index) => quote(`key${index}`));
  const partition = clause('partition by', labels.slice(0, selection.parentKey.length));

  const keys = references.map(({ sql }, index) => `${sql} as ${labels[index]}`).join(', ');
  const numbered = `select ${keys}, row_number() over (order by ${selection.order(true).join(', ')}) as ${place}`;
  const ranked =
    `select ${labels.join(', ')}, row_number() over (${partition} order by min(${place})) as ${place} ` +
    `from (${numbered}${selection.from()}${selection.where()}) as ${rows} group by ${labels.join(', ')}`;
  const on = references.map(({ sql }, index) => `${page}.${labels[index]} = ${sql}`);
  on.push(`${page}.${place} > ${bindings.bind(offset)}`);
  if (limit !== undefined) {
    on.push(`${page}.${place} <= ${bindings.bind(Math.min(offset + limit, Number.MAX_SAFE_INTEGER))}`);
  }
  return ` inner join (${ranked}) as ${page} on ${on.join(' and ')}`;
}
