// A package shares its process with JavaScript, and has to leave that as it found it.
import { expect, test } from 'vitest';
import { script, wrap } from '../support/helpers.js';
import { printedWithManners as printed } from '../support/shared-builds.js';

// The nearest double to a third is below it.
const [THIRD, THIRD_UP] = [1 / 3, 1 / 3 + 2 ** -54];

test("Fortran's rounding mode is its own, and ends with the call", async () => {
  const seen = await printed(`
    const three = Float64Array.of(3), seen = [];
    const look = () => (seen.push(1 / three[0]), 3);
    const results = [m.round_up(3, false, { f: look })];
    look();
    m.round_up_indirectly();
    look();
    try { m.round_up(3, true) } catch { look() }
    m.round_upAsync(3, false, { f: look }).then(async (result) => print([...results, result], seen, await m.thirdAsync(1)));`);
  const up = { before: THIRD_UP, after: THIRD_UP };
  expect(seen).toEqual([[up, up], [THIRD, THIRD, THIRD, THIRD, THIRD], THIRD]);
});

test.runIf(process.arch === 'x64')('a trap that Fortran turns on halts Fortran alone', async () => {
  const seen = await printed(`
    const zero = Float64Array.of(0), seen = [m.trap_division((x) => (1 / x > 0 ? 4 : -4)), String(1 / zero[0])];
    try { m.trap_division((x) => x) } catch (error) { seen.push(error.code) }
    print(...seen, String(1 / zero[0]));`);
  expect(seen).toEqual([0.25, 'Infinity', 'RUNTIME', 'Infinity']);
});

test('a library that flushes small numbers to zero as it loads does not do so for JavaScript', async () => {
  const fast = await wrap('build/cube.f90', '--ldflags=-ffast-math');
  expect((await script(fast.dir, 'console.log(String(Float64Array.of(2 ** -1022)[0] / 4 > 0))')).stdout).toBe('true\n');
});
