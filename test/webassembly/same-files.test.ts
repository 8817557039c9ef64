// The quick part of `npm run test:wasm`. Each test file has a process of its own, so no other sees the variable.
process.env.FBIND_TEST_TARGET = 'wasm';

await import('../calls/values.test.js');
await import('../callbacks/callbacks.test.js');
await import('../module-data/variables.test.js');
await import('../derived-types/classes.test.js');
