import { expect, test } from 'vitest';
import { script, wrap } from '../support/helpers.js';

const files = ['rules.pyf', 'rules.f', 'rules.c'].map((name) => `signatures/${name}`);
const { m } = await wrap(files, '-c');

test('intent(in,out,overwrite), with a default that usercode works out', () => {
  const x = Float64Array.of(1, 4);
  expect([[...m.scale(x, { overwrite_x: false })], [...x]]).toEqual([
    [0.25, 1],
    [1, 4],
  ]);
  expect(m.scale(x, { by: 2 })).toBe(x);
  expect([...x]).toEqual([2, 8]);
  expect(() => m.scale(x, { by: 0 })).toThrow(new RangeError('scale: by fails the check by != 0'));
});

test("defaults keep C's meaning", () => {
  expect(m.table(3).toArray()).toEqual([
    [0, 1],
    [10, 11],
    [20, 21],
  ]);
  expect(m.table(1).shape).toEqual([1, 4]);
  expect(m.spare(1).toArray()).toEqual([
    { re: 1, im: -1 },
    { re: 1, im: -1 },
  ]);
});

test('a callstatement sees what was omitted, and may fail', () => {
  expect([m.given(), m.given({ k: 5 })]).toEqual([-1, 5]);
  expect(() => m.given({ k: 13 })).toThrow(/callstatement/);
});

test('a callstatement of a function, with a character', () => {
  expect([m.pick([1, 2, 3]), m.pick([1, 2, 3], { side: 'Right' })]).toEqual([2, 3]);
  expect(() => m.pick([1, 2], { side: 'X' })).toThrow(RangeError);
});

test('intent(callback) comes after the other arguments', () => expect(m.weighted(3, (x) => x + 1)).toBe(12));

test('C functions take rows, values, unsigned integers and ended strings', () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  expect([m.row_sum(rows, 1), m.row_sum(m.NDArray.from(rows), 0), m.top_bits(2 ** 32 - 1, 'ab ')]).toEqual([
    15,
    6,
    2 ** 32 - 3,
  ]);
  expect(() => m.top_bits(-1, '')).toThrow(RangeError);
});

test('calls and copies can be traced', async () => {
  const { dir } = await wrap(files, '-c', '--debug-capi', '-DF2PY_REPORT_ON_ARRAY_COPY=2');
  const { stderr } = await script(dir, 'm.pick([1, 2]); m.pick([1, 2, 3])');
  expect(stderr).toContain('pick is called with { x: [ 1, 2 ], options: undefined }');
  expect(stderr).toContain('pick returns 2');
  expect(stderr.match(/.*copied.*/g)).toEqual(['pick: x: copied an array of 3 elements']);
});

test('a rule sees the shape of a matrix that fbind has made, in C too', async () => {
  const { m: made } = await wrap(['signatures/new-matrices.pyf', 'signatures/new-matrices.f90'], '-c', '--noopt');
  for (const { y, z } of [made.table(2, 3), await made.tableAsync(2, 3)])
    expect([y.shape, [...z]]).toEqual([
      [2, 3],
      [4, 4, 4],
    ]);
  expect([...made.measure(2, 30)]).toEqual([2, 30, 2]);
});
