// One contender's asynchronous calls, in a process of their own. Prints nanoseconds, as JSON.
// Usage: node node-async.mjs FOLDER fbind|koffi
import assert from 'node:assert/strict';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { bindingOf } from './bindings.mjs';

const [folder, contender] = process.argv.slice(2);
const { nothingAsync, harmonicAsync } = bindingOf(contender, folder);

const EULER_GAMMA = 0.5772156649015329;
const BATCH = 500;

async function best(rounds, work) {
  let least = Number.POSITIVE_INFINITY;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    least = Math.min(least, performance.now() - start);
  }
  return least * 1e6;
}

const results = {};
results.empty =
  (await best(30, async () => {
    for (let i = 0; i < BATCH; i++) await nothingAsync();
  })) / BATCH;

if (harmonicAsync) {
  const terms = Math.round((1e7 * 200e6) / (await best(5, () => harmonicAsync(1e7))));
  const long = async () => assert(Math.abs((await harmonicAsync(terms)) - Math.log(terms) - EULER_GAMMA) < 1e-6);
  results.one = await best(3, long);
  results.two = await best(3, () => Promise.all([long(), long()]));

  const delay = monitorEventLoopDelay({ resolution: 1 });
  delay.enable();
  await long();
  delay.disable();
  results.delay = delay.max;
}

console.log(JSON.stringify(results));
