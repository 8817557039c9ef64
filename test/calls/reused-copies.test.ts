// The memory of a converted array serves again in later calls. No two arrays that are in use may ever share it.
import { expect, test } from 'vitest';
import { wrapShared } from '../support/shared-builds.js';

const { m } = await wrapShared('values/shapes.f90', '--pool-results');

const all = (n, value) => Array(n).fill(value);

function warm(n) {
  for (let i = 0; i < 20; i++) expect(m.difference(all(n, i + 2), all(n, i))).toBe(2 * n);
}

test.each([3, 100, 70000])('a call from a callback or a getter has its own copies of %i', (n) => {
  warm(n);
  const f = () => void expect(m.difference(all(n, 9), all(n, 1))).toBe(8 * n);
  expect(m.difference(all(n, 5), all(n, 2), { f })).toBe(3 * n);
  const y = Object.defineProperty(all(n, 2), n - 1, { get: () => f() ?? 2 });
  expect(m.difference(all(n, 5), y)).toBe(3 * n);
});

test.each([3, 100])('a call that waits keeps its copies of %i', async (n) => {
  warm(n);
  const pending = [1, 2, 3].map((i) => m.differenceAsync(all(n, 10 * i), all(n, i)));
  warm(n);
  expect(await Promise.all(pending)).toEqual([9 * n, 18 * n, 27 * n]);
});

test('nothing shows of what the memory held before', () => {
  for (let i = 0; i < 20; i++) {
    expect(m.letters_in(['sixsix', 'sixsix'], [true, true])).toBe(12);
    expect(m.difference(all(4, -1), all(4, -2))).toBe(4);
    expect(m.letters_in(['é', 'abc'], [true, false])).toBe(2);
    expect(() => m.letters_in(['a', 'seventh'], [true, true])).toThrow(RangeError);
  }
});
