import type { Save } from '../record/save';
import type { Validator } from '../validation/validator';

/** What few models need. It is made on first use, so a record that is only read never has one. */
export class State {
  scenario: string | undefined;
  errors: Map<string, string[]> | undefined;
  /** This model's own list, once it has been asked for. */
  validators: Validator[] | undefined;
  /** Set once the class's behaviours are attached. */
  behaviorNames: Set<string> | undefined;
  /** The save that is under way. */
  save: Save | undefined;
  /** True while `afterSave` runs for an insert. */
  isBeingInserted = false;
}

const states = new WeakMap<object, State>();

export const peekState = (model: object): State | undefined => states.get(model);

export function stateOf(model: object): State {
  let state = states.get(model);
  if (!state) states.set(model, (state = new State()));
  return state;
}
