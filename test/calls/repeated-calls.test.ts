// An argument notes where the array lies that it is given again and again. No call may be able to tell.
import { expect, test } from 'vitest';
import { collect, hostTest, nativeTest } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

const { m } = await wrapShared('values/repeated.f90');

/** Enough for every argument to have looked several times. */
const OFTEN = 600;
const ramp = (n, Type = Float64Array) => Type.from({ length: n }, (_, i) => i + 1);
const transfer = (array) => structuredClone(array, { transfer: [array.buffer] });

function often(call) {
  for (let i = 0; i < OFTEN; i++) call(i);
}

test.each([3, 20])('arrays of %i that take turns are each found, in one buffer or in several', (n) => {
  const whole = new Float64Array(3 * n);
  const sums = [new Float64Array(n), whole.subarray(0, n), whole.subarray(2 * n)];
  const x = ramp(n);
  for (const y of sums) often(() => m.add_into(x, y));
  often((i) => m.add_into(x, sums[i % 3]));
  const expected = [...x].map((value) => value * (OFTEN + OFTEN / 3));
  expect([[...sums[0]], [...whole]]).toEqual([expected, [...expected, ...Array(n).fill(0), ...expected]]);
});

test('an array that was transferred is empty, however often it was passed', () => {
  const [x, y] = [ramp(20), new Float64Array(20)];
  often(() => m.add_into(x, y));
  const moved = transfer(y);
  expect(() => m.add_into(x, y)).toThrow(RangeError);
  expect(moved[0]).toBe(OFTEN);
});

test.each([4, 20])("one of %i that a later argument's getter transfers is refused", (n) => {
  const [k, shifted] = [ramp(n, Int32Array), new Int32Array(n)];
  often(() => m.shift_into(k, shifted));
  const taking = {
    get data() {
      if (k.length > 0) transfer(k);
      return shifted;
    },
    shape: [n],
    stride: [1],
  };
  expect(() => m.shift_into(k, taking)).toThrow(/detached or shrunk/);
});

test('one whose buffer shrinks and grows has the length that it has now', () => {
  const buffer = new ArrayBuffer(160, { maxByteLength: 1 << 20 });
  const y = new Float64Array(buffer);
  const x = ramp(20);
  often(() => m.add_into(x, y));
  buffer.resize(80);
  expect(() => m.add_into(x, y)).toThrow(RangeError);
  buffer.resize(240);
  m.add_into(ramp(30), y);
  expect([y[9], y[10], y[29]]).toEqual([10 * (OFTEN + 1), 11, 30]);
});

hostTest('an array is not held once the program waits', async () => {
  const reference = (() => {
    const y = new Float64Array(20);
    const x = ramp(20);
    often(() => m.add_into(x, y));
    return new WeakRef(y);
  })();
  await new Promise(setImmediate);
  await collect();
  expect(reference.deref()).toBeUndefined();
});

test('a tiny input of each length arrives whole', () => {
  for (let n = 0; n <= 66; n++) {
    const k = ramp(n + 1, Int8Array).subarray(0, n);
    const results = new Set();
    often(() => results.add(m.weigh_bytes(k)));
    expect([...results]).toEqual([(n * (n + 1) * (2 * n + 1)) / 6]);
  }
});

nativeTest('a tiny input is a copy in the last call as in the first', async () => {
  const [k, results] = [new Int32Array(4), new Set()];
  often(() => {
    k.set([1, 2, 3, 4]);
    m.shift_into(k, k);
    results.add(k.join());
  });
  expect([...results]).toEqual(['1,2,6,12']);

  const a = m.NDArray.zeros([2, 2]);
  const pending = Array.from({ length: 40 }, (_, i) => {
    a.set(0, 0, i + 1);
    return m.first_ofAsync(a);
  });
  expect(await Promise.all(pending)).toEqual([...ramp(40)]);
});

// A string is written by a loop, by the engine, or outside the frame, as it is longer.
const LENGTHS = [...Array(40).keys(), 63, 64, 65, 79, 80, 85, 86, 127, 128, 129, 254, 255, 256, 257, 1000, 20000];

test.each(['a', 'é', '€', '😀'])('strings of each length that end in %s come back as they went', (last) => {
  for (const length of LENGTHS) {
    for (const text of [`${'xyz'.repeat(length).slice(0, length)}${last}`, last.repeat(length)]) {
      const bytes = Buffer.byteLength(text);
      expect([m.framed(text), m.mark_end(`${text}?`)]).toEqual([`<${text}>`, `${text}!`]);
      if (bytes <= 80) expect(m.copy_text(text)).toEqual({ copy: text, length: bytes });
      else expect(() => m.copy_text(text)).toThrow(RangeError);
    }
  }
});

test('plain scalars choose the form of a generic that any other way of calling it does', async () => {
  const cases = [
    [[1, 2], 'of_reals'],
    [[1.5, 2], 'of_reals'],
    [[1, 2, 3], 'of_whole_and_real'],
    [[2 ** 31, 2, 3], 'of_wholes'],
    [[1, 'a'], 'of_bytes'],
    [[300, 'a'], 'of_word'],
    [[true, 2], 'of_flag'],
    [[true, 2, undefined], 'of_flag'],
  ];
  const forms = ['of_reals', 'of_singles', 'of_whole_and_real', 'of_wholes', 'of_bytes', 'of_word', 'of_flag'];
  for (const [values, form] of cases) {
    const chosen = [m.blend(...values), await m.blendAsync(...values)].map((number) => forms[number - 1]);
    expect([values, ...chosen]).toEqual([values, form, form]);
  }
  for (const values of [[true, 2.5], [true, 2 ** 31], [1.5, 2, 3], [1], ['a', 1], [1, 2, 3, 4]])
    expect(() => m.blend(...values)).toThrow(/has no form/);
});
