export const MAX_RECORD_BYTES = 8 * 1024 * 1024;
export const MAX_COLUMNS = 1000;
export const MAX_NESTING = 30;
export const MAX_TABLES = 1000;

export const RECORD_TOO_LARGE = `the record is over the limit of ${MAX_RECORD_BYTES / 1024 / 1024} MiB.`;
export const TOO_MANY_COLUMNS = `there are more than ${MAX_COLUMNS} columns, which is the limit.`;
