import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { mainProgramMacros } from '../../src/build/staging/main-program.js';
import { root, run, scratchFile, scratchFolder, script, toolEnv, wrap } from '../support/helpers.js';

const FLAGS = ['-fconvert=big-endian', '-frecord-marker=8', '-fmax-subrecord-length=8', '-fno-sign-zero'];
const { m, dir } = await wrap('hosting/guest.f90');
const sources = ['hosting/guest.f90', 'hosting/private.f'];
const { m: strict } = await wrap(sources, ...FLAGS, '-ffpe-trap=zero', '--check', '--openmp');
const gfortran = (cwd: string, ...words: string[]) => run('gfortran', words, { cwd, env: toolEnv });

describe('in place of a main program', () => {
  test('each package writes files as a program with its flags does', async () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'main.f90'), "use guest\ncall dump('wanted')\nend\n");
    for (const [each, flags] of [
      [strict, FLAGS],
      [m, []],
    ]) {
      await gfortran(folder, ...flags, join(root, 'fixtures/hosting/guest.f90'), 'main.f90');
      await run('./a.out', [], { cwd: folder, env: toolEnv });
      each.dump(join(folder, 'got'));
      expect(readFileSync(join(folder, 'got'))).toEqual(readFileSync(join(folder, 'wanted')));
    }
    expect([strict.shown(-0.01), m.shown(-0.01)]).toEqual([' 0.0', '-0.0']);
  });

  test.each(['-std=f95', '-std=f2008 -pedantic', '-std=legacy', '-pedantic', '-fdec'])(
    '%s gives the options that gfortran would',
    async (flags) => {
      const words = [...flags.split(' '), '-fsyntax-only', '-fdump-tree-original=stdout'];
      const { stdout } = await gfortran(scratchFolder(), ...words, scratchFile('main.f90', 'end\n'));
      const ours = mainProgramMacros(flags.split(' '))[0]?.split('=')[1] ?? '';
      // Later compilers have bits for later standards.
      const known = (list = ''): number[] => list.split(',', 3).map((bits) => Number(bits) & 0x7ff);
      expect(known(ours)).toEqual(known(/options\S* = \{(.*)\}/.exec(stdout)?.[1]));
    },
  );

  test('--check reaches into intrinsics', () => {
    expect(() => strict.grid_sum([1, 2, 3], 2)).toThrow(expect.objectContaining({ code: 'RUNTIME' }));
    expect(strict.grid_sum([1, 2, 3, 4], 2)).toBe(10);
  });

  test.runIf(process.arch === 'x64')('a trap throws, in its own package alone', async () => {
    expect(() => strict.inverse(0)).toThrow(expect.objectContaining({ code: 'RUNTIME' }));
    expect([m.inverse(0), strict.at_four((x: number) => x / (x - 4))]).toEqual([Infinity, Infinity]);
  });

  test("the command line is the script's, in a worker too", async () => {
    const code = `const m = require(${JSON.stringify(dir)});
      const { isMainThread, Worker } = require('worker_threads');
      console.log([1, 2, 3].map((i) => m.argument(i)).join('|'));
      if (isMainThread) new Worker(__filename);`;
    const { stdout } = await run(process.execPath, ['--no-warnings', scratchFile('app.cjs', code), 'é b', '', '-c']);
    expect(stdout).toBe('é b||-c\n'.repeat(2));
  });
});

test('threadprivate data is the same for a property, a call and an asynchronous call', async () => {
  strict.rng.iseed = 7;
  expect([strict.seeded(), await strict.seededAsync()]).toEqual([7, 7]);
});

test('an asynchronous error shows who awaited it, and what a callback threw is left alone', async () => {
  const awaiting = async () => (await m.inverseAsync(-1)) + 1;
  expect((await awaiting().catch((error) => error)).stack).toMatch(/negative[\s\S]*awaiting/);
  const own = new Error('mine');
  const { stack } = own;
  const throwing = (): never => {
    throw own;
  };
  await expect(m.at_fourAsync(throwing)).rejects.toBe(own);
  expect(own.stack).toBe(stack);
});

test('an asynchronous result can be transferred', async () => {
  const data = await m.rampAsync(900);
  expect([structuredClone(data, { transfer: [data.buffer] }).length, data.length]).toEqual([900, 0]);
});

test('a test framework can show an array', () => {
  const shown = m.NDArray.from([[1.5, 2]])[Symbol.for('nodejs.util.inspect.custom')](2, {});
  expect(Object.values(shown)).toEqual([[[1.5, 2]]]);
});

test.runIf(process.versions.node.startsWith('20.'))('an array too large for a view is named', () => {
  m.reserve(6e8);
  expect(() => m.guest.samples).toThrow(
    expect.objectContaining({ name: 'RangeError', message: expect.stringContaining('guest.samples') }),
  );
  m.reserve(2);
  expect(m.guest.samples.length).toBe(2);
});

test.skipIf(process.env.LD_PRELOAD)('objects that a loop drops are freed while it runs', async () => {
  const { stdout } = await script(
    dir,
    `const kept = [];
    for (let i = 0; i < 1200; i++) {
      const made = m.filled(1e5, i);
      if (i % 200 === 0) kept.push(made);
    }
    console.log(JSON.stringify([process.memoryUsage.rss(), kept.map((each) => m.last(each))]))`,
  );
  const [bytes, kept] = JSON.parse(stdout);
  expect(kept).toEqual([0, 200, 400, 600, 800, 1000]);
  expect(bytes).toBeLessThan((1200 * 8e5) / 2);
});

test('a second import leaves the first working', async () => {
  const { stdout } = await script(
    dir,
    `import(${JSON.stringify(`${dir}/index.js?v=2`)}).then((again) => {
      class Mine extends again.field {}
      const made = [m.filled(1, 2), again.filled(1, 2), new again.field({ v: [2] })];
      const fits = made.every((each) => [m, again].every(({ field, last }) => each instanceof field && last(each) === 2));
      console.log(JSON.stringify([fits, made[0] instanceof Mine, new Mine() instanceof Mine, m.at_four(m.inverse)]));
    })`,
  );
  expect(JSON.parse(stdout)).toEqual([true, false, true, 0.25]);
});

test('two packages over one library share their turns and their views', async () => {
  const folder = scratchFolder();
  await gfortran(folder, '-shared', '-fPIC', join(root, 'fixtures/hosting/shared.f90'), '-o', 'libone.so');
  const build = async () => (await wrap('hosting/shared.f90', '--prebuilt', `-I${folder}`, `-L${folder}`, '-lone')).m;
  const [a, b] = [await build(), await build()];
  for (const [viewing, freeing] of [
    [a, b],
    [b, a],
  ]) {
    for (const free of [() => freeing.resize(9), () => Object.assign(freeing.shared, { grid: null })]) {
      viewing.resize(3);
      const { grid } = viewing.shared;
      free();
      expect(grid.length).toBe(0);
    }
  }
  const visits = [a.visitAsync(() => b.resize(1)), b.visitAsync(() => a.resize(1))];
  expect(b.shared.visits).toBe(2);
  await Promise.all(visits);
});
