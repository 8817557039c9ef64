import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { collect, wrap } from '../support/helpers.js';

const { m } = await wrap(['state/model.f90', 'state/commons.f']);
const { model } = m;

test('scalars and strings are properties, under any name that a module passes on', () => {
  Object.assign(model, { ticks: 5, phase: 2, title: 'two ', maybe: 3, names: ['x', 'yz'], precise: [0.1, 0.2] });
  expect([m.front.clock, model.phase, model.title, model.maybe, model.names, model.precise]).toEqual([
    5n,
    { re: 2, im: 0 },
    'two ',
    3,
    ['x', 'yz'],
    [0.1, 0.2],
  ]);
  Object.assign(model, { title: null, maybe: null });
  expect([model.title, model.maybe]).toEqual([null, null]);
  expect(m.front.drop).toBe(model.drop);
  expect(inspect(m.front)).toMatch(/clock: 5n/);
});

test('no write vanishes', () => {
  for (const write of [
    () => Object.assign(model, { tick: 1 }),
    () => Object.assign(model, { fixed: [3, 4] }),
    () => Object.assign(model, { grid: undefined }),
    () => Object.assign(model.names, ['a']),
    () => Object.assign(model.precise, [1]),
    () => Object.assign(model.phase, { re: 1 }),
    () => model.mask.set(0, 0, true),
  ])
    expect(write).toThrow(TypeError);
  expect(() => Object.assign(model, { names: ['a'] })).toThrow(RangeError);
});

test('reshaping what one read gave does not show in the next', () => {
  model.table = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  for (const read of [() => model.table, () => model.board]) {
    for (const spoil of [(a) => a.shape.reverse(), (a) => a.stride.fill(0), (a) => Object.assign(a, { shape: [6] })]) {
      spoil(read());
      expect([read().shape, read().stride]).toEqual([
        [2, 3],
        [1, 2],
      ]);
    }
  }
});

test('a matrix is a live view', () => {
  model.table = [
    [1, 2],
    [3, 4],
  ];
  const { table } = model;
  table.set(1, 0, 30);
  expect(model.corner()).toBe(30);
  model.table = null;
  expect(() => table.get(0, 0)).toThrow(/freed/);
});

test.each(['drop', 'extend', 'hand_over'])('%s detaches a view', (name) => {
  model.grid = [1, 2];
  const { grid } = model;
  model[name]();
  expect(grid.length).toBe(0);
});

test('an array can be set from its own view', () => {
  model.grid = [1, 2, 3];
  model.grid = model.grid.subarray(1);
  expect([...model.grid]).toEqual([2, 3]);
});

test('a view is detached before a callback can see it', () => {
  model.grid = [1, 2];
  const { grid } = model;
  const lengths = [];
  model.drop_then(() => void lengths.push(grid.length));
  expect(lengths).toEqual([0]);
});

test('an argument that a callback frees ends the call', () => {
  model.grid = [1, 2];
  expect(() => model.sum_after(model.grid, () => model.drop())).toThrow(TypeError);
});

test("a pointer's view is detached when its target is freed through another name", () => {
  model.grid = [1, 2, 3];
  model.look(2);
  const { window } = model;
  window.set(1, 30);
  expect([...model.grid]).toEqual([1, 2, 30]);
  model.drop();
  expect(window.data.length).toBe(0);
  model.window = null;
});

test('an array that Fortran points to is kept alive', async () => {
  model.remember(new Float64Array(100_000).fill(1));
  await collect();
  expect(model.window_sum()).toBe(100_000);
});

test('common blocks have padding, equivalences and block data', () => {
  expect([m.mixed.k, [...m.mixed.d], m.mixed.tag, m.mixed.last]).toEqual([7, [1.5, 2.5, 3.5], 'abc', 3.5]);
  m.mixed.d[2] = 10;
  m.mixed.tag = 'A';
  m._blnk_.n = 2;
  expect([m.digest(), [...m.ramp()]]).toEqual([7 + 1.5 + 10 + 2 + 65, [2, 2]]);
});
