import { expect, test } from 'vitest';
import { rareForms } from '../support/shared-builds.js';

const { m } = await rareForms();

test('forms that differ only in their outputs are chosen by name', async () => {
  const text = { specificName: 'look_up_text' };
  expect([m.look_up(2), m.look_up(2, text), await m.look_upAsync(2, { ...text, letter: 'y' })]).toEqual([
    2.5,
    'xx',
    'yy',
  ]);
  expect(() => m.look_up(2, { specificName: 'other' })).toThrow(/with specificName 'look_up_number'/);
});
