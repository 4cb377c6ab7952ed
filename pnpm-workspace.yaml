packages:
  - packages/*
  - tooling/*
  - '!tooling/release'
  - examples

onlyBuiltDependencies:
  - better-sqlite3
  - sqlite3

ignoredBuiltDependencies:
  - '@parcel/watcher'
  - esbuild
  - unrs-resolver

# An optional peer must be asked for by name, so that tests see what users see.
autoInstallPeers: false

# .npmrc silences npm's banner; pnpm should still speak.
loglevel: info
