import { expect, test } from 'vitest';
import { wrap } from '../support/helpers.js';
import { rareForms, wrapShared } from '../support/shared-builds.js';

const { m } = await rareForms();
const { m: forms } = await wrapShared(['types/records.f90', 'types/forms.f90']);
const { m: rivals } = await wrap('types/rivals.f90', '--noopt');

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

const z = { re: 1, im: 2 };

// An asynchronous call weighs every form each time, where a synchronous one has short cuts.
test.each([
  ['stepped', [1.5], 'double'],
  ['stepped', [1.5, {}], 'double'],
  ['stepped', [1.5, { count: 2 }], 'single'],
  ['stepped', [1.5, { counts: 2 }], 'none'],
  ['limited', [1, { most: 2 }], 'option'],
  ['limited', [1.5, { most: 2 }], 'object'],
  ['turned', [z], 'complex'],
  ['turned', [z, { by: z, fast: true }], 'complex'],
  ['turned', [{ im: 1 }], 'pair'],
  ['turned', [new rivals.pair()], 'pair'],
  ['turned', [1, { by: 2 }], 'real'],
  ['turned', [1, { by: undefined }], 'real'],
  ['turned', [1, { by: z }], 'complex'],
  ['turned', [1, { fast: true }], 'complex'],
  ['turned', [z, { fast: 1 }], 'none'],
  ['turned', [1, null], 'none'],
])('%s of %j is the form %s', async (name, values, form) => {
  expect([0, 1].map(() => outcome(() => rivals[name](...values)))).toEqual([form, form]);
  expect(await rivals[`${name}Async`](...values).catch(() => 'none')).toBe(form);
});

test("a method chooses among the forms of its object's type", () => {
  const chosen = [new rivals.shape(), new rivals.square()].map((each) => [each.grow(2), each.grow('twice')]);
  expect(chosen).toEqual([
    ['by', 'times'],
    ['each', 'times'],
  ]);
  expect(() => rivals.shape.prototype.grow.call(new rivals.pair(), 2)).toThrow(TypeError);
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
