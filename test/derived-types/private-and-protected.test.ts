import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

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

test('constant and protected objects refuse changes', () => {
  m.set_up();
  for (const place of [m.home, m.care.guarded]) {
    expect(() => Object.assign(place, { visits: 5 })).toThrow(/constant or protected/);
    expect(() => m.reset({ place })).toThrow(/constant or protected/);
    place.at[0] = 7;
    expect([place.at[0], Object.assign(place.clone(), { visits: 5 }).visits]).toEqual([1, 5]);
  }
});
