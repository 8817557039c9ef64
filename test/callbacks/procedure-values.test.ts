import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

test('procedures that Fortran hands over can be called, and passed back', () => {
  const own = (x) => -x;
  expect([m.squaring()(3), m.or_squaring(null)(4), m.or_squaring(m.squaring())(5)]).toEqual([9, 16, 25]);
  expect(m.or_squaring(own)).toBe(own);
  expect(m.offer_square((f) => f(6))).toBe(36);
});

test('an internal procedure can be an argument, though its code is on the stack', async () => {
  expect([m.offer_scaling(3, (f) => f(2)), await m.offer_scalingAsync(4, (f) => f(2))]).toEqual([6, 8]);
});

test("a callback's one optional output is its result", () => expect(m.ask_maybe(() => 4)).toBe(4));
