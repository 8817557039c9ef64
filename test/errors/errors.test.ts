import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hostTest, isWasm, root, run, scratchFile, scratchFolder, script, toolEnv, wrap } from '../support/helpers.js';

const { m, dir } = await wrap('errors/failing.f90', '--abort-func', 'give_up');

/** Mistakes that flang and its runtime let pass. */
const FLANG_ALLOWS = ['close', 'flush', 'inquire', 'deallocate'];

test.each(
  [
    ['stop', { code: 'STOP', message: 'fail: STOP' }],
    ['stop code', { code: 'STOP', stopCode: 3 }],
    ['error stop', { code: 'ERROR_STOP', message: 'fail: ERROR STOP why not' }],
    ['exit', { code: 'STOP', stopCode: 4 }],
    ['abort', { code: 'ABORT' }],
    ['f90wrap', { code: 'ABORT', message: 'fail: wrapped' }],
    ['own', { code: 'ABORT', message: 'fail: my own' }],
    ['open', { code: 'IO', message: expect.stringMatching(/failing\.f90.*\/no\/such\/file/) }],
    ...['close', 'read', 'end', 'error with end', 'write', 'rewind', 'backspace', 'endfile', 'flush', 'inquire'].map(
      (how) => [how, { code: 'IO' }],
    ),
    ...['allocate', 'deallocate'].map((how) => [how, { code: 'RUNTIME' }]),
  ].filter(([how]) => !(isWasm && FLANG_ALLOWS.includes(how))),
)('%s throws, again and again', (how, expected) => {
  for (let i = 0; i < 2; i++)
    expect(() => m.fail(how)).toThrow(
      expect.objectContaining({ name: 'FortranError', procedure: 'fail', ...expected }),
    );
});

test.runIf(process.arch === 'x64')('an integer division by zero throws', () => {
  expect(() => m.fail('divide')).toThrow(/division by zero/);
});

test("an error inside Fortran's own library throws", async () => {
  const { stdout } = await script(
    dir,
    "for (const i of [1, 2, 3]) try { m.fail('matmul') } catch (e) { console.log(e.code) }",
  );
  expect(stdout).toBe('RUNTIME\n'.repeat(3));
});

test('statements that handle their own errors still do', () => {
  expect([m.fail('handled end'), m.fail('handled error')]).toEqual([undefined, undefined]);
  const [status, text] = isWasm ? [44, 'No such file'] : [2, '/no/such/file'];
  expect(m.own_status()).toEqual({ status, message: expect.stringContaining(text) });
});

test('what Fortran changed before it stopped shows', () => {
  const x = [0, 0];
  expect(() => m.half_done(x)).toThrow(m.FortranError);
  expect(x).toEqual([1, 0]);
});

test("Fortran has a stack far larger than JavaScript's", () => expect(m.deep(3000)).toBe(3000));

test.skipIf(process.env.LD_PRELOAD)('errors leak nothing', async () => {
  const { stdout } = await script(
    dir,
    `
    const round = () => {
      for (let i = 0; i < 100000; i++) try { m.fail(i % 2 ? 'error stop' : 'read') } catch {}
      gc();
      return process.memoryUsage.rss();
    };
    round();
    const before = round();
    console.log(round() - before, m.failing.calls)`,
  );
  const [growth, calls] = stdout.split(' ').map(Number);
  expect(calls).toBe(300_000);
  expect(growth).toBeLessThan(3e6);
});

test('output keeps its order through a file, and through a pipe that fills up', async () => {
  const code = "console.log('a'.repeat(300000)); m.say('b', 50000); console.log('c'); m.say('d', 1)";
  const expected = `${'a'.repeat(300_000)}\n${'b\n'.repeat(50_000)}c\nd\n`;
  expect((await script(dir, code)).stdout === expected).toBe(true);
  const path = join(scratchFolder(), 'out.txt');
  const file = openSync(path, 'w');
  execFileSync(process.execPath, ['-e', `const m = require(${JSON.stringify(dir)}); ${code}`], {
    stdio: ['ignore', file, 'ignore'],
  });
  closeSync(file);
  expect(readFileSync(path, 'utf8') === expected).toBe(true);
});

test('FortranUnit', () => {
  const unit = m.FortranUnit.open(scratchFile('é 1.txt', '42\n'), { action: 'read', status: 'old' });
  expect(m.first_number(unit.number)).toBe(42);
  expect(() => m.first_number(unit.number)).toThrow(/End of file/);
  unit.close();
  unit.close();
  expect(() => m.FortranUnit.open('/no/such/file', { status: 'old' })).toThrow(m.FortranError);
});

hostTest('two packages that share a library each catch their own errors, and see its memory go', async () => {
  const folder = scratchFolder();
  await run('gfortran', ['-shared', '-fPIC', join(root, 'fixtures/errors/library.f90'), '-o', 'libshared.so'], {
    cwd: folder,
    env: toolEnv,
  });
  const build = async () =>
    (await wrap('errors/library.f90', '--prebuilt', `-I${folder}`, `-L${folder}`, '-lshared')).m;
  const [first, second] = [await build(), await build()];
  for (const each of [first, second, first]) {
    expect(() => each.halt(1)).toThrow(each.FortranError);
    expect(() => each.halt(0)).toThrow(expect.objectContaining({ code: 'IO' }));
    each.refill(2);
    const { store } = each.library;
    (each === first ? second : first).refill(2);
    each.refill(2);
    expect(store.length).toBe(0);
  }
});

test('two packages of one source have their own state', async () => {
  const twin = (await wrap('errors/failing.f90', '--abort-func', 'give_up')).m;
  m.fail('nothing');
  expect(twin.failing.calls).toBe(0);
});

hostTest('BLAS reports a bad argument, and --check an index', async () => {
  const source = scratchFile(
    'bad.f90',
    `subroutine misuse(x, i)
    real(8) :: x(2)
    if (i == 0) call dgemv('?', 1, 1, 1d0, x, 1, x, 1, 0d0, x, 1)
    x(i) = 0
  end subroutine`,
  );
  const { misuse } = (await wrap(source, '-lblas', '--check')).m;
  expect(() => misuse([0, 0], 0)).toThrow(
    expect.objectContaining({ code: 'XERBLA', message: 'misuse: DGEMV rejected its argument number 1' }),
  );
  expect(() => misuse([0, 0], 3)).toThrow(/line 4 of file .*bad\.f90.*above upper bound/);
});

// The sanitizer reports these faults itself.
test.skipIf(isWasm || process.env.LD_PRELOAD)(
  'a null pointer and endless recursion throw, and WebAssembly still traps',
  async () => {
    const { dir } = await wrap('errors/faults.f90');
    const { stdout } = await script(
      dir,
      `
    const show = (error) => console.log(error.code ?? error.name, /not allocated|overflowed|out of bounds/.exec(error.message)[0]);
    // A module with no pages of memory, whose one function loads from address 0.
    const bytes = '0061736d010000000105016000017f030201000503010000070501016600000a0901070041002802000b';
    const { f } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(bytes, 'hex'))).exports;
    for (const fault of [m.first, m.through_pointer, () => m.bottomless(1), () => m.bottomless(1), f])
      try { fault() } catch (error) { show(error) }
    m.bottomlessAsync(1).catch(show).then(() => console.log(m.bottomless(-2)));`,
    );
    const [missing, overflow] = ['RUNTIME not allocated', 'RUNTIME overflowed'];
    expect(stdout.split('\n')).toEqual([
      missing,
      missing,
      overflow,
      overflow,
      'RuntimeError out of bounds',
      overflow,
      '-3',
      '',
    ]);
  },
);
