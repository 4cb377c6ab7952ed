/** The target's URL as each kind of driver wants it. */
export const addressOf = ({ url }) => url.replace(/^sqlite:/, '').replace(/^mariadb:/, 'mysql:');

/** MariaDB gives only the first id of an insert. The rest follow it. */
export const idsFrom = (first, rows) => rows.map((_, index) => first + index);

/** Gives each parent a list of its children. */
export function nest(parents, name, children, key) {
  const lists = new Map(parents.map((parent) => [parent.id, (parent[name] = [])]));
  for (const child of children) lists.get(child[key]).push(child);
  return parents;
}
