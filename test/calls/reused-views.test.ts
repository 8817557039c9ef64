// A view that is passed often is remembered, with its address. Whatever changes about it must still be seen.
import { expect, test } from 'vitest';
import { wrapShared } from '../support/shared-builds.js';

const { m } = await wrapShared('values/shapes.f90', '--pool-results');

const ramp = (n) => Float64Array.from({ length: n }, (_, i) => i + 1);

function oftenPassed(view) {
  for (let i = 0; i < 20; i++) m.of_matrix(view);
  return view;
}

test.each([
  ['an NDArray', (data) => new m.NDArray(data, [4, 4])],
  ['a proxy of one', (data) => new Proxy(new m.NDArray(data, [4, 4]), {})],
  ['a plain view', (data) => ({ data, shape: [4, 4], stride: [1, 4], offset: 0 })],
])('each change to %s is seen', (_, make) => {
  const a = oftenPassed(make(ramp(20)));
  a.data[0] = 101;
  expect(m.of_matrix(a)).toBe(101 + 5 + 9 + 13);
  oftenPassed(a).offset = 1;
  expect(m.of_matrix(a)).toBe(2 + 6 + 10 + 14);
  oftenPassed(a).shape[1] = 2;
  expect(m.of_matrix(a)).toBe(2 + 6);
  oftenPassed(a).stride[1] = 5;
  expect(m.of_matrix(a)).toBe(2 + 7);
  oftenPassed(a).data = ramp(20).reverse();
  expect(m.of_matrix(a)).toBe(19 + 14);
  structuredClone(oftenPassed(a).data, { transfer: [a.data.buffer] });
  expect(() => m.of_matrix(a)).toThrow(RangeError);
});

test('a view with strides is passed as it lies to one procedure, and packed for another', () => {
  const a = oftenPassed(new m.NDArray(ramp(16), [4, 4]).transpose());
  const y = new Float64Array(4);
  for (const first of [1, 50]) {
    a.data[0] = first;
    expect(m.of_leading('T', 4, a, y)).toBe(4);
    expect([...y, m.of_matrix(a)]).toEqual([first, 2, 3, 4, first + 9]);
  }
});

test('a tiny vector of each length arrives whole', () => {
  for (let n = 0; n <= 10; n++) {
    expect(m.of_vector(ramp(n))).toBe((n * (n + 1)) / 2);
    expect(m.of_vector(new m.NDArray(ramp(12), [n], [1], 1))).toBe((n * (n + 3)) / 2);
  }
});

test('a view of a module array ends with the call that moves it, whatever calls came before', () => {
  m.shapes.stock = [1, 2, 3];
  const { stock } = m.shapes;
  expect([m.of_vector(stock), m.shapes.level, stock.length]).toEqual([6, 3, 3]);
  m.shelve();
  expect([stock.length, ...m.shapes.shelf]).toEqual([0, 1, 2, 3]);
});
