import { ModelDefinitionError } from '@medusa/flex-model';
import { FACE, type Face } from '@medusa/flex-model/engine';
import { readOptions } from './model/construction';
import { ValidatedModel } from './model/validated-model';
import { markAsBase } from './model/values';

function refuse(): never {
  throw new ModelDefinitionError('A FormModel has no table. Extend ActiveRecord to store a model.');
}

/** Rules, scenarios, labels and behaviours, with no table. */
export class FormModel extends ValidatedModel {
  /** @internal */
  static readonly [FACE]: Face = {
    wayOut: '',
    stores: () => true,
    defaultTable: () => undefined,
    defaultStore: refuse,
    construct: refuse,
    build: refuse,
    readRelation: refuse,
    loadCall: refuse,
    beforeSave: refuse,
    afterSave: refuse,
    beforeDelete: refuse,
    afterDelete: refuse,
  };

  static {
    markAsBase(this);
  }

  /** Takes the scenario's name, or `{ scenario }`. */
  constructor(options?: { scenario?: string | undefined } | string) {
    super();
    const { scenario } = readOptions(new.target.name, options ?? {}, ['scenario']);
    if (scenario !== undefined) this.setScenario(scenario);
    this.finishConstruction(true);
  }
}
