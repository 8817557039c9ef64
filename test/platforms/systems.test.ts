// What each system does its own way. `npm run test:target` runs this for other systems too.
import { copyFileSync, cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { load, run, scratchFile, scratchFolder, script, wrap } from '../support/helpers.js';

// The optimiser would put the internal procedures in line.
const { m, dir } = await wrap(
  'platforms/systems.f90',
  '--noopt',
  '--openmp',
  '--assets',
  scratchFile('åsset.txt', '7\n'),
);

test('an internal procedure can be passed, from any place of any stack', async () => {
  expect([m.through_internal(2), await m.through_internalAsync(5)]).toEqual([6, 15]);
  expect(m.at_every_depth(2000)).toBe((3 * 2000 * 2001) / 2);
  expect(m.through_internal_in_threads(2)).toBe(2 * 36 + 3 * 8);
});

test.runIf(process.platform === 'linux')('the addon asks for no executable stack', () => {
  m.through_internal(1);
  expect(readFileSync('/proc/self/maps', 'utf8')).toMatch(/ rw-p .*\[stack\]/);
});

test('the widest real keeps all its digits, in any thread and after a callback or a fault', async () => {
  expect([m.kept_digits(), await m.kept_digitsAsync(), m.kept_digits_in_threads()]).toEqual([0, 0, 0]);
  expect(m.apply(() => m.kept_digits(), 1)).toBe(0);
  expect(() => m.misuse_null()).toThrow(/not allocated, associated or present/);
  expect(m.kept_digits()).toBe(0);
});

test('the stack is deep, and overflows again and again', async () => {
  for (let round = 0; round < 2; round++) {
    expect(() => m.bottomless(0)).toThrow(/stack overflowed/);
    expect(m.deep_sum(1000)).toBe(500500);
  }
  const overflowInside = () => {
    expect(() => m.bottomless(0)).toThrow(/stack overflowed/);
    return m.deep_sum(100);
  };
  expect(m.apply(overflowInside, 0)).toBe(5050);
  await expect(m.bottomlessAsync(0)).rejects.toThrow(/stack overflowed/);
});

test.runIf(process.arch === 'x64')('an integer division by zero throws', () => {
  expect(() => m.quotient(1, 0)).toThrow(/division by zero/);
  expect(m.quotient(6, 3)).toBe(2);
});

test.each([
  ['not ASCII', 'é日😀'],
  ['long', join(...Array(6).fill('x'.repeat(60)))],
])("a file's name may be %s", (_, folder) => {
  const place = join(scratchFolder(), folder);
  mkdirSync(place, { recursive: true });
  const [written, given] = [join(place, 'ü本.txt'), join(place, 'ж.txt')];
  writeFileSync(given, '5\n');
  m.write_number(written, 4);
  expect([Number(readFileSync(written, 'utf8')), m.read_number(given), m.file_exists(given)]).toEqual([4, 5, true]);
  m.delete_file(given);
  expect([existsSync(given), m.file_exists(given)]).toEqual([false, false]);
});

test('an asset is found, and so is a temporary folder whose name is not ASCII', async () => {
  expect(m.read_number('åsset.txt')).toBe(7);
  const folder = join(scratchFolder(), 'é日');
  mkdirSync(folder);
  const { stdout } = await script(dir, 'console.log(m.scratch_sum(2, 3))', {
    env: { ...process.env, TMPDIR: folder, TMP: folder },
  });
  expect(stdout).toBe('5\n');
});

test('Fortran sees later changes to process.env', async () => {
  const code = `const seen = [];
    for (const value of ['first', 'é日', undefined]) {
      if (value) process.env.FBIND_LATER = value;
      else delete process.env.FBIND_LATER;
      seen.push(m.variable('FBIND_LATER'));
    }
    console.log(JSON.stringify(seen));`;
  expect(JSON.parse((await script(dir, code)).stdout)).toEqual(['first', 'é日', '']);
});

test("Fortran's lines keep their place among JavaScript's, and end as those do", async () => {
  const { stdout } = await script(dir, `console.log('a'); m.say('é'.repeat(9000)); console.log('c'); m.say('d');`);
  expect(stdout).toBe(`a\n${'é'.repeat(9000)}\nc\nd\n`);
});

test('views go when their memory does', () => {
  m.resize(3);
  const view = m.systems.table;
  m.resize(4);
  expect([view.length, ...m.systems.table]).toEqual([0, 1, 2, 3, 4]);
});

test('a copy of the package works beside it, at whatever address', async () => {
  const copy = join(scratchFolder(), 'copy');
  cpSync(dir, copy, { recursive: true });
  const twin = load(copy);
  expect(() => twin.fail()).toThrow(twin.FortranError);
  expect(m.apply((x) => twin.apply((y) => m.through_internal(y), x + 1), 1)).toBe(6);
  expect(await twin.applyAsync((x) => -x, 1)).toBe(-1);
});

test('a worker has its own calls, and may end', async () => {
  const inner = `const m = require(${JSON.stringify(dir)}); try { m.fail() } catch (e) { console.log(e.code, m.apply((x) => x + 1, 1)) }`;
  const code = `new (require('worker_threads').Worker)(${JSON.stringify(inner)}, { eval: true })
    .on('exit', () => setTimeout(() => console.log(m.through_internal(1)), 50));`;
  expect((await script(dir, code)).stdout).toBe('ERROR_STOP 2\n3\n');
});

test('an instance has its files and output, and is ended for time or memory', async () => {
  const { createInstance } = createRequire(import.meta.url)(join(dir, 'instance.js'));
  let printed = '';
  const own = await createInstance({
    files: { 'é/a.txt': '4\n' },
    memoryLimit: 2 ** 24,
    stdout: (text) => (printed += text),
  });
  onTestFinished(() => own.close());
  await own.exports.say('hello');
  expect([printed, await own.exports.read_number('é/a.txt')]).toEqual(['hello\n', 4]);
  expect(await own.exports.apply((x) => 2 * x, 4)).toBe(8);
  await expect(own.exports.hoard(2 ** 22)).rejects.toMatchObject({ code: 'MEMORY' });
  await expect((await createInstance({ timeout: 200 })).exports.spin()).rejects.toMatchObject({ code: 'TIMEOUT' });
});

test.runIf(process.platform === 'win32')('it loads in a host of another name', async () => {
  const host = join(scratchFolder(), 'other-host.exe');
  copyFileSync(process.execPath, host);
  const env = { ...process.env, PATH: `${join(process.execPath, '..')};${process.env.PATH}` };
  expect((await run(host, ['-p', `require(${JSON.stringify(dir)}).apply((x) => x + 1, 1)`], { env })).stdout).toBe(
    '2\n',
  );
});
