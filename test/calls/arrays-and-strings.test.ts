import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m, log } = await rareForms();

test('all is wrapped', () => expect(log).not.toMatch(/not wrapped/));

test('arrays of strings: empty, of deferred length, and of a length in a variable', () => {
  expect([m.no_words(), new m.shelf({ names: ['a', 'bc'] }).names, m.rulers()]).toEqual([
    [],
    ['a ', 'bc'],
    ['---', '---'],
  ]);
});

test("a string serves as C's", () => expect(['', 'abc', 'é', ['a', '\0']].map(m.c_length)).toEqual([0, 3, 2, 1]));

test('large matrices in other layouts are converted and written back, one after another', () => {
  for (const [rows, columns] of [
    [300, 301],
    [257, 200],
  ]) {
    const a = new m.NDArray(
      Float64Array.from({ length: rows * columns }, (_, i) => i),
      [rows, columns],
      [columns, 1],
    );
    m.add_row_numbers(a);
    expect(a.data.every((value, i) => value === i + Math.floor(i / columns) + 1)).toBe(true);
  }
});

test('outputs are sized by a count, an allocatable, a function of an object, and a sum over any layout', () => {
  const counts = m.NDArray.from(
    [
      [1, 0, 0],
      [2, 0, 1],
    ],
    'int32',
  ).transpose();
  const outputs = m.sized_by([true, false], [1, 2, 3], m.home, counts);
  expect(Object.values(outputs).map((each) => [...each])).toEqual([[1], [2, 2, 2], [3, 3], [4, 4, 4, 4]]);
});

test('an extent is worked out in the precision that Fortran uses', () => {
  for (const share of [0.29, 0.53, 0.57, 0.59]) expect(m.percent(share).marks.length).toBe(m.percent(share).last);
});
