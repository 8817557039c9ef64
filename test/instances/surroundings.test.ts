// An instance's options: its files, streams and command line.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, script } from '../support/helpers.js';
import { api, dir, instance, textOf } from './lake.js';

test('a private folder holds the files, and is as new after a reset', async () => {
  const own = await instance({ files: { 'data/a.txt': '4\n', b: Uint8Array.of(53) } });
  const { read_file, log_number } = own.exports;
  await own.writeFile('b', '6');
  await log_number(9);
  expect([await read_file('data/a.txt'), await read_file('b')]).toEqual([4, 6]);
  expect([textOf(await own.readFile('fort.8')).replace('\r', ''), existsSync('fort.8')]).toEqual(['9\n', false]);
  await own.reset();
  expect(await read_file('b')).toBe(5);
  await expect(own.readFile('fort.8')).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(own.readFile('../b')).rejects.toThrow(RangeError);
});

test("closing it writes out Fortran's open files", async () => {
  const cwd = scratchFolder();
  const own = await instance({ cwd });
  await own.exports.log_number(3);
  await own.close();
  expect(readFileSync(join(cwd, 'fort.8'), 'utf8')).toMatch(/^3\r?\n$/);
});

test('it has the arguments, environment and input that it was given', async () => {
  const { exports } = await instance({ args: ['a', '--help'], env: { LAKE: 'deep' }, stdin: '1\n2\n' });
  expect(await exports.surroundings()).toBe('--help deep');
  expect([await exports.read_number(5), await exports.read_number(5)]).toEqual([1, 2]);
  await expect(exports.read_number(5)).rejects.toMatchObject({ code: 'IO' });
  await expect((await instance()).exports.read_number(5)).rejects.toMatchObject({ code: 'IO' });
});

test("a call's output has arrived when its promise settles", async () => {
  const got = { stdout: '', stderr: '' };
  const into = (name) => (text) => (got[name] += text.replaceAll('\r', ''));
  const { exports } = await instance({ stdout: into('stdout'), stderr: into('stderr') });
  for (const times of [1, 30_000, 0, 2]) {
    got.stdout = got.stderr = '';
    await exports.say('日本語', times);
    expect([got.stdout === '日本語\n'.repeat(times), got.stderr]).toEqual([true, 'said\n']);
  }
});

test("output is by default the caller's, and an idle instance or pool does not keep that alive", async () => {
  const { stdout } = await script(
    dir,
    `const { createInstance, createPool } = require(${JSON.stringify(join(dir, 'instance.js'))});
     (async () => {
       await (await createInstance()).exports.say('one', 1);
       console.log('two');
       await createPool({ size: 2 }).run(({ exports }) => exports.say('three', 1));
       await (await createInstance({ stdout: 'ignore' })).exports.say('four', 1);
     })();`,
  );
  expect(stdout.split(/\r?\n/)).toEqual(['one', 'two', 'three', '']);
});

test.each([
  [{ timeut: 1 }, TypeError, "no option 'timeut'"],
  [{ timeout: '1' }, TypeError, 'timeout must be a number'],
  [{ timeout: 0 }, RangeError, 'timeout must be more than 0'],
  [{ memoryLimit: Number.NaN }, RangeError, 'memoryLimit'],
  [{ files: { '/etc/x': '' } }, RangeError, "inside the instance's folder"],
  [{ files: { 'a/../../x': '' } }, RangeError, "inside the instance's folder"],
  [{ files: { 'C:\\x': '' } }, RangeError, "inside the instance's folder"],
  [{ files: { a: 1 } }, TypeError, 'files: a must be a string or a Uint8Array'],
  [{ files: new Map() }, TypeError, 'files must be an object'],
  [{ args: [1] }, TypeError, 'args: each must be a string'],
  [{ stdout: 'pipe' }, TypeError, "'inherit', 'ignore' or a function"],
  [{ cwd: '/no/such/folder' }, RangeError, 'cwd must be a folder'],
  [null, TypeError, 'options must be an object'],
])('the options %j are refused', async (options, Class, text) => {
  const refusal = api.createInstance(options);
  await expect(refusal).rejects.toThrow(Class);
  await expect(refusal).rejects.toThrow(text);
});

test('a package with no programs says so', async () => {
  await expect(api.runProgram('lake')).rejects.toThrow('--program');
});
