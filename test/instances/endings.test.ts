// However an instance ends, its calls say so, and nothing is left of it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isWasm, nativeTest, scratchFolder } from '../support/helpers.js';
import { isRunning } from '../support/processes.js';
import { dir, instance, textOf } from './lake.js';

const MEGABYTE = 2 ** 20;
const OF_PROCESSES = [
  ['scribble', [], { stderr: 'ignore' }, { code: 'CRASH', signal: 'SIGSEGV', procedure: 'scribble' }],
  ['fill_table', [], { memoryLimit: 16 * MEGABYTE }, { code: 'MEMORY' }],
];

test.each([
  ['spin', [], { timeout: 1500 }, { code: 'TIMEOUT', procedure: 'spin' }],
  ['flood', [], { timeout: 1500, stdout: () => {} }, { code: 'TIMEOUT' }],
  ['total', [() => new Promise(() => {}), 1], { timeout: 1500 }, { code: 'TIMEOUT', procedure: 'total' }],
  ['hoard', [10 * MEGABYTE], { memoryLimit: 64 * MEGABYTE }, { code: 'MEMORY', procedure: 'hoard' }],
  ...(isWasm ? [] : OF_PROCESSES),
])('%s loses the state, until a reset', async (name, values, options, expected) => {
  const own = await instance(options);
  const { record, pid } = own.exports;
  const [child] = await Promise.all([pid?.(), record(1)]);
  const [failed, waiting] = await Promise.allSettled([own.exports[name](...values), record(2)]);
  expect([failed.reason, waiting.reason]).toMatchObject([expected, { code: 'CLOSED' }]);
  if (!isWasm) expect(isRunning(child)).toBe(false);
  await expect(record(3)).rejects.toThrow('reset()');
  await own.reset();
  expect(await record(4)).toBe(1);
});

test("a memory limit counts what Fortran holds, and not what it once held or the caller's arrays", async () => {
  const { hoard, add, ones } = (await instance({ memoryLimit: 20 * MEGABYTE })).exports;
  const large = new Float64Array(3 * MEGABYTE);
  for (let i = 0; i < 4; i++) await Promise.all([hoard(2 * MEGABYTE), add(large, i)]);
  expect(large[0]).toBe(6);
  // Each of these is a megabyte that Fortran allocates and hands over.
  for (let i = 0; i < 8; i++) expect(await ones(MEGABYTE / 8)).toHaveLength(MEGABYTE / 8);
});

test('an abort takes a waiting call out, and ends a running one with the state', async () => {
  const { total, record, spin } = (await instance()).exports;
  const controller = new AbortController();
  const [, aborted] = await Promise.allSettled([
    total(() => controller.abort('no more') ?? 0, 1),
    record(1, { abortSignal: controller.signal }),
  ]);
  expect([aborted.reason, await record(2)]).toEqual(['no more', 1]);
  await expect(spin({ abortSignal: AbortSignal.timeout(20) })).rejects.toMatchObject({ name: 'TimeoutError' });
  await expect(record(3)).rejects.toMatchObject({ code: 'CLOSED' });
});

test('what a function for the output throws ends the call', async () => {
  const full = new Error('full');
  const stdout = () => {
    throw full;
  };
  await expect((await instance({ stdout })).exports.flood()).rejects.toBe(full);
});

nativeTest('a child that dies in the middle of a message rejects the call', async () => {
  const { pid, squares } = (await instance()).exports;
  const child = await pid();
  const result = squares(8 * MEGABYTE);
  // With this thread blocked, the child can write only the start of its answer.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
  process.kill(child, 'SIGKILL');
  await expect(result).rejects.toMatchObject({ code: 'CRASH', signal: 'SIGKILL' });
});

nativeTest('closing it ends a running call, and the commands that Fortran started', async () => {
  const cwd = scratchFolder();
  const own = await instance({ cwd });
  const other = await instance({ cwd });
  const call = own.exports.start_sleeper().catch((error) => error);
  const sleeperId = async () => Number(textOf(await other.readFile('sleeper.pid')));
  await expect.poll(sleeperId, { timeout: 60_000 }).toBeGreaterThan(0);
  const sleeper = await sleeperId();
  await own.close();
  expect(await call).toMatchObject({ code: 'CLOSED' });
  await expect.poll(() => isRunning(sleeper), { timeout: 60_000 }).toBe(false);
  await expect(own.reset()).rejects.toMatchObject({ code: 'CLOSED' });
});

nativeTest('one that cannot start says why', async () => {
  const copy = join(scratchFolder(), 'm');
  cpSync(dir, copy, { recursive: true, filter: (path) => !path.endsWith('.node') });
  const { createInstance, createPool } = createRequire(import.meta.url)(join(copy, 'instance.js'));
  for (const source of ['fortran', 'native']) rmSync(join(copy, source), { recursive: true });
  await expect(createInstance()).rejects.toThrow('has no binary');
  rmSync(join(copy, 'instance-process.js'));
  const pool = createPool({ size: 1, stderr: 'ignore' });
  await expect(pool.run(() => 1)).rejects.toMatchObject({ code: 'CRASH' });
  await pool.close();
});

nativeTest.each([
  ['is killed while Fortran spins', 'exports.spin(); setTimeout(() => process.kill(process.pid, "SIGKILL"), 100);'],
  ['exits while it is idle', ''],
])('none outlives a parent that %s, nor does its folder', async (_, ending) => {
  const temporary = scratchFolder();
  const code = `require(${JSON.stringify(join(dir, 'instance.js'))})
    .createInstance({ files: { 'a/b': '' }, stdout: 'ignore', stderr: 'ignore' })
    .then(async ({ exports }) => {
      console.log(await exports.pid(), require('node:fs').readdirSync(process.env.TMPDIR).length);
      ${ending}
    });`;
  const parent = spawn(process.execPath, ['-e', code], { env: { ...process.env, TMPDIR: temporary, NO_COLOR: '1' } });
  const [child, folders] = String(await once(parent.stdout, 'data'))
    .split(' ')
    .map(Number);
  expect([folders, existsSync(temporary)]).toEqual([1, true]);
  await expect.poll(() => [isRunning(child), readdirSync(temporary)], { timeout: 60_000 }).toEqual([false, []]);
});
