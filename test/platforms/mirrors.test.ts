// Views in a host that forbids external buffers, as Electron does.
import { beforeEach, expect, test } from 'vitest';
import { collect, wrap } from '../support/helpers.js';

const { m } = await wrap(['platforms/mirrored.f90', 'platforms/no-external-buffers.c']);
const data = m.mirrored;

beforeEach(() => void data.fixed.fill(0));

test('each side sees what the other wrote', async () => {
  const view = data.fixed;
  view[1999] = 5;
  expect(m.total()).toBe(5);
  m.add(1);
  expect([view[0], view[1999]]).toEqual([1, 6]);
  view[0] = 10;
  await m.addAsync(1);
  expect([view[0], view[1], view[1999]]).toEqual([11, 2, 7]);
});

test('so do a call and its callbacks', async () => {
  const view = data.fixed;
  const double = () => view.set([2 * view[0]]);
  expect(m.around(double)).toBe(14);
  expect(await m.aroundAsync(double)).toBe(126);
});

test('a view that is passed stands for the variable itself', () => {
  expect(m.keep(data.fixed)).toBe(true);
  data.kept[3] = 4;
  expect(data.fixed[3]).toBe(4);
});

test('a write outlasts its view, and a view does not outlast its memory', async () => {
  m.resize(3);
  const b = new m.box();
  data.grown[0] = 5;
  b.items[1] = 2;
  await collect();
  expect([m.grown_total(), m.box_total(b)]).toEqual([7, 2]);
  const view = data.grown;
  m.resize(2);
  expect([view.length, ...data.grown]).toEqual([0, 1, 1]);
});

test('a view does not keep its object for ever', async () => {
  const before = data.finalised;
  for (let i = 0; i < 50; i++) new m.box().items[0] = 1;
  await collect();
  expect(data.finalised - before).toBeGreaterThanOrEqual(45);
});
