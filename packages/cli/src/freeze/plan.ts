import type { Storage } from '@medusa/storage';
import { Folder } from './folder/files';
import { Migrations } from './folder/migrations';
import { planModelFiles, type ModelFiles } from './folder/model-files';
import { readState, type State } from './folder/state';
import { fileStemOf, namesOf, planModels, type ModelNames } from './models/plan';
import { compare, type Difference } from './schema/compare';
import { readSchema, type Caveat } from './schema/read-schema';
import { indexSource, modelSource } from './source/model';
import { loadStyle, type StyleName } from './styles';

/** How the database and the folder stand to each other. Making it writes nothing. */
export interface Plan {
  folder: Folder;
  before: State | undefined;
  /** The state to record, but for a new migration's name. */
  after: State;
  differences: Difference[];
  caveats: Caveat[];
  losses: string[];
  migrations: Migrations;
  modelFiles: ModelFiles;
  renamings: string[];
}

/** Each is remembered from the last run when it is not given. */
export interface Choices {
  style?: StyleName;
  enforceKeys?: boolean;
}

function renamingsOf(before: readonly ModelNames[], after: readonly ModelNames[]): string[] {
  const earlier = new Map(before.map(({ table, relations }) => [table, relations]));
  return after.flatMap(({ table, className, relations }) =>
    Object.entries(relations).flatMap(([id, name]) => {
      const old = earlier.get(table)?.[id] ?? name;
      return old === name ? [] : `The relation ${className}.${old} is now ${name}, since its name is taken`;
    }),
  );
}

export async function planFreeze(storage: Storage, out: string, choices: Choices): Promise<Plan> {
  const folder = new Folder(out);
  const before = await readState(folder);
  const migrations = await Migrations.read(folder, before?.migrations ?? []);
  const enforceKeys = choices.enforceKeys ?? before?.enforceKeys ?? false;
  const { caveats, losses, ...live } = await readSchema(storage, enforceKeys);
  const { differences, tables } = compare(
    before?.tables ?? [],
    live.tables,
    before?.enforceKeys === true && !enforceKeys,
  );

  const styleName = choices.style ?? before?.style ?? 'flex';
  const style = loadStyle(styleName);
  const models = planModels(tables, before?.models ?? [], style.isInherited);
  const sources = new Map(models.map((it) => [`models/${fileStemOf(it.className)}.ts`, modelSource(it, style)]));
  sources.set('models/index.ts', indexSource(models));
  const modelFiles = await planModelFiles(folder, sources, before?.files ?? {});

  const names = models.map(namesOf);
  const after = {
    style: styleName,
    enforceKeys,
    migrations: migrations.generated,
    files: modelFiles.digests,
    models: names,
    tables,
  };
  const renamings = renamingsOf(before?.models ?? [], names);
  return { folder, before, after, differences, caveats, losses, migrations, modelFiles, renamings };
}
