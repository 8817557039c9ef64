import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';

const { m, log } = await wrap(['extents/computed.f90', 'extents/rejected.f90'], '--strict');
const ints = (length, value) => new Int32Array(length).fill(value);
const reals = (length, value) => new Float64Array(length).fill(value);

test('an output whose extent calls a private function is allocated, or checked', async () => {
  expect([m.rows(3), await m.rowsAsync(2), m.rows(0)]).toEqual([
    Int32Array.of(1, 2, 2, 3, 3, 3),
    Int32Array.of(1, 2, 2),
    ints(0),
  ]);
  const p = ints(3, 0);
  expect(m.rows(2, { p })).toBe(p);
  expect(() => m.rows(3, { p })).toThrow(RangeError);
  expect([...p]).toEqual([1, 2, 2]);
  expect(() => m.rows(3, { q: p })).toThrow(/has no option 'q'/);
  expect(m.chained(2)).toEqual({ a: ints(3, 1), b: ints(6, 2), c: ints(21, 3) });
  expect(m.cells_of(2).map(({ sides }) => sides[0])).toEqual([2, 2, 2]);
});

test('such an output may also stand in its place, and is then checked and not returned', async () => {
  const p = ints(4, 0);
  expect([m.rows(2, p), [...p]]).toEqual([undefined, [1, 2, 2, 0]]);
  expect(() => m.rows(3, p)).toThrow(RangeError);
  await expect(m.rowsAsync(3, p)).rejects.toThrow(RangeError);
  const [z, filled] = [{ re: 0, im: 3 }, reals(6, 0)];
  expect([m.middle(filled, 2, z), [...filled]]).toEqual([6, Array(6).fill(3)]);
  expect([await m.middleAsync(filled, 2, z, { scale: 2 }), [...filled]]).toEqual([6, Array(6).fill(6)]);
  const { p: made, last } = m.middle(1, z, { scale: 2 });
  expect([made.toArray(), last]).toEqual([[[6], [6]], 2]);
  expect([m.maybe(2), m.maybe(2, { p }), [...p]]).toEqual([2, 2, [2, 2, 2, 0]]);
  expect(() => m.maybe(3, { p })).toThrow(RangeError);
});

test('inputs are checked, and strings get their lengths', () => {
  expect([m.total(2, [1, 2, 3]), m.total(2, [1, 2, 3, 4])]).toEqual([6, 6]);
  expect(() => m.total(2, [1, 2])).toThrow(RangeError);
  expect([m.label(3), m.labels(2)]).toEqual(['xxxxxx', ['yyy', 'yyy']]);
});

test('private variables and common blocks are read at each call', async () => {
  m.resize(1);
  expect(m.by_state()).toEqual({ a: ints(1, 1), b: ints(2, 2), c: ints(3, 3) });
  const [, after] = await Promise.all([m.resizeAsync(4), m.by_stateAsync()]);
  expect(after).toEqual({ a: ints(4, 1), b: ints(5, 2), c: ints(3, 3) });
  expect(m.by_setup()).toEqual(ints(3, 1));
  m.sizes.lengths = [2, 5];
  expect([m.by_block(1), m.by_block(2)]).toEqual([ints(2, 1), ints(5, 2)]);
});

test('any intrinsic, element or function will do', () => {
  expect([m.by_table(-1), m.by_table(0)]).toEqual([ints(3, -1), ints(4, 0)]);
  expect(() => m.by_table(1)).toThrow(RangeError);
  const table = [
    [9, 1],
    [2, 3],
  ];
  expect(m.by_matrix(table)).toEqual(ints(6, 1));
  expect([m.by_pairs(2), m.by_halves([3, 5])]).toEqual([ints(4, 1), ints(3, 1)]);
  expect(m.by_constants(2)).toEqual({ a: ints(3, 1), b: ints(5, 2), c: ints(4, 3) });
  expect(() => m.by_constants(3)).toThrow(RangeError);
  expect(m.by_bits(2)).toEqual([true, true, true, true]);
  expect([m.by_word('ab,c'), m.by_list([1, -1, 5]), m.by_outside(2)]).toEqual([ints(3, 1), ints(4, 1), ints(3, 2)]);
});

test('a method is sized by private components, and by functions of its object', async () => {
  for (const mesh of [new m.mesh(), new m.fine_mesh()]) {
    mesh.refine(3);
    const expected = { v: reals(3, 1), w: reals(7, 2) };
    expect([mesh.values(), await mesh.valuesAsync(), mesh.edges()]).toEqual([expected, expected, ints(10, 1)]);
    const [v, w] = [reals(3, 0), reals(7, 0)];
    expect([mesh.values(v, w), { v, w }]).toEqual([undefined, expected]);
    expect(() => mesh.values(w, v)).toThrow(RangeError);
  }
  expect(new m.fine_mesh().layers()).toEqual(ints(7, 1));
});

test('the forms of a generic take both spellings', async () => {
  expect([m.spread_over(0.5, 2), await m.spread_overAsync(7n, 2)]).toEqual([reals(3, 0.5), ints(3, 7)]);
  const [p, mesh] = [ints(4, 0), new m.mesh()];
  expect([m.spread_over(7n, 2, p), [...p]]).toEqual([undefined, [7, 7, 7, 0]]);
  expect(() => m.spread_over(7n, 3, p)).toThrow(RangeError);
  expect([mesh.sample(3), mesh.sample('abc')]).toEqual([ints(6, 3), ints(2, 3)]);
  expect([mesh.sample(2, p), [...p]]).toEqual([undefined, [2, 2, 2, 2]]);
});

test('a bound with no symbol, or whose shim the compiler rejects, goes unchecked with a warning', () => {
  const unchecked = [...log.matchAll(/(\w+): the size of \w+ cannot be checked/g)].map(([, name]) => name);
  expect(unchecked.sort()).toEqual(['by_halved', 'by_named', 'by_shared']);
  const a = ints(2, 0);
  m.by_shared(a);
  expect([...a]).toEqual([1, 1]);
  const b = ints(4, 0);
  expect([m.by_halved(5, b), b]).toEqual([ints(2, 1), ints(4, 2)]);
});
