import { expect, test, vi } from 'vitest';
import { wrap } from '../support/helpers.js';

const { m } = await wrap('bridge/scripting.f90');

test('Fortran imports modules, calls methods and constructs objects', async () => {
  expect([m.joined('a', '../é'), m.year_of(1e12), m.as_json()]).toEqual(['é', 2001, '{"list":[1,true,null,"é"]}']);
  expect(await m.joinedAsync('a', 'b')).toBe('a/b');
});

test('a lent array is changed in place', () => {
  const x = Float64Array.of(3, 1, 2);
  m.sort_in_place(x);
  expect([...x]).toEqual([1, 2, 3]);
});

test('what JavaScript throws is caught with stat, and else passes through', () => {
  expect(m.parsed('[[1, 2], [3, 4]]').result).toEqual(Float64Array.of(1, 3, 2, 4));
  expect(m.parsed('[', { stat: true, message: true })).toMatchObject({
    stat: 1,
    message: expect.stringMatching(/^SyntaxError/),
  });
  expect(() => m.parsed('[')).toThrow(SyntaxError);
  expect(() => m.parsed('"text"')).toThrow(TypeError);
});

test('a value outlives its call only if it is kept', () => {
  vi.stubGlobal('doubled', (x) => x.map((v) => 2 * v));
  m.save_global('doubled', false);
  expect(() => m.call_saved([1, 2])).toThrow(/js_keep/);
  m.save_global('doubled', true);
  expect(m.call_saved([1, 2])).toBe(4);
});
