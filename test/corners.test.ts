import { expect, test } from 'vitest';
import { run, toolEnv, wrap } from './helpers.js';

const { m, log } = await wrap(['corners', 'hidden', 'care', 'kinds'].map((name) => `corners/${name}.f90`));

test('all is wrapped', () => expect(log).not.toMatch(/not wrapped/));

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

test('an allocatable that an intrinsic filled keeps its elements', () => {
  expect([m.pick_evens([1, 2, 4, 6]), m.corners.evens]).toEqual(Array(2).fill(Int32Array.of(2, 4, 6)));
});

test('arrays of strings: empty, of deferred length, and of a length in a variable', () => {
  expect([m.no_words(), new m.shelf({ names: ['a', 'bc'] }).names, m.rulers()]).toEqual([
    [],
    ['a ', 'bc'],
    ['---', '---'],
  ]);
});

test("a string serves as C's", () => expect(['', 'abc', 'é', ['a', '\0']].map(m.c_length)).toEqual([0, 3, 2, 1]));

test('procedures that Fortran hands over can be called, and passed back', () => {
  const own = (x) => -x;
  expect([m.squaring()(3), m.or_squaring(null)(4), m.or_squaring(m.squaring())(5)]).toEqual([9, 16, 25]);
  expect(m.or_squaring(own)).toBe(own);
  expect(m.offer_square((f) => f(6))).toBe(36);
});

test('large matrices in other layouts are converted and written back, one after another', () => {
  for (const [rows, columns] of [
    [300, 301],
    [257, 200],
  ]) {
    const a = new m.NDArray(
      Float64Array.from({ length: rows * columns }, (_, i) => i),
      [rows, columns],
      [columns, 1],
    );
    m.add_row_numbers(a);
    expect(a.data.every((value, i) => value === i + Math.floor(i / columns) + 1)).toBe(true);
  }
});

test('constants and variables of a private type show its components', () => {
  expect({ ...m.codes }).toEqual({ fine: 0, broken: -3 });
  expect(() => Object.assign(m.codes, { fine: 1 })).toThrow(TypeError);
  Object.assign(m.hidden.settings.bounds[1], { values: [1, 2], name: 'upper' });
  expect(m.hidden.settings.bounds.map((each) => ({ ...each }))).toEqual([
    { values: null, name: 'none' },
    { values: Float64Array.of(1, 2), name: 'upper' },
  ]);
});

test('so does a component, for as long as it is there', () => {
  const line = new m.pipeline();
  expect(line.slots).toBeNull();
  line.resize(2);
  const [first, last] = line.slots;
  first.p = new m.stage({ gain: 5 });
  expect(JSON.parse(JSON.stringify(line))).toEqual({ slots: [{ p: { gain: 5 } }, { p: { gain: 2 } }] });
  line.resize(1);
  expect(() => last.p).toThrow(/is gone/);
  line.dispose();
  expect(() => first.p).toThrow(TypeError);
});

test('a call that an old gfortran would get wrong throws', async () => {
  const { stdout } = await run('gfortran', ['-dumpversion'], { env: toolEnv });
  if (Number.parseInt(stdout, 10) < 13) expect(() => m.padded_length('abc')).toThrow(/gfortran before 13/);
  else expect([m.padded_length('abc'), m.padded_length('abc', { extra: 2 })]).toEqual([3, 5]);
});

test('an internal procedure can be an argument, though its code is on the stack', async () => {
  expect([m.offer_scaling(3, (f) => f(2)), await m.offer_scalingAsync(4, (f) => f(2))]).toEqual([6, 8]);
});

test('a variable can be assigned a view of itself in another order', () => {
  m.corners.evens = [2, 4, 6];
  m.corners.evens = new m.NDArray(m.corners.evens, [3], [-1], 2);
  expect([...m.corners.evens]).toEqual([6, 4, 2]);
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

test('constant and protected objects refuse changes', () => {
  m.set_up();
  for (const place of [m.home, m.care.guarded]) {
    expect(() => Object.assign(place, { visits: 5 })).toThrow(/constant or protected/);
    expect(() => m.reset({ place })).toThrow(/constant or protected/);
    place.at[0] = 7;
    expect([place.at[0], Object.assign(place.clone(), { visits: 5 }).visits]).toEqual([1, 5]);
  }
});

test('an object is not taken for the options', () =>
  expect(() => m.reset(new m.spot())).toThrow(/among place, got a spot/));

test('writes through a pointer reach its target', () => {
  m.set_up();
  m.care.middle = 'ZZ';
  const x = Float64Array.of(1, 2);
  expect([m.care.word, m.step_on(x, false), m.step_on(x, true), x]).toEqual([
    'hZZlo',
    Float64Array.of(3),
    null,
    Float64Array.of(3, 4),
  ]);
});

test('outputs are sized by a count, an allocatable, a function of an object, and a sum over any layout', () => {
  const counts = m.NDArray.from(
    [
      [1, 0, 0],
      [2, 0, 1],
    ],
    'int32',
  ).transpose();
  const outputs = m.sized_by([true, false], [1, 2, 3], m.home, counts);
  expect(Object.values(outputs).map((each) => [...each])).toEqual([[1], [2, 2, 2], [3, 3], [4, 4, 4, 4]]);
});

test("a callback's one optional output is its result", () => expect(m.ask_maybe(() => 4)).toBe(4));

test('an extent is worked out in the precision that Fortran uses', () => {
  for (const share of [0.29, 0.53, 0.57, 0.59]) expect(m.percent(share).marks.length).toBe(m.percent(share).last);
});

test('forms that differ only in their outputs are chosen by name', async () => {
  const text = { specificName: 'look_up_text' };
  expect([m.look_up(2), m.look_up(2, text), await m.look_upAsync(2, { ...text, letter: 'y' })]).toEqual([
    2.5,
    'xx',
    'yy',
  ]);
  expect(() => m.look_up(2, { specificName: 'other' })).toThrow(/with specificName 'look_up_number'/);
});

test('an optional argument that cannot be passed costs only itself', async () => {
  const { m, log } = await wrap('corners/partly.f90');
  expect([m.amplified(2), m.amplified(2, { offset: 1 })]).toEqual([2, 3]);
  expect(log).toMatch(
    /partly\.f90:9:\d+: warning: amplified's optional argument tuned is not wrapped: the type tuning/,
  );
});
