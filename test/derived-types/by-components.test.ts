import assert from 'node:assert';
import { inspect, isDeepStrictEqual } from 'node:util';
import { describe, expect, test } from 'vitest';
import { wrapShared } from '../support/shared-builds.js';

const { m } = await wrapShared(['types/records.f90', 'types/forms.f90']);
const { record, series, named_series, sorted_series, angle, walker } = m;

/** For each component, a value that is not its default. */
const unusual = () => ({
  id: 2n ** 60n + 1n,
  ids: [-(2n ** 63n), 7n],
  height: Number.NEGATIVE_INFINITY,
  cube: [[[1, Number.NaN]], [[3, 4]]],
  phase: { re: 1, im: Number.POSITIVE_INFINITY },
  spectrum: [[{ re: 1, im: 2 }, 3]],
  flags: [false, true],
  codes: ['NaN', 'é'],
  latest: new series({ values: [10, 20] }),
  grid: [[new series(), new series({ values: [1] })]],
  any_series: new named_series({ name: 'n', values: [] }),
  note: new series({ values: [5] }),
  hidden: { level: 3 },
  next: new record({ id: 2 }),
});
const throughJSON = (object) => new object.constructor(JSON.parse(JSON.stringify(object)));

describe('deep equality', () => {
  test.each(Object.keys(unusual()))('sees the component %s', (name) => {
    const make = () => new record({ [name]: unusual()[name] });
    assert.deepStrictEqual(make(), make());
    expect(make()).toEqual(make());
    assert.notDeepStrictEqual(make(), new record());
    assert.notDeepEqual(make(), new record());
    expect(make()).not.toEqual(new record());
  });

  test('follows changes, dynamic types, and cycles', () => {
    const [a, b] = [new record({ any_series: new series() }), new record({ any_series: new sorted_series() })];
    expect(isDeepStrictEqual(a, b)).toBe(false);
    b.any_series = new series();
    expect(isDeepStrictEqual(a, b)).toBe(true);
    expect([isDeepStrictEqual(m.ring(1), m.ring(1)), isDeepStrictEqual(m.ring(1), m.ring(2))]).toEqual([true, false]);
    b.dispose();
    expect(isDeepStrictEqual(a, b)).toBe(false);
  });

  test('shows the values that differ', () => {
    const differ = () => assert.deepStrictEqual(new walker({ x: 1.25 }), new walker({ x: 2.5 }));
    expect(differ).toThrow(/x: 1\.25.*x: 2\.5/s);
    expect(new walker({ x: 3 })[inspect.custom](2, {}).x).toBe(3);
  });
});

describe('JSON', () => {
  test('new takes back every kind of component', () => {
    const back = throughJSON(new record(unusual()));
    expect([back.id, [...back.ids], back.height, back.phase]).toEqual([
      2n ** 60n + 1n,
      [-(2n ** 63n), 7n],
      Number.NEGATIVE_INFINITY,
      { re: 1, im: Number.POSITIVE_INFINITY },
    ]);
    expect([back.cube.get(0, 0, 1), back.codes, back.grid[0][1].values[0]]).toEqual([Number.NaN, ['NaN', 'é'], 1]);
    expect([back.any_series.name, back.note.values[0], back.hidden.level, back.next.id]).toEqual(['n', 5, 3, 2n]);
    assert.deepStrictEqual(back, new record(unusual()));
    assert.deepStrictEqual(throughJSON(new record()), new record());
  });

  test('a type is named only where its components do not show it', () => {
    const json = (any_series) => new record({ any_series }).toJSON().any_series;
    expect([json(new series()), json(new named_series()), json(new sorted_series())]).toEqual([
      { values: null },
      { values: null, name: null },
      { $type: 'sorted_series', values: null },
    ]);
    expect(throughJSON(new record({ any_series: new sorted_series() })).any_series).toBeInstanceOf(sorted_series);
  });

  test("it does not go through a constructor that takes the components' names", () => {
    const right = new angle({ size: 90 });
    expect([right.size, throughJSON(right).size]).toEqual([0.25, 0.25]);
  });

  test('what JSON.stringify did not make is refused', () => {
    expect(() => new record({ id: '5' })).toThrow(/must be a whole number/);
    expect(() => new record({ latest: { value: [] } })).toThrow("new record: latest has no component 'value'");
    expect(() => new record({ latest: { $type: 'angle' } })).toThrow(/the name of series or a type that extends it/);
    expect(() => new record({ hidden: 3 })).toThrow('new record: hidden cannot be set');
    expect(() => throughJSON(m.ring(1))).toThrow(/\[Circular\]/);
  });
});

test('a constructor refuses with what came, and with what each form lacks', () => {
  expect(() => new angle({ sise: 1 })).toThrow(
    [
      'new angle has no form that takes ({ sise: 1 }). It has:',
      "  new angle({ size, reflex }): has no option 'sise'",
      '  new angle(integer(4), intent(in) :: sides): sides must be a whole number that fits in 32 bits',
      "  new angle({ size }): has no component 'sise'",
    ].join('\n'),
  );
});

test('a component is the same object until its memory changes', () => {
  const whole = new record({ grid: [[new series()]], any_series: new series() });
  const { latest, grid, any_series } = whole;
  expect([whole.latest === latest, whole.grid === grid, whole.any_series === any_series]).toEqual([true, true, true]);
  whole.grid = [[new series()], [new series({ values: [4] })]];
  whole.any_series = new named_series({ name: 'new' });
  expect([whole.grid[1][0].values[0], whole.any_series.name]).toEqual([4, 'new']);
  whole.dispose();
  expect(() => latest.values).toThrow(TypeError);
});

describe('a callback', () => {
  class Mine extends walker {
    gain = 10;
  }

  test("gets the caller's own object, and borrows any other", async () => {
    const mine = new Mine();
    for (const walk of ['walk', 'walkAsync']) {
      const seen = [];
      await mine[walk]((me) => void seen.push(me));
      expect([seen[0] === mine, seen[0].gain, seen[0].x, seen[1].constructor]).toEqual([true, 10, 0, walker]);
      expect(() => seen[1].x).toThrow(TypeError);
    }
  });

  test('gets the right one in nested and in waiting calls', async () => {
    const all = [new Mine(), new Mine(), new Mine()];
    const seen = [];
    const note = (me) => void (all.includes(me) && seen.push(all.indexOf(me)));
    all[0].walk((me) => {
      if (me === all[0]) all[1].walk(note);
      note(me);
    });
    await Promise.all(all.map((each) => each.walkAsync(note)));
    expect(seen).toEqual([1, 0, 0, 1, 2]);
  });

  test('gets components, and the elements of an array that Fortran made', () => {
    const { grid, latest } = new record({ grid: [[new series(), new series()]] });
    for (const parts of [grid[0], [latest]]) {
      const seen = [];
      m.look_at_all(parts, (part) => void seen.push(parts.indexOf(part)));
      expect(seen).toEqual([...parts.keys()]);
    }
  });
});
