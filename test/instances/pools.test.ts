import { expect, test } from 'vitest';
import { nativeTest } from '../support/helpers.js';
import { isRunning } from '../support/processes.js';
import { api, pool, textOf } from './lake.js';

test('tasks start in order, each with fresh state and its own files, input and output', async () => {
  const [shared, started] = [pool({ size: 2, files: { base: '100' }, stdin: '7', stderr: 'ignore' }), []];
  const run = async (k) => {
    let printed = '';
    const options = {
      files: { own: String(k) },
      stdin: k % 2 ? String(k) : undefined,
      stdout: (text) => (printed += text),
    };
    const sum = await shared.run(async ({ exports: m, readFile }) => {
      started.push(k);
      await Promise.all([m.log_number(k), m.say(`task ${k}`, 1)]);
      expect([await m.record(k), Number(textOf(await readFile('fort.8')))]).toEqual([1, k]);
      return (await m.read_file('base')) + (await m.read_file('own')) + (await m.read_number(5));
    }, options);
    return [sum, printed.trim()];
  };
  expect(await Promise.all([0, 1, 2, 3].map(run))).toEqual([107, 102, 109, 106].map((sum, k) => [sum, `task ${k}`]));
  expect(started.slice(0, 2).sort()).toEqual([0, 1]);
});

test('with reuse the state stays, and a lost instance is replaced and set up again', async () => {
  const shared = pool({ size: 1, reuse: true, setup: ({ exports }) => exports.record(0) });
  const step = () => shared.run(({ exports }) => exports.record(1));
  const made = await shared.run(({ exports }) => new exports.gate());
  expect([await step(), await step()]).toEqual([2, 3]);
  await expect(made.drain(1)).rejects.toMatchObject({ code: 'CLOSED' });
  await expect(shared.run(({ exports }) => exports.spin(), { timeout: 20 })).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect(await step()).toBe(2);
  // A call that its task left running cannot be let into the next.
  await shared.run(({ exports }) => void exports.spin().catch(() => {}));
  expect(await step()).toBe(2);
  expect(await shared.run(async ({ exports, reset }) => reset().then(() => exports.record(1)))).toBe(2);
});

nativeTest('a spare that was killed while it waited costs no task', async () => {
  let spare = 0;
  const shared = pool({ size: 1, setup: async ({ exports }) => (spare = await exports.pid()) });
  await expect.poll(() => spare, { timeout: 60_000 }).toBeGreaterThan(0);
  process.kill(spare, 'SIGKILL');
  expect(await shared.run(({ exports }) => exports.square(3))).toBe(9);
});

test('an abort frees its place, waiting or running, and a full queue refuses', async () => {
  const shared = pool({ size: 1, maxQueue: 1 });
  const [running, waiting] = [new AbortController(), new AbortController()];
  let started = () => {};
  const hasStarted = new Promise((resolve) => (started = resolve));
  const first = shared.run(({ exports }) => started() ?? exports.spin(), { abortSignal: running.signal });
  const second = shared.run(() => 2, { abortSignal: waiting.signal });
  await expect(shared.run(() => 3)).rejects.toMatchObject({ code: 'BUSY' });
  waiting.abort('waiting');
  await expect(second).rejects.toBe('waiting');
  const fourth = shared.run(({ exports }) => exports.square(2));
  await hasStarted;
  running.abort('running');
  await expect(first).rejects.toBe('running');
  expect(await fourth).toBe(4);
});

nativeTest('close waits for the tasks, and leaves no process', async () => {
  const shared = api.createPool({ size: 1 });
  const tasks = [1, 2].map(() => shared.run(({ exports }) => exports.pid()));
  await shared.close();
  expect((await Promise.all(tasks)).filter(isRunning)).toEqual([]);
  await expect(shared.run(() => 1)).rejects.toMatchObject({ code: 'CLOSED' });
});

test('a setup that fails rejects the tasks', async () => {
  const shared = pool({ size: 1, setup: ({ exports }) => exports.read_file('missing') });
  await expect(shared.run(() => 1)).rejects.toMatchObject({ code: 'IO' });
});

test('bad options are refused', async () => {
  expect(() => api.createPool({ size: 0 })).toThrow('size must be a whole number, at least 1');
  expect(() => api.createPool({ maxQueue: 0.5 })).toThrow(RangeError);
  expect(() => api.createPool({ setup: 1 })).toThrow('setup must be a function');
  const shared = pool({ size: 1 });
  await expect(shared.run(1)).rejects.toThrow('the task must be a function');
  await expect(shared.run(() => 1, { cwd: '.' })).rejects.toThrow("no option 'cwd'");
});
