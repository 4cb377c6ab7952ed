export { run } from './run';
export type { Surroundings } from './terminal';
