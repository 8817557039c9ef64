import { expect, test } from 'vitest';
import { run, scratchFile, toolEnv } from '../support/helpers.js';
import { declarations, treeOf } from '../support/reading.js';

const constants = `integer :: j
integer, parameter :: counts(0:2) = (/ 2, 3, 5 /), table(2, 2) = reshape([(j*j, j = 1, 4)], [2, 2]), same(3) = 7
integer, parameter :: implied(*) = [counts, table(:, 2)]
character(*), parameter :: word = 'abc  '
real, parameter :: steps(2) = [0.5, 0.125]
type :: sizes
  integer :: rows, more(2) = [4, 6]
end type
type(sizes), parameter :: limits = sizes(rows=11)
`;

test('extents from constants are those that the compiler gives', async () => {
  const extents = [
    'counts(1)',
    'table(2, 1)',
    'sum(counts(1:))',
    'product(table(:, 2))',
    'maxval(counts(2:0:-2) + same(:2))',
    'size(implied) + implied(5)',
    'sum(counts([0, 2]))',
    'count(table > 3)',
    'limits%rows + limits%more(2)',
    'len_trim(word(2:)) + iachar(word(1:1))',
    'nint(1/steps(2))',
    'int(sum([(sqrt(real(j*j)), j = 1, 3)]))',
    '2**3**2',
  ];
  const body = constants + extents.map((extent, i) => `real :: v${i}(${extent})\n`).join('');
  const driver = scratchFile(
    'driver.f90',
    `${constants}${extents.map((extent) => `print *, ${extent}\n`).join('')}end\n`,
  );
  await run(process.env.FC ?? 'gfortran', [driver, '-o', `${driver}.run`], { env: toolEnv });
  const expected = (await run(`${driver}.run`, [], { env: toolEnv })).stdout.match(/\d+/g).map(BigInt);
  const [module] = (await treeOf({ 'a.f90': `module m\n${body}end\n` })).modules;
  expect(module.variables.slice(-extents.length).map(({ dimensions }) => dimensions[0].upper?.value)).toEqual(expected);
});

test('where an argument picks the element, the bound leads to the values', async () => {
  const [procedure] = (await treeOf({ 'a.f90': `subroutine s(x, k)\n${constants}real x(counts(k))\nend\n` }))
    .procedures;
  expect(declarations(procedure)[0]).toBe('real(4) :: x(counts(k))');
  expect(procedure.arguments[0].dimensions[0].upper.target.values).toEqual([2n, 3n, 5n]);
});

test('equal sequence types are one, and unequal ones are not', async () => {
  const taking = (name, kind) =>
    `subroutine ${name}(a)\ntype span\nsequence\nreal(${kind}) lo\nend type\ntype(span) a\nend\n`;
  const { procedures, types } = await treeOf({ 'a.f90': taking('s', 8) + taking('t', 'kind(1d0)') + taking('u', 4) });
  expect(procedures.map((each) => types.indexOf(each.arguments[0].type.definition))).toEqual([0, 0, 1]);
});
