// Counts bytes, not time: the young generation is made so large that nothing is collected during a count.
import { expect, test } from 'vitest';
import { run } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

const { dir } = await wrapShared('values/shapes.f90', '--pool-results');

const SETUP = `
  const m = require(${JSON.stringify(dir)}), { NDArray, shapes } = m;
  const ramp = (n, Type = Float64Array) => Type.from({ length: n }, (_, i) => i + 1);
  const [tiny, long, k, w] = [ramp(4), ramp(100), ramp(20, Int32Array), ramp(20, Float32Array)];
  const [matrix, block] = [new NDArray(ramp(16), [4, 4]), new NDArray(ramp(24), [2, 3, 4])];
  const strided = new NDArray(ramp(32), [16], [2]), foreign = { data: ramp(16), shape: [4, 4], stride: [4, 1] };
  const pairs = new NDArray(ramp(16), [8], undefined, 0, 'complex128'), z = { re: 1.5, im: 2.5 };
  const [object, buffer, more, list] = [new m.tally(), new Float64Array(100), { more: 4 }, [1, 2, 3]];
  const [into, step] = [{ k: new Int16Array(50) }, (x, y) => { y[0] += x[0]; }];`;

/** Each call, and what it gives. */
const CALLS = {
  'm.of_scalars(1, 2.5, z, true, 10)': 16,
  'm.of_option(1)': 1,
  'm.of_option(1, more)': 5,
  "m.of_text('hello world')": 11,
  'm.of_vector(tiny)': 10,
  'm.of_vector(long)': 5050,
  'm.of_vector(strided)': 256,
  'm.of_kinds(k, w)': (20 * 21 * 41) / 6,
  'm.of_complex(pairs)': 72,
  'm.of_matrix(matrix)': 28,
  'm.of_matrix(foreign)': 10,
  'm.of_block(block)': 20,
  "m.of_leading('T', 4, matrix, buffer)": 13,
  'm.first_only(50, into)[0]': 7,
  'm.twice(4)': 8,
  'm.measure(long)': 5050,
  'm.measure(matrix)': 28,
  'object.plus(3)': 5,
  'object.count': 2,
  'object.history.length': 12,
  'shapes.level': 3,
  'shapes.grid.length': 20,
};
const CALLBACKS = [3, 200].map((n) => [1, 101].map((times) => `m.of_callbacks(step, ${n}, ${times})`));
const OTHERS = ['m.of_vector(list)', 'm.ramp(8, 1)', 'new Float64Array(8)', ...CALLBACKS.flat()];

const COUNTING = `
  const used = () => require('node:v8').getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;
  for (let round = 0; round < 30; round++) for (const loop of Object.values(loops)) loop(1000);
  const counted = Object.entries(loops).map(([call, loop]) => {
    const bytes = [1, 2, 3].map(() => {
      gc({ type: 'minor' });
      const before = used();
      loop(5000);
      return (used() - before) / 5000;
    });
    return [call, { bytes: Math.min(...bytes), value: loop(1) }];
  });
  console.log(JSON.stringify(Object.fromEntries(counted)));`;

const loops = [...Object.keys(CALLS), ...OTHERS].map(
  (call) => `${JSON.stringify(call)}(count) { for (let i = 0; i < count; i++) kept[0] = ${call}; return kept[0]; }`,
);
const flags = ['--expose-gc', '--no-concurrent-recompilation', '--min-semi-space-size=32', '--max-semi-space-size=32'];
const program = `${SETUP} const kept = [null], loops = { ${loops.join(',\n')} }; ${COUNTING}`;
const counts = JSON.parse((await run(process.execPath, [...flags, '-e', program])).stdout);

/** Half of the smallest thing that V8 allocates. Counting takes a little too. */
const NOTHING = 8;

test.each(Object.entries(CALLS))('%s allocates nothing once it is warm', (call, value) => {
  expect(counts[call].value).toBe(value);
  expect(counts[call].bytes).toBeLessThan(NOTHING);
});

test('a new array is all that its call allocates', () => {
  expect(counts['new Float64Array(8)'].bytes).toBeGreaterThan(64);
  expect(counts['m.ramp(8, 1)'].bytes - counts['new Float64Array(8)'].bytes).toBeLessThan(NOTHING);
});

test.each(CALLBACKS)('a callback allocates nothing: %s beside %s', (once, often) => {
  expect(counts[often].value).toBe(101);
  expect((counts[often].bytes - counts[once].bytes) / 100).toBeLessThan(NOTHING);
});

test('the count does show a conversion', () => {
  expect(counts['m.of_vector(list)'].bytes).toBeGreaterThan(24);
});
