import { expect, test } from 'vitest';
import { collect, wrap } from '../support/helpers.js';

const { m } = await wrap('callbacks/addresses.f90');
const twice = (x) => 2 * x;

test('a c_funptr that is called takes a function, by value, by reference and through other procedures', async () => {
  expect([m.by_value(twice, 3), m.total(twice, [1, 2]), m.outside(twice)]).toEqual([6, 6, 14]);
  expect(m.total((x) => m.total(twice, [x, 10]), [1, 2])).toBe(46);
  expect(await m.totalAsync(twice, [1, 2])).toBe(6);
});

test('it takes a wrapped procedure, a pointer, a typed array and null, and nothing else', () => {
  expect([m.by_value(m.square, 3), m.by_value(m.square_address(), 4), m.by_value(null, 3)]).toEqual([9, 16, -1]);
  m.store(new Float64Array(1));
  expect(m.is_set(m.addresses.kept)).toBe(true);
  expect(() => m.by_value(3, 3)).toThrow(/f .*a function, a pointer or null/);
  expect(() => m.by_value(m.constant, 3)).toThrow(/do not fit/);
});

test('a pointer that declares no arguments has those of its call', () => expect(m.undeclared(twice)).toBe(40));

test('an optional one tells null from absent', () => {
  const given = [{}, { f: twice }, { f: null }, { g: twice }, { f: m.square, g: null }];
  expect(given.map((options) => m.maybe(options))).toEqual([0, 4, -1, 600, -96]);
});

test('one that Fortran may change comes back as a pointer', () => {
  const [own, other] = [m.or_square(twice), m.or_square(null)];
  expect([own.y, other.y, m.by_value(other.f, 5)]).toEqual([8, 16, 25]);
});

test('a generic tells it from a number', () => {
  expect([twice, m.square_address(), null, 7].map((f) => m.either(f, 3))).toEqual([6, 9, -1, 7]);
});

test('a stored function outlives the call, in a variable, a component and a copy of its object', async () => {
  m.store((x) => x + 1);
  const [given, assigned] = [new m.holder(), new m.holder({ f: (x) => x + 3 })];
  m.hold(given, (x) => x + 2);
  const copy = assigned.clone();
  assigned.dispose();
  await collect();
  expect([m.call_kept(), m.call_held(given), m.call_held(copy)]).toEqual([6, 8, 9]);
  m.addresses.kept = (x) => x + 4;
  await collect();
  expect([m.call_kept(), m.by_value(m.addresses.kept, 1), m.call_held({ f: twice })]).toEqual([9, 5, 12]);
});

test('one with no interface that a function can have takes only pointers', () => {
  expect([m.is_set(m.square_address()), m.is_untyped(m.square_address()), m.is_untyped(null)]).toEqual([
    true,
    true,
    false,
  ]);
  expect(() => m.is_set(twice)).toThrow(TypeError);
  expect(() => m.is_untyped(twice)).toThrow(TypeError);
});
