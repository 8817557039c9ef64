import { describe, expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';

const inFixtures = (...names: string[]): string[] => names.map((name) => `signatures/${name}`);

describe('a signature file', async () => {
  const { m, log } = await wrap(inFixtures('language.pyf', 'language.f'), '-c');

  test('is read without complaint', () => expect(log).not.toContain('warning'));

  test('a negative extent takes an array of any length', () => {
    expect([...m.axpy([1, 2])]).toEqual([2, 4]);
    expect([...m.axpy([1, 2], { y: [10, 20, 30], a: 3 })]).toEqual([13, 26, 30]);
    expect(() => m.axpy([1, 2], { y: [1] })).toThrow(RangeError);
  });

  test('entry, implicit, required and F_FUNC', () => {
    expect([m.twice(0.1), m.thrice(0.5), m.doubled(4)]).toEqual([0.2, 1.5, 8]);
  });

  test("intent(inplace,out) changes the caller's array through a conversion", () => {
    const rows = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    const squares = rows.map((row) => row.map((x) => x * x));
    expect([m.square(rows).toArray(), rows]).toEqual([squares, squares]);
  });

  test('include, and a common block outside any procedure', () => {
    for (const k of [1, 3, 3]) m.tally(k);
    expect([m.counts.ncalls, ...m.counts.hist]).toEqual([3, 1, 0, 2]);
  });

  test('a callstatement may take a character as a value and as a pointer', () => {
    expect(['l', 'L', 'R'].map((side) => m.is_lower(side))).toEqual([1, 1, 0]);
  });

  test('callbacks from a __user__ module, by renames', () => {
    const slope = (y: Float64Array) => y.map((value) => -value);
    expect([...m.march(slope, (t: number) => t / 4, [4, 8])]).toEqual([3, 6]);
  });

  test('callbacks shown by a call', () => {
    m.Callbacks.rate = (x: number) => x + 0.5;
    expect([m.rated(1), m.shown((k: number) => k / 8)]).toEqual([1.5, 0.5]);
  });

  test('an optional callback may be set on Callbacks instead', () => {
    m.Callbacks.width = (t: number) => 2 * t;
    expect([m.widened(3, { width: (t: number) => -t }), m.widened(3)]).toEqual([-3, 6]);
  });

  test('a default beyond 2^53', () => expect(m.largest()).toBe(2n ** 63n - 1n));

  test('the default of a string', () => expect([m.label(), m.label({ text: 'ab' })]).toEqual([-4, 2]));

  test('functions of the usercode, with characters and callbacks by value', () => {
    expect([m.answer(), m.code_of('A'), m.apply((x: number) => x * x, 3)]).toEqual([42, 65, 9]);
  });

  test('intent(aligned16)', () => {
    const x = new Float64Array(64);
    expect([m.misalignment(x.subarray(1)), m.misalignment(x.subarray(2))]).toEqual([0, 0]);
  });

  test('the macros of C code, and parameters', () => {
    // 2 + 1 + ((7/2)*10) % 4
    expect([...m.sizes('abcd', [[1, 2, 3]])]).toEqual([4, 2, 3, 5, 1]);
  });
});

describe('directives', async () => {
  const { m } = await wrap(inFixtures('directives.f'));

  test('in every spelling, and continued', () => {
    expect(m.spelt()).toEqual({ a: 2, b: 4, c: 6, d: 8 });
    expect(() => m.spelt({ e: 0 })).toThrow(RangeError);
  });

  test('an absent array has no elements', () => expect([m.words(), m.words({ list: ['a', 'b'] })]).toEqual([0, 2]));

  test('a character is the default of another', () => expect(m.echo('q')).toBe('q'));

  test('f2py_len', () => expect(m.split([[104, 105]])).toEqual(['hi']));
});

test('templates of signatures, Fortran and C', async () => {
  const { m } = await wrap(inFixtures('offsets.pyf.src', 'offsets.c.src', 'powers.f90.src'), '-c');
  expect([m.splus10(0.1), m.dplus10(0.1)]).toEqual([Math.fround(Math.fround(0.1) + 10), 10.1]);
  expect([m.spower(3), m.dpower(3)]).toEqual([9, 27]);
});

test('--infer-intent checks the sizes that comments give, case by case', async () => {
  const { m } = await wrap('reading/legacy.f', '--infer-intent', '--callback', 'unseen');
  const call = (trans: string, x: number, columns: number, w = 3) =>
    m.cases(trans, 2, 3, new Float64Array(x), m.NDArray.zeros([1, columns]), new Float64Array(w), []);
  call('n', 3, 2);
  call('Transpose', 4, 3);
  expect(() => call('T', 3, 3)).toThrow(/x must have at least 4/);
  expect(() => call('T', 4, 2)).toThrow(/a must have at least 3/);
  expect(() => call('N', 3, 2, 2)).toThrow(/w must have at least 3/);
});
