# A workspace of its own, so that `npm start` and `npm test` do not install these tools.
packages:
  - .

ignoreScripts: true
loglevel: info
