import { expect, test } from 'vitest';
import { collect } from '../support/helpers.js';
import { wrapShared } from '../support/shared-builds.js';

const { m } = await wrapShared('values/shapes.f90', '--pool-results');

const ramp = (n, first) => Array.from({ length: n }, (_, i) => first + i);

test('results of 65 bytes to 16 kB share buffers, and others own theirs', () => {
  const owns = (array) => array.byteOffset === 0 && array.buffer.byteLength === array.byteLength;
  for (const n of [0, 1, 8, 2049]) expect(owns(m.ramp(n, 1)), String(n)).toBe(true);
  for (const make of [() => m.ramp(9, 1), () => m.ramp(2048, 1), () => m.square(4, 1).data, () => m.grown(30, 1)])
    expect(new Set([make().buffer, make().buffer, make().buffer]).size).toBeLessThan(3);
});

test('a result that is kept never changes', async () => {
  const kept = [];
  for (let i = 0; i < 3000; i++) {
    const n = 1 + ((i * 37) % 300);
    const made = [m.ramp(n, i), m.grown(n, i), m.square(5, i).data];
    m.of_vector(ramp(n, 0));
    if (i % 7 === 0) kept.push({ n, i, made });
    else for (const each of made) each.fill(-1);
    if (i % 1000 === 0) await collect();
  }
  for (const { n, i, made } of kept)
    expect(made.map((each) => [...each])).toEqual([ramp(n, i), Array(n).fill(i), Array(25).fill(i)]);
});

test('asynchronous calls get results of their own too', async () => {
  const results = await Promise.all(ramp(40, 0).map((i) => m.rampAsync(20, i)));
  expect(results.map((each) => [...each])).toEqual(ramp(40, 0).map((i) => ramp(20, i)));
});

test('what Fortran leaves unset is zero, and each result is aligned', () => {
  for (let n = 33; n < 400; n++) {
    const k = m.first_only(n);
    expect([k.byteOffset % 16, ...k]).toEqual([0, 7, ...Array(n - 1).fill(0)]);
    k.fill(-1);
  }
});

test('a new matrix has the shape that is declared, in which a negative extent is 0', () => {
  const layouts = [5, 2, 0, -3].map((n) => m.square(n, 1)).map(({ shape, data }) => [...shape, data.length]);
  expect(layouts).toEqual([5, 2, 0, 0].map((n) => [n, n, n * n]));
});

test('a result holds on to 8 kB or 64 times its size, and never to more than 64 kB', () => {
  for (let n = 9; n <= 2048; n++)
    expect(m.ramp(n, 0).buffer.byteLength).toBeLessThanOrEqual(Math.min(Math.max(8192, 64 * 8 * n), 65536));
});

test('transferring the buffer of one result does not take the others away', () => {
  const results = [m.ramp(20, 1), m.ramp(20, 2), m.ramp(20, 3)];
  try {
    structuredClone(results[1], { transfer: [results[1].buffer] });
  } catch (error) {
    // Node 20 copies such a buffer, and later versions refuse it.
    expect(error.name).toBe('DataCloneError');
  }
  expect([...results, m.ramp(20, 4)].map((each) => [...each])).toEqual([1, 2, 3, 4].map((first) => ramp(20, first)));
});

test('results go on after a stream has asked for their buffer', async () => {
  const stream = new ReadableStream({ type: 'bytes' });
  const taken = m.ramp(20, 1);
  const reading = stream.getReader({ mode: 'byob' }).read(taken);
  reading.catch(() => {});
  expect([...m.ramp(20, 2)]).toEqual(ramp(20, 2));
  // Node 20 hands it over despite its mark, and Node 26 refuses.
  expect([[], ramp(20, 1)]).toContainEqual(Array.from({ length: taken.length }, (_, i) => taken[i]));
});
