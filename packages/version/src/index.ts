export type { VersionComponents } from './components';
export { InvalidRangeError, InvalidVersionError } from './errors';
export { Version, type VersionLike } from './version';
