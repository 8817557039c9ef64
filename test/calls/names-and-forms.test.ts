import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run, scratchFolder, toolEnv } from '../support/helpers.js';
import { roles } from '../support/shared-builds.js';

const { m, dir, log } = await roles();

function messageOf(call) {
  try {
    return call();
  } catch (error) {
    expect(error).toBeInstanceOf(TypeError);
    return error.message;
  }
}

test('generics of one name are merged at the top level, unless their forms clash', async () => {
  expect([m.measure(-2), await m.measureAsync([3, 4])]).toEqual([2, 5]);
  expect(() => m.of_numbers.measure([3, 4])).toThrow(TypeError);
  expect([m.clash, m.of_numbers.clash(2), m.of_vectors.clash(2)]).toEqual([undefined, 2, -2]);
});

test('only the forms that need specificName are deprecated without it', () => {
  expect([m.fetch(3), m.fetch(3, { specificName: 'fetch_real' }), m.fetch('abcd')]).toEqual([1, 1.5, 4]);
  expect(log).toMatch(/roles\.f90:\d+.*fetch has forms that differ only in their outputs/);
  const declarations = readFileSync(join(dir, 'index.d.ts'), 'utf8');
  const deprecated = declarations.matchAll(/@deprecated[^/]*\/\ndeclare function (.*)/g);
  expect(Array.from(deprecated, ([, line]) => line.replace(/[,)].*/, ''))).toEqual([
    'fetch(key: number | bigint',
    'fetchAsync(key: number | bigint',
  ]);
});

test('a refusal shows what came once, and each form once with its fault', () => {
  const [first, ...forms] = messageOf(() => m.weigh(1.5, { unit: 2 })).split('\n');
  expect(first).toBe('weigh has no form that takes (1.5, { unit: 2 }). It has:');
  expect(forms).toEqual([
    expect.stringMatching(/n must be a whole number/),
    expect.stringMatching(/text must be a string/),
  ]);
  const refusal = messageOf(() => new m.span([1, 2], 'wide'));
  expect(refusal.match(/wide/g)).toHaveLength(1);
  expect(refusal.match(/reach must be a whole number/g)).toHaveLength(1);
});

test('names that JavaScript uses stay usable', async () => {
  expect([m.delete(5, 3), m.new(2, 3, { var: 1 }), m.await(), m.eval(), m.arguments(), m.undefined()]).toEqual([
    2, 7, 2, 3, 4, 5,
  ]);
  expect([m.then, m.roles.then()]).toEqual([undefined, 1]);
  const made = new m.tool();
  expect(await Promise.resolve(made)).toBe(made);
  expect([made.then_(1), made.then(2), made.catch(3), made.constructor_, made.prototype]).toEqual([6, 7, 8, 5, 6]);
});

test('a nopass binding is also static, unless every class has that name', async () => {
  expect([m.tool.square(3), await m.tool.squareAsync(4), new m.tool().square(5)]).toEqual([9, 16, 25]);
  expect([m.tool.name, new m.tool().name()]).toEqual(['tool', 7]);
});

test('a matrix serves for a flat argument, column by column, and shows the changes', () => {
  const rows = () => [
    [1, 2],
    [3, 4],
  ];
  const [nested, turned] = [rows(), m.NDArray.from(rows()).transpose()];
  expect([m.pairs(2, 2, nested), m.pairs(2, 2, turned)]).toEqual([3, 2]);
  m.flat(nested, 3);
  m.flat(turned, 3);
  expect([nested.flat(), turned.toArray().flat()]).toEqual([
    [101, 302, 203, 4],
    [101, 303, 202, 4],
  ]);
  expect(() => m.pairs(2, 3, nested)).toThrow(RangeError);
});

test('only a work array may be too large', () => {
  const [x, scratch, settings] = [Float64Array.of(1, 2), new Float64Array(5).fill(9), new Int32Array(3)];
  m.work(x, scratch, settings, new Float64Array(2));
  expect([...scratch, ...settings]).toEqual([1, 2, 1, 2, 9, 2, 2, 0]);
  expect(() => m.work(x, scratch, settings, new Float64Array(3))).toThrow(/y must have 2/);
  expect(() => m.work(x, new Float64Array(3), settings, new Float64Array(2))).toThrow(RangeError);
  expect(() => m.work(x, [0, 0, 0, 0, 0], settings, new Float64Array(2))).toThrow(RangeError);
  expect(() => m.row(new Float64Array(4))).toThrow(RangeError);
});

test('assignment keeps the lower bounds of an allocatable of that shape, as in Fortran', () => {
  const b = new m.bounded();
  b.prepare();
  [b.values, b.grid, m.roles.store] = [[1, 2, 3], m.NDArray.zeros([2, 2]), [4, 5]];
  expect([...m.lowest(b), ...m.lowest(b.clone())]).toEqual([0, -1, 5, -3, 0, -1, 5, -3]);
  b.values = [1, 2];
  expect(m.lowest(b)[0]).toBe(1);
});

test('--dump-model prints the steps of each call', async () => {
  const command = [join(root, 'bin/fbind.js'), '--dump-model', join(root, 'fixtures/callbacks/outputs.f90')];
  const { stdout } = await run(process.execPath, command, { cwd: scratchFolder(), env: toolEnv });
  expect(stdout).toMatch(/width[\s\S]*pass-function[\s\S]*take-text/);
  expect(stdout).toMatch(/stepper[\s\S]*lend-array[\s\S]*return-scalar/);
});
