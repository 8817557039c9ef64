import { expect, test } from 'vitest';
import { rareForms, wrapShared } from '../support/shared-builds.js';

const { m } = await rareForms();
const { m: forms } = await wrapShared(['types/records.f90', 'types/forms.f90']);

test('forms that differ only in their outputs are chosen by name', async () => {
  const text = { specificName: 'look_up_text' };
  expect([m.look_up(2), m.look_up(2, text), await m.look_upAsync(2, { ...text, letter: 'y' })]).toEqual([
    2.5,
    'xx',
    'yy',
  ]);
  expect(() => m.look_up(2, { specificName: 'other' })).toThrow(/with specificName 'look_up_number'/);
});

const { NDArray, cell, big_cell } = forms;

function outcome(call) {
  try {
    return call();
  } catch (error) {
    return /has no form/.test(error.message) ? 'none' : error.message;
  }
}

test('what was chosen for one value is not chosen for another that only looks alike', async () => {
  const view = (data, shape) => ({ data, shape, stride: shape.map(() => 1) });
  const cases = [
    ...[1, 300, 2 ** 31 - 1, -(2 ** 31)].map((x) => [x, 'int32']),
    ...[2 ** 31, 1n, 2n ** 63n - 1n].map((x) => [x, 'int64']),
    ...[1.5, 2 ** 53, Number.NaN, { re: 1, im: 0 }].map((x) => [x, 'complex']),
    ...[new cell(), new big_cell(), { x: 1 }, {}].map((x) => [x, 'cell']),
    ...[Int8Array.of(1), Int8Array.of(1, 2)].map((x) => [x, 'int8s']),
    ...[[1, 300], Int32Array.of(1, 2), Float64Array.of(1, 2), view([1, 2], [2])].map((x) => [x, 'int32s']),
    ...[[[1, 2.5]], [Float64Array.of(1)], NDArray.zeros([1, 1]), view([1], [1, 1])].map((x) => [x, 'matrix']),
    ...[[new cell()], [{ x: 1 }]].map((x) => [x, 'cells']),
    ...[2n ** 63n, 'a', true, null, undefined, { z: 1 }, [{ z: 1 }], [1, 2.5], [1, 2 ** 31], [1, 'a']].map((x) => [
      x,
      'none',
    ]),
    ...[Float64Array.of(1, 2.5), [[[1]]], [[1, 'a']], NDArray.zeros([1, 1, 1])].map((x) => [x, 'none']),
  ];
  for (const round of [cases, cases.toReversed()])
    expect(round.map(([x]) => [x, outcome(() => forms.which(x))])).toEqual(round);
  for (const [x, form] of cases) expect(await forms.whichAsync(x).catch(() => 'none')).toBe(form);
});

test('options, and arguments past the first few, take part in the choice', () => {
  const options = [undefined, { extra: 1 }, { extra: 'a' }, { unit: 'm' }, { extra: 1.5 }, { extra: 1, unit: 'm' }];
  for (let round = 0; round < 2; round++) {
    const chosen = options.map((each) => outcome(() => forms.with(1, each)));
    expect(chosen).toEqual(['count', 'count', 'label', 'label', 'none', 'none']);
    const last = [6, 'six', true].map((each) => outcome(() => forms.pair(1, 2, 3, 4, 5, each)));
    expect(last).toEqual(['whole', 'text', 'none']);
    for (let i = 0; i < 1200; i++) outcome(() => forms.with(1, { [`key${i}`]: 1 }));
  }
});

test('a refusal shows what came, and each form once with what is wrong', () => {
  expect(() => forms.half(['ten'])).toThrow(
    [
      'half has no form that takes (an array of rank 1 that starts with the string "ten"). It has:',
      '  half(real(8), intent(in) :: length): length must be a number, or an array of such',
      '  half(integer(4), intent(in) :: tally): tally must be a whole number that fits in 32 bits, or an array of such',
    ].join('\n'),
  );
  expect(() => forms.with(1, { unit: 2 })).toThrow(
    /takes \(1, \{ unit: 2 \}\).*\n.*: has no option 'unit'\n.*: unit must be a string$/,
  );
  expect(() => forms.pair(1)).toThrow(/: takes 6 arguments\n/);
});
