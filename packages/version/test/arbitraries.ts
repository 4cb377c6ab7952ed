import fc from 'fast-check';
import { Version } from '../src';

// Few distinct values, so that ties and near-ties are common.
const number = fc.constantFrom(undefined, 0, 1, 10);
const piece = fc.constantFrom('dev', 'a', 'Alpha', 'b', 'RC', 'rc', 'p', 'patch', 'pre', 'x', '0', '00', '1', '10');
const extra = fc
  .tuple(fc.array(piece, { maxLength: 3 }), fc.constantFrom('', '.', '-', '_', ' '))
  .map(([pieces, separator]) => pieces.join(separator));

export const undated = fc
  .record({ major: fc.constantFrom(undefined, 0, 1), minor: number, release: number, extra, revision: number })
  .map((components) => new Version(components));

export const version = fc
  .tuple(undated, number, fc.constantFrom(undefined, 'sam'))
  .map(([base, date, editor]) => new Version({ ...base.toJSON(), date, editor }));
