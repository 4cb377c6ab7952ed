/* eslint-disable @typescript-eslint/no-require-imports -- only the command that was typed is loaded */
import type { Command } from 'commander';
import type { Terminal } from '../terminal';

export interface CommandModule {
  /** Gives the command its arguments, options and action. */
  define(command: Command, terminal: Terminal): void;
}

export const COMMANDS: readonly { name: string; summary: string; load: () => CommandModule }[] = [
  { name: 'import', summary: 'Store CSV and JSON files as tables', load: () => require('./import') as CommandModule },
  { name: 'query', summary: 'Run SQL and print the result', load: () => require('./query') as CommandModule },
  { name: 'export', summary: 'Print a table as JSON or CSV', load: () => require('./export') as CommandModule },
  { name: 'schema', summary: 'Show tables, columns and relations', load: () => require('./schema') as CommandModule },
  { name: 'freeze', summary: 'Write a migration and typed models', load: () => require('./freeze') as CommandModule },
  { name: 'media', summary: 'Add, manage and verify files', load: () => require('./media') as CommandModule },
  { name: 'cache', summary: 'Inspect, prune or clear a cache', load: () => require('./cache') as CommandModule },
];
