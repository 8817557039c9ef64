// The memory of a converted array serves again in later calls. No two arrays that are in use may ever share it.
import { describe, expect, test } from 'vitest';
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

describe('long strings', () => {
  const sum = (bytes, weight) => bytes.reduce((total, byte, i) => total + byte * weight(i), 0);
  const weightOf = (first, second) =>
    BigInt(sum([...Buffer.from(first)], (i) => i + 1) - sum([...Buffer.from(second)], () => 1));
  const pairs = [300, 511, 512, 1000, 200000].flatMap((n) => [
    ['a'.repeat(n), 'b'.repeat(n)],
    ['é'.repeat(n), `${'c'.repeat(n - 40)}𝄞`],
  ]);
  const weigh = (pair, options) => BigInt(m.weight_of(...pair, options));

  test('each arrives whole, whatever came before', () => {
    for (let round = 0; round < 3; round++)
      for (const pair of pairs) for (let i = 0; i < 4; i++) expect(weigh(pair)).toBe(weightOf(...pair));
  });

  test('a nested call and one that waits have their own', async () => {
    const [outer, inner] = [pairs[0], ['x'.repeat(300), 'y'.repeat(300)]];
    const pending = m.weight_ofAsync(...outer);
    const f = () => void expect(weigh(inner)).toBe(weightOf(...inner));
    expect(weigh(outer, { f })).toBe(weightOf(...outer));
    expect(BigInt(await pending)).toBe(weightOf(...outer));
  });

  test('one that is padded shows nothing of a longer one', () => {
    for (let i = 0; i < 12; i++)
      for (const text of ['z'.repeat(1998), 'short']) expect(m.exclaim(2000, text)).toBe(`${text}!`);
  });
});
