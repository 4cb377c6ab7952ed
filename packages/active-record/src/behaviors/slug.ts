import type { ComponentEvent } from '@medusa/core-object';
import { count, exists, isNew, isSameValue, typeOf, wasLeftOut } from '@medusa/flex-model/engine';
import { db } from '@medusa/storage';
import type { ActiveRecord } from '../active-record';
import { peekState } from '../model/state';
import { readValue } from '../model/values';
import type { Save } from '../record/save';
import { knownTable, storeFor } from '../record/stores';
import { isEmpty, splitNames, textOf, type Names } from '../validation/validator';
import { columnFor } from './columns';
import { RecordBehavior, type BehaviorConfig } from './record-behavior';

export interface SlugOptions {
  /** The attributes that it is made from: `title` unless given. */
  source?: Names;
  /** `slug` unless given. */
  attribute?: string;
  /** Adds `-2`, `-3` and so on to one that is taken, unless this is `false`. */
  unique?: boolean;
  /** `true` makes a new one when the source changes, which breaks links to the old one. */
  update?: boolean;
}

const MAX_LENGTH = 200;

/** Latin letters lose their accents. Other scripts stay as they are. */
export function slugify(text: string): string {
  const plain = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-z])\p{M}+|['’]/gu, '');
  return (plain.normalize('NFC').match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []).join('-');
}

const cut = (slug: string, length: number): string => [...slug].slice(0, length).join('').replace(/-$/, '');

class Slug extends RecordBehavior {
  source: Names = 'title';
  attribute = 'slug';
  unique = true;
  update = false;
  /** What a `validate()` outside any save made, which the save makes afresh. */
  #provisional: string | undefined;

  /** So that rules on the slug see it. */
  override async beforeValidate({ sender: record }: ComponentEvent<ActiveRecord>): Promise<void> {
    const save = peekState(record)?.save;
    if (!this.#isWanted(record, save)) {
      // The other records of a batch must not be given a slug that this one brings.
      const given = textOf(record.getAttribute(this.attribute));
      if (given !== undefined) this.#claim(record, save, given);
      return;
    }
    const slug = await this.#make(record, save);
    if (!save) record.setAttribute(this.attribute, (this.#provisional = slug));
    else if (this.unique) save.generate(record, this.attribute, slug);
    else save.assign(record, this.attribute, slug);
  }

  override beforeSave(event: ComponentEvent<ActiveRecord>): Promise<void> {
    return this.beforeValidate(event);
  }

  #isWanted(record: ActiveRecord, save: Save | undefined): boolean {
    const { attribute } = this;
    if (save?.wasGenerated(record, attribute) || wasLeftOut(record, attribute)) return false;
    const [slug, stored] = [record.getAttribute(attribute), record.getOldAttribute(attribute)];
    const isMissing = isEmpty(slug) || (slug === this.#provisional && slug !== stored);
    if (!isMissing && (!this.update || isNew(record) || slug !== stored)) return false;
    const sources = splitNames(this.source);
    if (sources.some((name) => wasLeftOut(record, name))) return false;
    const isWritten = (name: string) => save?.only?.includes(name) ?? true;
    const hasChanged = (name: string) => !isSameValue(record.getOldAttribute(name), record.getAttribute(name));
    return isMissing || sources.filter(isWritten).some(hasChanged);
  }

  /** `false` when another record of the save has the slug. */
  #claim(record: ActiveRecord, save: Save | undefined, slug: string): boolean {
    return save?.claim(`slug ${typeOf(record).table} ${this.attribute} ${slug}`, record) !== false;
  }

  async #make(record: ActiveRecord, save: Save | undefined): Promise<string> {
    const [store, type, key] = [storeFor(record), typeOf(record), db.key(this.attribute)];
    const { length = MAX_LENGTH } = columnFor('slug', knownTable(record)!, [this.attribute]);
    const room = Math.min(length, MAX_LENGTH);
    const text = splitNames(this.source).map((name) => textOf(readValue(record, name)) ?? '');
    const base = cut(slugify(text.join(' ').slice(0, 10 * MAX_LENGTH)) || slugify(type.table), room);
    const stored = textOf(record.getOldAttribute(this.attribute));
    const isFree = async (slug: string) =>
      this.#claim(record, save, slug) &&
      (slug === stored || !(await exists(store, type, [{ where: db.eq(key, slug), resetScope: true }])));
    if (!this.unique || (await isFree(base))) return base;

    const numbered = (number: number) => `${cut(base, room - `-${number}`.length)}-${number}`;
    // A new number would break links for nothing.
    if (stored === numbered(Number(stored?.split('-').at(-1))) && (await isFree(stored))) return stored;
    const isNumbered = db.or(...[...'123456789'].map((digit) => db.like(key, `${base}-${digit}%`)));
    for (let number = 2 + (await count(store, type, [{ where: isNumbered, resetScope: true }])); ; number++) {
      if (await isFree(numbered(number))) return numbered(number);
    }
  }
}

/** Gives a record that has no slug one for its URL, such as `hello-world`. */
export const slug = (options?: SlugOptions): BehaviorConfig => ({ ...options, class: Slug });
