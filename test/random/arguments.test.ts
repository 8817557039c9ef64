import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';
import { isLong, seed, timeout } from './settings.js';

const { m } = await wrap('properties/exposed.f90');

/** The buffers of the call that is being made, which any getter or callback among its arguments may take away. */
let buffers = [];

function sabotage() {
  for (const buffer of buffers.splice(0)) {
    if (buffer.resizable) buffer.resize(0);
    else structuredClone(buffer, { transfer: [buffer] });
  }
}

function typed(Storage, length, resizable) {
  const bytes = length * Storage.BYTES_PER_ELEMENT;
  buffers.push(new ArrayBuffer(bytes, resizable ? { maxByteLength: bytes } : undefined));
  return new Storage(buffers.at(-1));
}

const withGetter = (target, key, get) => Object.defineProperty(target, key, { get, enumerable: true });

/** A property that is honest the first time that it is read. */
function changing(target, key, later) {
  const honest = [target[key]];
  return withGetter(target, key, () => honest.pop() ?? later);
}

const number = fc.constantFrom(0, 1, 2, 3, 4, 40, 4000, -1, -3, 0.5, 2 ** 31, 2 ** 53, Number.NaN, Infinity);
// With a stride of 0, an extent of 2 ** 31 is a fair request for many gigabytes.
const numbers = fc.array(
  number.filter((n) => n !== 2 ** 31),
  { maxLength: 3 },
);
const length = fc.constantFrom(0, 1, 2, 4, 12, 4000);
const data = fc
  .tuple(fc.constantFrom(Float64Array, Float64Array, Float64Array, Int32Array, Uint8Array), length, fc.boolean())
  .map((drawn) => () => typed(...drawn));
const honest = fc.tuple(data, fc.constantFrom([2], [2, 2], [3, 4], [40, 100])).map(([make, shape]) => () => {
  return { data: make(), shape: [...shape], stride: [1, shape[0]].slice(0, shape.length), offset: 0 };
});

/** Each makes its value afresh, when the call is about to be made. */
const value = fc.oneof(
  { arbitrary: data, weight: 4 },
  { arbitrary: honest, weight: 3 },
  fc.anything({ withBigInt: true, withTypedArray: true, withSparseArray: true, maxDepth: 2 }).map((any) => () => any),
  fc.tuple(data, numbers, numbers, number).map(([make, shape, stride, offset]) => () => ({
    data: make(),
    shape,
    stride,
    offset,
  })),
  fc.tuple(honest, fc.constantFrom('shape', 'stride'), numbers).map(
    ([make, key, later]) =>
      () =>
        changing(make(), key, later),
  ),
  fc.tuple(honest, data).map(
    ([make, later]) =>
      () =>
        changing(make(), 'data', later()),
  ),
  fc.tuple(data, number).map(
    ([make, lie]) =>
      () =>
        withGetter(make(), 'length', () => lie),
  ),
  fc.tuple(data, number).map(
    ([make, lie]) =>
      () =>
        changing(make(), 'length', lie),
  ),
  fc.tuple(honest, number).map(([make, lie]) => () => {
    const view = make();
    withGetter(view.data, 'length', () => lie);
    return view;
  }),
  fc.oneof(data, honest).map((make) => () => new Proxy(make(), { get: (target, key) => sabotage() ?? target[key] })),
  length.map((n) => () => withGetter(Array(n).fill(1), 0, () => sabotage() ?? 1)),
  length.map((n) => () => {
    const rows = [Array(n).fill(1), Array(n).fill(1)];
    withGetter(rows[0], 0, () => rows[1].splice(0).length);
    return rows;
  }),
  fc.constantFrom(
    () => Object.create(Float64Array.prototype),
    () => Object.create(m.pair.prototype),
    () => new m.pair(),
    () => [new m.pair(), { i: [1, 2] }],
    () => ['a', 'bc'],
    () => [true, false],
    () => 'text',
    () => sabotage,
    () => (x) => structuredClone(x.buffer, { transfer: [x.buffer] }),
    () => m.exposed.kept,
  ),
);

const NAMES = [
  'two_vectors',
  'matrix',
  'any_shape',
  'mixed',
  'words',
  'filled',
  'grown',
  'product_of',
  'pairs',
  'around',
];
const functions = [
  ...NAMES.flatMap((name) => [m[name], m[`${name}Async`]]),
  (kept) => Object.assign(m.exposed, { kept }),
];
const options = fc.oneof(
  fc.constant(() => undefined),
  fc.tuple(fc.constantFrom('n', 'm'), number).map(([key, size]) => () => ({ [key]: size })),
  value.map((make) => () => ({ y: make() })),
);

test('hostile arguments give an exception or a result, never a crash', { timeout }, async () => {
  const outcomes = { returned: 0, thrown: 0 };
  const property = fc.asyncProperty(fc.constantFrom(...functions), value, value, options, async (f, ...makers) => {
    buffers = [];
    try {
      const pending = f(...makers.map((make) => make()));
      if (pending instanceof Promise) await Promise.allSettled([pending, (async () => sabotage())()]);
      await pending;
      outcomes.returned++;
    } catch (error) {
      expect(error.name).toMatch(/^(Type|Range|DataClone)Error$/);
      outcomes.thrown++;
    }
  });
  await fc.assert(property, { seed, numRuns: isLong ? 500_000 : 20_000 });
  expect(Math.min(outcomes.returned, outcomes.thrown)).toBeGreaterThan(100);
  expect(m.product_of([2, 3], 4)).toEqual(Float64Array.of(8, 12));
});

test('a length is not taken from a getter, and nothing is written to a buffer that a callback shrank', () => {
  const a = [[0]];
  m.any_shape(
    a,
    withGetter(Int32Array.of(2, 3), 'length', () => Number.NaN),
  );
  expect(a).toEqual([[5]]);
  expect(() => m.around(typed(Float64Array, 12, true), sabotage)).toThrow(/detached or shrunk/);
});
