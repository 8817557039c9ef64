import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from '../../dist/index.js';
import { scratchFile } from '../support/helpers.js';
import { type Files, messages, treeOf } from '../support/reading.js';

const times = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join('');

function includes(count: number, copies: number): Files {
  const files = Array.from({ length: count }, (_, i) => [`i${i}.inc`, `include 'i${i + 1}.inc'\n`.repeat(copies)]);
  return { 'a.f90': "subroutine s\ninclude 'i0.inc'\nend\n", ...Object.fromEntries(files), [`i${count}.inc`]: '' };
}

function repeats(depth: number, rule: string): string {
  const begins = times(depth, (i) => `/**begin repeat${i}\n * #a${i}=${rule}#\n */\n`);
  return `${begins}x\n${times(depth, (i) => `/**end repeat${depth - 1 - i}**/\n`)}`;
}

test('the size of a file', async () => {
  const file = scratchFile('a.f90', '');
  truncateSync(file, 65 * 2 ** 20);
  await expect(parse([file])).rejects.toThrow('limit of 64 MB');
});

test.each<[string, Files]>([
  ['2000000 lines', { 'a.f90': '\n'.repeat(3e6) }],
  ['scopes are nested more than 100 deep', { 'a.f90': 'subroutine s(f)\ninterface\n'.repeat(5000) }],
  ['blocks are nested more than 100 deep', { 'a.pyf': 'interface\n'.repeat(5000) }],
  ['constructs are nested more than 400 deep', { 'a.f90': `subroutine s\n${'do\n'.repeat(5000)}` }],
  ['includes are nested more than 64 deep', includes(70, 1)],
  ['more than 20000 includes', includes(40, 2)],
  ['expands to more than 2000000 lines', { 'a.f.src': `subroutine s<${'a,'.repeat(1e4)}a>\n${'\n'.repeat(1000)}` }],
  ['expands to more than 64 MB', { 'a.pyf.src': `<a=${'x'.repeat(1e5)},y>\nsubroutine s\n${'<a>'.repeat(1e4)}\n` }],
  ['expands to more than 2000000 lines', { 'a.c.src': repeats(5, 'x*1000') }],
  ['repeats are nested more than 100 deep', { 'a.c.src': repeats(200, 'x') }],
])('%s', async (limit, files) => {
  expect(await messages(files)).toEqual([expect.stringContaining(limit)]);
});

test('an expression that is too deep costs only its procedure', async () => {
  const text = `subroutine s(x, n)\nreal x(${'('.repeat(1e4)}n${')'.repeat(1e4)})\nend\nsubroutine t(x)\nend\n`;
  const { procedures } = await treeOf({ 'a.f90': text });
  expect(procedures.map((each) => each.arguments[0]?.problem !== undefined)).toEqual([true, false]);
});

test('long chains of constants, modules and calls need no deep stack', async () => {
  const constants = times(5000, (i) => `integer, parameter :: k${i + 1} = k${i} + 1\n`);
  const modules = times(300, (i) => `module m${i + 1}\nuse m${i}, only: k5000\nend\n`);
  const calls = times(5000, (i) => `subroutine s${i}(k)\ncall s${i + 1}(k)\nend\n`);
  const text = `module m0\ninteger, parameter :: k0 = 0\n${constants}end\n${modules}${calls}subroutine s5000(k)\nk = 1\nend\n`;
  const tree = await treeOf({ 'a.f90': text }, { inferIntent: true });
  expect(tree.modules.at(-1)?.exports[0]?.entity).toMatchObject({ value: 5000n });
  expect(tree.procedures[0]?.arguments[0]?.intent).toBe('out');
});

test('deep constructs and long chains of operators need no deep stack', async () => {
  const chains = ['+', '**', '//'].map((operator) => `x = ${times(5000, () => `x${operator}&\n`)}x\n`).join('');
  const text = `subroutine s(x)\n${'if (x > 0) then\n'.repeat(390)}${chains}${'end if\n'.repeat(390)}end\n`;
  expect((await treeOf({ 'a.f90': text }, { inferIntent: true })).procedures[0]?.arguments[0]?.intent).toBe('inout');
});
