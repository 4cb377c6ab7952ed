// Property tests repeat exactly; set MEDUSA_TEST_SEED to explore other inputs.
require('fast-check').configureGlobal({ seed: Number(process.env.MEDUSA_TEST_SEED ?? 20_260_101) });
