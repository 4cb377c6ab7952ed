#!/usr/bin/env node
const { spawnSync } = require('node:child_process');

// Jest lets code under test `import()` an ES module only behind this flag.
const flags = ['--experimental-vm-modules', '--disable-warning=ExperimentalWarning'];
const jest = [require.resolve('jest/bin/jest'), '--runInBand', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, [...flags, ...jest], { stdio: 'inherit' }).status ?? 1;
