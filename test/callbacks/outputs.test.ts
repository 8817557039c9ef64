import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';

const [{ m }, { m: signed }] = await Promise.all([
  wrap('callbacks/outputs.f90', '--noopt'),
  wrap(['callbacks/objective.pyf', 'callbacks/objective.f'], '-c', '--noopt'),
]);

test('outputs go by name, beside arrays that were written and scalars that are left alone', () => {
  const result = m.step((x, gradient, _, calls) => {
    gradient.set([2 * x[0], 2 * x[1]]);
    return { value: 25, calls: calls + 1 };
  });
  expect(result).toEqual({ value: 25, gradient: Float64Array.of(6, 8), status: 1, calls: 11 });
  expect(m.step(() => ({ value: 0, gradient: [1, 2], status: -1 }))).toEqual({
    value: 0,
    gradient: Float64Array.of(1, 2),
    status: -1,
    calls: 10,
  });
  expect(m.step(() => 7)).toMatchObject({ value: 7, status: 1, calls: 10 });
  expect(m.width(() => ({ upper: 5, lower: 2, label: 'ok' }))).toEqual({ wide: 3, label: 'ok' });
});

test('an output that is missing or of the wrong size is refused', () => {
  expect(() => m.width(() => ({ upper: 5 }))).toThrow(/lower/);
  expect(() => m.width(() => 5)).toThrow(/an object with lower, upper/);
  expect(() => m.width(() => ({ lower: 0, upper: 5, label: 'too long' }))).toThrow(RangeError);
  expect(() => m.step(() => ({ value: 0, gradient: [1, 2, 3] }))).toThrow(RangeError);
});

test.each(['Status', 'stauts', 'statu', 'statuss'])('the key %s is taken for a slip', (key) => {
  const call = () => m.step(() => ({ value: 0, [key]: -1 }));
  expect(call).toThrow(TypeError);
  expect(call).toThrow(new RegExp(`'${key}'.*status`));
});

test('a key that is like no output is let pass', () => {
  expect(m.step(() => ({ value: 2, elapsed: 9 })).value).toBe(2);
});

test("a signature file's intent(in,out) scalar is received and returned", async () => {
  expect(signed.total((x, f) => f * x[0] + x[1], [2, 3])).toBe(13);
  expect(await signed.totalAsync((x, f) => ({ f: f * x[0] }), [2, 3])).toBe(4);
  expect(signed.total(() => {}, [2, 3])).toBe(1);
});
