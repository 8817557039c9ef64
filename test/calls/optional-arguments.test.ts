import { expect, test } from 'vitest';
import { isWasm, run, toolEnv, wrap } from '../support/helpers.js';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

test('a call that an old gfortran would get wrong throws', async () => {
  const { stdout } = await run('gfortran', ['-dumpversion'], { env: toolEnv });
  if (!isWasm && Number.parseInt(stdout, 10) < 13) expect(() => m.padded_length('abc')).toThrow(/gfortran before 13/);
  else expect([m.padded_length('abc'), m.padded_length('abc', { extra: 2 })]).toEqual([3, 5]);
});

test('an object is not taken for the options', () =>
  expect(() => m.reset(new m.spot())).toThrow(/among place, got a spot/));

test('an optional argument that cannot be passed costs only itself', async () => {
  const { m, log } = await wrap('corners/partly.f90');
  expect([m.amplified(2), m.amplified(2, { offset: 1 })]).toEqual([2, 3]);
  expect(log).toMatch(/partly\.f90:9:\d+: warning: amplified's optional argument tuned is not wrapped: .*rank/);
});
