export { createDatabase, describeEachDatabase, TARGETS, type Target, type TestDatabase } from './databases';
export { temporaryFolder } from './folders';
export { describeWithSmallDisk, type SmallDisk } from './full-disk';
export { runScript, startScript, type ScriptOptions, type ScriptResult } from './processes';
export { startS3, type TestS3 } from './s3';
export { describeWithServer, SERVERS } from './servers';
export { typeErrors } from './type-errors';
