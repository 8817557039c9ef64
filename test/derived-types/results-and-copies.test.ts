import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

test("a function's result does not go through defined assignment", () => {
  expect(m.with_mark(2).toJSON()).toEqual({ mark: 2, weights: [1, 1] });
  expect(m.with_mark([1, 3]).map(({ mark, weights }) => [mark, weights.length])).toEqual([
    [1, 1],
    [3, 3],
  ]);
  expect([...m.two_marked(), m.stocked().first].map(({ mark }) => mark)).toEqual([1, 2, 7]);
  expect(m.with_mark(2).clone().mark).toBe(102);
});

test('a polymorphic array is a result, even an empty one', () => {
  expect(m.triangles(2).map((each) => [each instanceof m.triangle, each.sides])).toEqual([
    [true, 3],
    [true, 3],
  ]);
  expect(m.triangles(0)).toEqual([]);
});

test('a pointer gives back the object that it was set to', () => {
  const shown = new m.triangle();
  expect(new m.shelf({ shown }).shown).toBe(shown);
});

test('copies of a recursive type share no memory', () => {
  const leaf = (label) => new m.tree({ label });
  const branch = new m.tree({ kids: [new m.tree({ kids: [leaf(1), leaf(2)] })] });
  const copies = [
    new m.tree({ kids: [branch] }).kids[0],
    branch.clone(),
    new m.forest({ tallest: branch }).clone().tallest,
  ];
  branch.kids[0].kids[1].label = 9;
  branch.dispose();
  expect(copies.map(({ kids }) => kids[0].kids.map(({ label }) => label))).toEqual(Array(3).fill([1, 2]));
  copies[1].dispose();

  const links = [3, 2, 1].reduce((next, label) => new m.chain({ label, next }), null);
  const copy = links.clone();
  links.next.next.label = 9;
  links.dispose();
  expect(copy.next.next.label).toBe(3);
  copy.dispose();
});
