import { expect, test } from 'vitest';
import { printedWithManners as printed } from '../support/shared-builds.js';

test('the callbacks of an asynchronous call run in the context that started it', async () => {
  const seen = await printed(`
    const storage = new (require('node:async_hooks').AsyncLocalStorage)(), seen = [];
    const call = () => m.round_upAsync(3, false, { f: () => (seen.push(storage.getStore() ?? 'none'), 3) });
    const calls = [storage.run('first', call), storage.run('second', call), call()];
    storage.run('waiting', () => m.refill(1));
    Promise.all([...calls, storage.run('last', call)]).then(() => print(...seen));`);
  expect(seen).toEqual(['first', 'second', 'none', 'last']);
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
