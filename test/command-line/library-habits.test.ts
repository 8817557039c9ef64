import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';

const { m, log } = await wrap('libraries/habits.f90', '--noopt');

test('sound code draws no warning', () => expect(log).not.toContain('warning'));

test('a pointer component is called with arrays whose size is in the object', () => {
  const stepper = new m.stepper();
  m.halve_each(stepper);
  expect([...stepper.f([2, 6])]).toEqual([1, 3]);
});

test('an operator as a method has its object on the left, whichever form is listed first', () => {
  const length = new m.metres({ feet: 10 });
  expect(length.opSub(1)).toBeCloseTo(2.048, 12);
  expect(length.opSub(1, { specificName: 'from_number' })).toBeCloseTo(-2.048, 12);
});

test('an external elemental takes scalars and arrays', () => {
  expect([m.doubled(2), [...m.doubled([1, 3])]]).toEqual([4, [2, 6]]);
});

test('a hidden argument may be assigned to', () => expect(m.scratch(1)).toBe(2));
