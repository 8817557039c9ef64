// Written against the package that the release made of library.f90 and legacy.f, with --infer-intent.
import assert from 'node:assert/strict';
import type { Complex, CPointer } from './m/index.js';
import * as m from './m/index.js';

const { garden, NDArray } = m;

const a: m.NDArray<'float64'> = NDArray.from([[1, 2], [2, 2]]);
const y: Float64Array = m.apply(a, [1, 1]).y;
assert.deepEqual(y, Float64Array.of(3, 4));
const norm: number | undefined = m.apply([[1, 2], [2, 2]], Float64Array.of(1, 1), { scale: 2, norm: true, y }).norm;
assert.deepEqual([norm, y], [10, Float64Array.of(6, 8)]);
assert.deepEqual((await m.applyAsync(a, [1, 0], { abortSignal: new AbortController().signal })).y, Float64Array.of(1, 2));
assert.throws(() => m.apply(a, [1]), RangeError);
// @ts-expect-error
assert.throws(() => m.apply(a, 'x'), TypeError);

const table: m.NDArray<'float32'> = m.outer([1, 2], Float32Array.of(3, 4, 5));
const elements: Float32Array = table.data;
assert.deepEqual([table.dtype, table.shape, table.stride, table.offset], ['float32', [2, 3], [1, 2], 0]);
assert.deepEqual([table.get(1, 2), elements[1], table.transpose().toArray()], [10, 6, [[3, 6], [4, 8], [5, 10]]]);
assert.equal(new NDArray(Int32Array.of(1, 2, 3, 4), [2, 2], [2, 1]).get(0, 1), 2);
assert.equal(NDArray.zeros([2, 2], 'complex128').data.length, 8);

const cubes: [number, Float64Array] = [m.cube(2), m.cube(Float64Array.of(1, 3))];
assert.deepEqual(cubes, [8, Float64Array.of(1, 27)]);
const totals: [number, bigint] = [m.total([0.5, 1]), m.total(Int32Array.of(1, 2))];
assert.deepEqual(totals, [1.5, 3n]);
const said: { result: string | null; z: Complex; is_real: boolean; count: number } = m.describe({ re: 1, im: 2 }, 'Zoë', 4n);
assert.deepEqual(said, { result: 'dear Zoë', z: { re: 1, im: -2 }, is_real: false, count: 5 });
const place: CPointer | null = m.place_of_day();
assert.notEqual(place, null);

const state = Float64Array.of(8, 16);
m.euler((y, slope, n) => { for (let i = 0; i < n; i++) slope[i] = -y[i]; }, state, 0.5);
m.euler((y) => y.map((each) => -each), state, 0.5);
assert.deepEqual(state, Float64Array.of(2, 4));
m.Callbacks.rate = (x) => x + 1;
const grown: number = m.grow(3).y;
assert.equal(grown, 12);

garden.day = 3;
garden.keeper = 'Ada';
garden.rain = [1, 2];
garden.grid.set(1, 2, 7);
const rain: Float64Array | null = garden.rain;
assert.deepEqual([garden.day, garden.keeper, rain, garden.grid.data[5]], [3, 'Ada', Float64Array.of(1, 2), 7]);
assert.deepEqual([m.dp, garden.summer], [8, 2]);
assert.deepEqual([m.squares(3), m.tally.ncalls], [Float64Array.of(1, 4, 9), 1]);

const plot = new m.square_bed(3);
plot.rows = [1, 2];
plot.corner = { x: 1, y: 2 };
m.point_move_by(plot.corner, 4);
const copy: m.bed | null = m.copy_of(plot);
assert(copy instanceof m.square_bed && copy instanceof m.bed);
assert.deepEqual([copy.area(), await copy.areaAsync(), copy.corners(), copy.rows], [9, 9, 4, Int32Array.of(1, 2)]);
const sum: m.point = m.opAdd(copy.corner.clone(), new m.point({ y: 1 }));
assert.deepEqual(sum.toJSON(), { x: 5, y: 3 });
plot.dispose();
assert.throws(() => plot.area(), TypeError);

assert.throws(m.give_up, (error) => {
  assert(error instanceof m.FortranError);
  const facts: [string, string, unknown] = [error.code, error.procedure, error.stopCode];
  assert.deepEqual(facts, ['ERROR_STOP', 'give_up', 3]);
  return true;
});
const unit: m.FortranUnit = m.FortranUnit.open('unit.txt', { action: 'write' });
assert(Number.isInteger(unit.number));
unit.close();
