import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

test('an allocatable that an intrinsic filled keeps its elements', () => {
  expect([m.pick_evens([1, 2, 4, 6]), m.corners.evens]).toEqual(Array(2).fill(Int32Array.of(2, 4, 6)));
});

test('a variable can be assigned a view of itself in another order', () => {
  m.corners.evens = [2, 4, 6];
  m.corners.evens = new m.NDArray(m.corners.evens, [3], [-1], 2);
  expect([...m.corners.evens]).toEqual([6, 4, 2]);
});

test('writes through a pointer reach its target', () => {
  m.set_up();
  m.care.middle = 'ZZ';
  const x = Float64Array.of(1, 2);
  expect([m.care.word, m.step_on(x, false), m.step_on(x, true), x]).toEqual([
    'hZZlo',
    Float64Array.of(3),
    null,
    Float64Array.of(3, 4),
  ]);
});
