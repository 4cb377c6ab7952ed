module.exports = {
  testEnvironment: 'node',
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/dist/'],
  // Tests are only transpiled: `tsc` checks the source, and type tests run the compiler themselves.
  transform: {
    '\\.ts$': [require.resolve('ts-jest'), { tsconfig: require.resolve('./tsconfig.json') }],
  },
  setupFiles: [require.resolve('./seed-properties.js')],
  testTimeout: 120_000,
};
