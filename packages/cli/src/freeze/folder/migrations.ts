import type { Folder } from './files';

const GENERATED = /^\d{14}_freeze\.cjs$/;
const STAMP = /^\d{14}(?!\d)/;

/** The folder's migrations, held against those that freeze remembers writing. */
export class Migrations {
  private constructor(
    private readonly folder: Folder,
    private readonly present: readonly string[],
    private readonly recorded: readonly string[],
  ) {}

  static async read(folder: Folder, recorded: readonly string[]): Promise<Migrations> {
    return new Migrations(folder, await folder.list('migrations'), recorded);
  }

  get generated(): string[] {
    return this.present.filter((name) => GENERATED.test(name));
  }

  /** Migrations that a person has added since the last generated one. */
  get laterByHand(): string[] {
    const last = this.generated.at(-1) ?? '';
    return this.present.filter((name) => name > last && /\.[cm]?[jt]s$/.test(name));
  }

  /** Reasons to doubt that the migrations build the frozen schema. */
  get problems(): string[] {
    const locate = (name: string): string => this.folder.locate(`migrations/${name}`);
    return [
      ...this.recorded.filter((name) => !this.present.includes(name)).map((name) => `${locate(name)} is missing`),
      ...this.generated
        .filter((name) => !this.recorded.includes(name))
        .map((name) => `${locate(name)} is not recorded in freeze.json`),
    ];
  }

  /** knex runs migrations in the order of their names, so this follows the others whatever the clock says. */
  nextName(now: Date): string {
    const stamps = [...this.present, ...this.recorded].map((name) => Number(STAMP.exec(name)?.[0] ?? 0) + 1);
    const clock = Number(now.toISOString().replace(/\D/g, '').slice(0, 14));
    return `${Math.max(clock, ...stamps)}_freeze.cjs`;
  }
}
