import { expect, test } from 'vitest';
import { roles } from '../support/shared-builds.js';

const { m } = await roles();
const lengths = (...all) => all.map((metres) => new m.length({ metres }));
const metresOf = (all) => all.map(({ metres }) => metres);

test('a subroutine gives all its outputs, and changes an inout array in place', async () => {
  const count = Int32Array.of(0, 10);
  const outputs = { whole: Int32Array.of(1, -2), part: Float64Array.of(0.5, -0.25) };
  expect(m.split([1.5, -2.25], count)).toEqual(outputs);
  expect(await m.splitAsync([1.5, -2.25], count, { sign: true })).toEqual({ ...outputs, sign: [false, true] });
  expect(count).toEqual(Int32Array.of(2, 12));
  expect(() => m.split([1.5, 2.5], 0)).toThrow(/count must be an array like the other arguments/);
});

test('the arrays have one shape in any layout, and an option may be one of them', () => {
  const a = m.NDArray.from([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  const most = [
    [0, 9],
    [9, 0],
    [2, 2],
  ];
  expect(m.clamp(a.transpose(), { most }).toArray()).toEqual([
    [0, 4],
    [2, 0],
    [2, 2],
  ]);
  expect(m.clamp(5, { most: [1, 9] })).toEqual(Float64Array.of(1, 5));
  expect(m.clamp([])).toEqual(new Float64Array(0));
  expect(() => m.clamp(a, { most })).toThrow(/one shape.*2 x 3 and 3 x 2/);
});

test('each string keeps its own length', () => {
  expect(m.framed(['', 'a ', 'größe'])).toEqual({ size: Int32Array.of(0, 2, 7), shown: ['[]', '[a ]', '[größe]'] });
  expect(m.framed([['a'], ['bcd']]).shown).toEqual([['[a]'], ['[bcd]']]);
  const words = ['ab', 'cdef'];
  m.shout(words);
  expect(words).toEqual(['a!', 'cde!']);
});

test('an external takes arrays', () => {
  expect(m.lone_length(['a', 'bcd'], 10)).toEqual(Int32Array.of(11, 13));
  expect(m.lone_length('ab', Int16Array.of(1, 2))).toEqual(Int32Array.of(3, 4));
});

test('a constructor gives an object for each element', async () => {
  const ends = (all) => all.map(({ low, high }) => [low, high]);
  const wanted = [
    [9, 11],
    [19, 21],
  ];
  expect(ends(new m.span([10, 20], 1))).toEqual(wanted);
  expect(new m.span([[10], [20]], 1).map((row) => ends(row)[0])).toEqual(wanted);
  expect(new m.span([], 1)).toEqual([]);
});

test('operators and bindings take arrays', async () => {
  const [one, two] = lengths(1, 2);
  expect(metresOf(m.opAdd(lengths(10, 20), lengths(1, 2)))).toEqual([11, 22]);
  expect(metresOf(await m.opTimesAsync([2, 3], two))).toEqual([4, 6]);
  expect(m.opGt(lengths(0, 3), one)).toEqual([false, true]);
  expect(two.opGt(lengths(0, 3))).toEqual([true, false]);
  expect(two.scaled([1, 4])).toEqual(Float64Array.of(2, 8));
  expect(m.tool.square([2, 3])).toEqual(Int32Array.of(4, 9));
  expect(() => m.opAdd(lengths(1, 2), lengths(1))).toThrow(RangeError);
});
