// A package with many wrappers keeps them in wrappers.js, and compiles them when they are first called.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFile, scratchFolder, script, wrap } from '../support/helpers.js';

const COUNT = 600;
const numbers = Array.from({ length: COUNT }, (_, i) => i + 1);
const routine = (k) => `subroutine scale${k}(m, n, a, x, total)
  real(8), intent(inout) :: a(m, n)
  real(8), intent(in) :: x(n)
  real(8), intent(out) :: total
  a = ${k}*a
  total = sum(x) + ${k}
end
`;
const many = scratchFile('many.f90', numbers.map(routine).join(''));
const { m, dir } = await wrap([many, 'callbacks/solvers.f90', 'concurrency/work.f90'], '--noopt');

function copyOfPackage() {
  const copy = join(scratchFolder(), 'm');
  cpSync(dir, copy, { recursive: true, filter: (path) => !path.includes('.fbind') });
  return copy;
}

function editedPackage(edit) {
  const file = join(copyOfPackage(), 'wrappers.js');
  writeFileSync(file, edit(readFileSync(file, 'utf8')));
  return createRequire(import.meta.url)(join(file, '../index.js'));
}

test('each name leads to its own routine', async () => {
  for (const k of numbers) {
    const a = [[1, 2]];
    expect([m[`scale${k}`](a, [1, 2]), await m[`scale${k}Async`](a, [0, 0]), a]).toEqual([
      k + 3,
      k,
      [[k * k, 2 * k * k]],
    ]);
    expect(m[`scale${k}`].name).toBe(`scale${k}`);
  }
});

test('callbacks, modules and classes work as in a small package', async () => {
  expect([m.midpoint((x) => 4 * x, 4), m.solvers.at_two(m.cube), m.work.cube === m.cube]).toEqual([2, 8, true]);
  expect(() => m.midpoint(m.negated, 2)).toThrow(/procedure negated, whose arguments do not fit/);
  m.solvers.chosen = m.square;
  expect(m.solvers.chosen).toBe(m.square);
  const account = new m.account();
  expect([m.deposit(account, 1), await account.depositAsync(2)]).toEqual([1, 2]);
});

test('a stack trace names the right line of wrappers.js', async () => {
  const { stdout } = await script(dir, "try { m.scale450('a') } catch (error) { console.log(error.stack) }");
  const line = Number(/scale450.*wrappers\.js:(\d+)/.exec(stdout)?.[1]);
  expect(readFileSync(join(dir, 'wrappers.js'), 'utf8').split('\n')[line - 1]).toContain("'scale450: a'");
});

test('a loaded package outlasts its folder', async () => {
  const copy = copyOfPackage();
  const loaded = createRequire(import.meta.url)(join(copy, 'index.js'));
  rmSync(copy, { recursive: true });
  expect(loaded.scale300([[1]], [1])).toBe(301);
});

test('wrappers.js may have its line ends changed', () => {
  expect(editedPackage((text) => text.replaceAll('\n', '\r\n')).scale300([[1]], [1])).toBe(301);
});

test("another build's wrappers.js is refused", () => {
  const { scale300 } = editedPackage((text) => text.replace(/(?<=art \d+ of )\w{12}/g, '000000000000'));
  expect(() => scale300([[1]], [1])).toThrow(/not the one that this package was built with/);
});
