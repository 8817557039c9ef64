// A package shares its process with JavaScript, and has to leave that as it found it.
import { expect, test } from 'vitest';
import { script, wrap } from './helpers.js';

const { dir } = await wrap('host/manners.f90');

/** Each in a process of its own, since a failure would spoil this one. */
const printed = async (code) =>
  JSON.parse((await script(dir, `const print = (...all) => console.log(JSON.stringify(all)); ${code}`)).stdout);

// The nearest double to a third is below it.
const [THIRD, THIRD_UP] = [1 / 3, 1 / 3 + 2 ** -54];

test("Fortran's rounding mode is its own, and ends with the call", async () => {
  const seen = await printed(`
    const three = Float64Array.of(3), seen = [];
    const look = () => (seen.push(1 / three[0]), 3);
    const results = [m.round_up(3, false, { f: look })];
    look();
    try { m.round_up(3, true) } catch { look() }
    m.round_upAsync(3, false, { f: look }).then(async (result) => print([...results, result], seen, await m.thirdAsync(1)));`);
  const up = { before: THIRD_UP, after: THIRD_UP };
  expect(seen).toEqual([[up, up], [THIRD, THIRD, THIRD, THIRD], THIRD]);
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

test('the callbacks of an asynchronous call run in the context that started it', async () => {
  const seen = await printed(`
    const storage = new (require('node:async_hooks').AsyncLocalStorage)(), seen = [];
    const call = () => m.round_upAsync(3, false, { f: () => (seen.push(storage.getStore() ?? 'none'), 3) });
    const calls = [storage.run('first', call), storage.run('second', call), call()];
    storage.run('waiting', () => m.refill(1));
    Promise.all([...calls, storage.run('last', call)]).then(() => print(...seen));`);
  expect(seen).toEqual(['first', 'second', 'none', 'last']);
});

test("a view is never left over freed memory when JavaScript's stack is full", async () => {
  // At some depth there is room to call Fortran, and none to detach the view.
  const [attempts, stale] = await printed(`
    let [attempts, stale] = [0, 0];
    for (let room = 0; room < 60; room++) {
      m.refill(100);
      const view = m.manners.store;
      let left = room;
      const dive = () => {
        try { dive() } catch (error) {
          if (left-- > 0) throw error;
          try { m.refill(100) } catch { attempts++ }
        }
      };
      dive();
      m.refill(100);
      if (view.length > 0) stale++;
    }
    print(attempts, stale);`);
  expect(attempts).toBeGreaterThan(0);
  expect(stale).toBe(0);
});

test.skipIf(process.env.LD_PRELOAD)('an asynchronous call that can get no thread rejects', async () => {
  const seen = await printed(`
    m.set_thread_stack(2n ** 60n);
    Promise.allSettled([m.thirdAsync(6), m.refillAsync(1)]).then(async (refused) => {
      m.set_thread_stack(2n ** 23n);
      print(...refused.map(({ reason }) => reason.message), m.third(6), await m.thirdAsync(9));
    });`);
  expect(seen).toEqual(['third: no thread can be started for it', 'refill: no thread can be started for it', 2, 3]);
});
