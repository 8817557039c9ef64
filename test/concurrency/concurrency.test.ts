import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { collect, script, wrap } from '../support/helpers.js';

const { m, dir } = await wrap('concurrency/work.f90');
const { work } = m;
const load = `const m = require(${JSON.stringify(dir)});`;
const worker = (code, workerData?) =>
  new Worker(`${load} const { parentPort, workerData } = require('node:worker_threads'); ${code}`, {
    eval: true,
    workerData,
  });
const sharedFlags = (count) => new Int32Array(new SharedArrayBuffer(4 * count));

test('calls take turns in order, across workers too', async () => {
  work.counter = 0;
  expect(await Promise.all([1, 2, 3].map(() => m.count_slowlyAsync(2000)))).toEqual([1, 2, 3]);
  const workers = [1, 2].map(() => worker('for (let i = 0; i < 50; i++) m.count_slowly(100)'));
  const ended = Promise.all(workers.map((each) => once(each, 'exit')));
  for (let i = 0; i < 50; i++) await m.count_slowlyAsync(100);
  await ended;
  expect([work.counter, work.most]).toEqual([153, 1]);
});

test('a fixed array that was read before is read after the calls ahead, of this thread or another', async () => {
  const { stdout } = await script(
    dir,
    `const { Worker } = require('node:worker_threads');
    const started = new Int32Array(new SharedArrayBuffer(4)), seen = [m.work.ledger[0], m.work.ledger[0]];
    m.post_slowlyAsync(new Int32Array(1), 1).then(() => {
      new Worker(${JSON.stringify(`${load} m.post_slowly(require('node:worker_threads').workerData, 2)`)}, {
        eval: true,
        workerData: started,
      });
      while (Atomics.load(started, 0) === 0);
      console.log(JSON.stringify([...seen, m.work.ledger[0]]));
    });
    seen.push(m.work.ledger[0]);`,
  );
  expect(JSON.parse(stdout)).toEqual([0, 0, 1, 2]);
});

test('threadsafe calls overlap', async () => {
  const flags = sharedFlags(2);
  expect(await Promise.all([m.meetAsync(flags, 1), m.meetAsync(flags, 2)])).toEqual([true, true]);
});

test('a long call holds up neither pure calls nor the file system', async () => {
  const flag = sharedFlags(1);
  const long = Array.from({ length: 8 }, () => m.wait_forAsync(flag));
  expect([m.cube(2), await m.cubeAsync(3), (await readFile(`${dir}/package.json`)).length > 0]).toEqual([8, 27, true]);
  flag[0] = 1;
  await Promise.all(long);
});

test('callbacks, synchronous calls and property reads mix', async () => {
  const inner = [];
  const outer = m.sum_toAsync((x) => {
    inner.push(m.sum_toAsync((y) => y, 2));
    return m.sum_to((y) => x * y, 2) + work.inside;
  }, 3);
  expect(m.sum_to((x) => x, 3)).toBe(6);
  expect([await outer, await Promise.all(inner)]).toEqual([18, [3, 3, 3]]);
});

test('errors reject', async () => {
  const mine = new Error('mine');
  await expect(m.sum_toAsync((x) => x, -1)).rejects.toMatchObject({ code: 'ERROR_STOP', procedure: 'sum_to' });
  await expect(
    m.sum_toAsync(() => {
      throw mine;
    }, 1),
  ).rejects.toBe(mine);
  await expect(m.cubeAsync('1')).rejects.toThrow(TypeError);
});

test('a signal rejects a call that waits, without running it', async () => {
  const [flag, controller, before] = [sharedFlags(1), new AbortController(), work.counter];
  const long = m.wait_forAsync(flag);
  const waiting = m.count_slowlyAsync(0, { abortSignal: controller.signal });
  controller.abort('enough');
  await expect(waiting).rejects.toMatchObject({ name: 'AbortError', cause: 'enough' });
  await expect(m.cubeAsync(1, { abortSignal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  flag[0] = 1;
  await long;
  expect(work.counter).toBe(before);
});

describe('memory under a running call', () => {
  test('an object is freed only afterwards', async () => {
    const [account, before] = [new m.account(), work.closed];
    const deposits = [account.depositAsync(1), account.depositAsync(2), new m.account().depositAsync(3)];
    account.dispose();
    await collect();
    expect(await Promise.all(deposits)).toEqual([1, 2, 1]);
    await collect();
    expect(work.closed - before).toBe(2);
  });

  test('a buffer cannot be transferred away', async () => {
    const x = new Float64Array(100_000).fill(1);
    const doubling = m.double_slowlyAsync(x, 20_000);
    try {
      structuredClone(x, { transfer: [x.buffer] });
    } catch (error) {
      expect(error.name).toBe('DataCloneError');
    }
    await collect();
    await doubling;
    expect(x[99_999]).toBe(2);
  });

  test('a buffer can shrink', async () => {
    const buffer = new ArrayBuffer(800_000, { maxByteLength: 800_000 });
    const x = new Float64Array(buffer).fill(1);
    const doubling = m.double_slowlyAsync(x, 20_000);
    buffer.resize(8);
    await doubling;
    expect([...x]).toEqual([2]);
  });

  test('a call whose argument an earlier one freed is refused', async () => {
    work.store = new Float64Array(1000);
    const { store } = work;
    const dropping = m.drop_slowlyAsync();
    await expect(m.double_slowlyAsync(store, 0)).rejects.toThrow(/freed while the call waited/);
    await dropping;
    expect(store.length).toBe(0);
  });
});

test.each([
  'm.sum_to((x) => (parentPort.postMessage(0), x), 2e9)',
  'm.sum_toAsync((x) => (parentPort.postMessage(0), x), 2e9); m.cubeAsync(1)',
  'm.double_slowlyAsync(new Float64Array(1e6), 2e5); m.count_slowlyAsync(0); parentPort.postMessage(0)',
])('a worker can be terminated inside %s', async (code) => {
  const busy = worker(code);
  await once(busy, 'message');
  await busy.terminate();
  expect(m.sum_to((x) => x, 3)).toBe(6);
});

test('the process waits for a pending call, and then exits', async () => {
  expect((await script(dir, 'm.count_slowlyAsync(100000).then(console.log)')).stdout).toBe('1\n');
});

test.each([
  ['ends a program inside a call', "console.log('in'); m.wait_for(new Int32Array(1))", [null, 'SIGINT']],
  [
    'can abort an asynchronous call',
    `const c = new AbortController(); process.on('SIGINT', () => c.abort()); console.log('in');
     m.sum_toAsync((x) => x, 2e9, { abortSignal: c.signal }).catch(() => { process.exitCode = 7 })`,
    [7, null],
  ],
])('Ctrl+C %s', async (_, code, ending) => {
  const child = spawn(process.execPath, ['-e', load + code]);
  await once(child.stdout, 'data');
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual(ending);
});

test('10,000 mixed calls from two workers all end rightly', async () => {
  const stress = `
    let seed = workerData;
    const random = (n) => (seed = (seed * 48271) % 2147483647) % n;
    const failure = (promise) => promise.then(() => 'none', (error) => error.code);
    const steps = [
      async (n) => m.sum_to((x) => x, n) === (n * (n + 1)) / 2,
      async (n) => (await m.sum_toAsync((x) => m.cube(x), n)) === ((n * (n + 1)) / 2) ** 2,
      async (n) => (await m.cubeAsync(n)) === n ** 3 && m.work.inside === 0,
      async () => (await failure(m.sum_toAsync((x) => x, -1))) === 'ERROR_STOP',
      async () => (await failure((async () => m.sum_to(() => m.sum_to((x) => x, -1), 1))())) === 'ERROR_STOP',
      async (n) => {
        const controller = new AbortController();
        const call = m.sum_toAsync((x) => (x > n && controller.abort(), x), 1e9, { abortSignal: controller.signal });
        if (n % 2) controller.abort();
        return (await failure(call)) === 'ABORT_ERR';
      },
      async (n) => {
        const x = Array(20).fill(n);
        await m.double_slowlyAsync(x, 0);
        return x.every((v) => v === 2 * n) && m.count_slowly(0) > 0;
      },
    ];
    (async () => {
      let right = 0;
      for (let batch = 0; batch < 500; batch++) {
        const results = await Promise.all(Array.from({ length: 10 }, () => steps[random(steps.length)](random(5))));
        right += results.filter(Boolean).length;
      }
      parentPort.postMessage(right);
    })()`;
  const answers = await Promise.all([1, 2].map((seed) => once(worker(stress, seed), 'message')));
  expect([...answers.flat(), work.most]).toEqual([5000, 5000, 1]);
});

test('OpenMP', async () => {
  const teams = (await wrap('concurrency/teams.f90', '--openmp')).m;
  expect([teams.parallel_sum((x) => x, 4, 1), teams.large_local(), await teams.large_localAsync()]).toEqual([
    10, 8e6, 8e6,
  ]);
  expect(() => teams.parallel_sum((x) => x, 100, 3)).toThrow(/thread of OpenMP's/);
  await expect(teams.parallel_sumAsync((x) => x, 100, 3)).rejects.toThrow(/thread of OpenMP's/);
  expect(teams.parallel_sum((x) => x, 4, 1)).toBe(10);

  // A team cannot be left, so Fortran goes on to the end, with no more callbacks.
  const seen = [];
  const untilTwo = (x) => {
    seen.push(x);
    if (x === 2) throw new Error('two');
    return x;
  };
  expect(() => teams.leader_sum(untilTwo, 5)).toThrow('two');
  expect([seen, teams.leader_sum((x) => x, 5)]).toEqual([[1, 2], 15]);
});
