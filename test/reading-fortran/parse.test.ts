import { describe, expect, test } from 'vitest';
import { parse } from '../../dist/index.js';
import { printExpression } from '../../dist/tree/print.js';
import { run, scratchFile, toolEnv, wrap } from '../support/helpers.js';
import { declarations, fixture, messages, treeOf } from '../support/reading.js';

describe('modules', async () => {
  const [precisions, figures, drawing] = (await parse([fixture('modules.f90')])).modules;

  test('constants and enumerators have their values', () => {
    const values = Object.fromEntries(precisions?.variables.map(({ name, value }) => [name, Number(value)]) ?? []);
    expect(values).toEqual({ digits_wanted: 12, wp: 8, short: 2, width: 3, red: 0, green: 5, blue: 6 });
  });

  test('exports follow access, renames and what is passed on', () => {
    const names = (module: typeof figures) =>
      module?.exports
        .map(({ name }) => name)
        .sort()
        .join(' ');
    expect(names(figures)).toBe('blue figure green grow grow_by red reset rk short square width');
    expect(names(drawing)).toBe('box grow');
  });

  test('types have parents, components and bindings', () => {
    const [figure, square] = figures?.types ?? [];
    expect([square?.parent === figure, figure?.abstract, figure?.bindings[0]?.deferred]).toEqual([true, true, true]);
    expect(square?.components.map(({ access }) => access)).toEqual(['public', 'private']);
    expect(square?.bindings.map(({ procedure, pass }) => [procedure?.name, pass])).toEqual([['square_area', 'self']]);
  });

  test('a generic extends the one that it uses', () => {
    expect(drawing?.interfaces[0]?.specifics.map(({ name }) => name)).toEqual(['grow_twice', 'grow_by']);
  });

  test('doc comments', () => {
    const grow = figures?.procedures.find(({ name }) => name === 'grow_by');
    const docs = [figures, figures?.types[1], figures?.types[1]?.components[0], grow, grow?.arguments[1]];
    expect(docs.map((node) => node?.doc)).toEqual([
      'Plane figures.',
      'All sides alike.',
      'In metres.',
      'Lengthens the sides.',
      'What each gains.',
    ]);
  });
});

describe('kinds are those that the compiler gives', () => {
  const types = [
    'real',
    'double precision',
    'real*4',
    'real(kind(1.0))',
    'real(kind(1d0))',
    'real(selected_real_kind(18))',
    'real(selected_real_kind(r=38))',
    'real(c_long_double)',
    'complex',
    'complex*16',
    'integer',
    'integer(selected_int_kind(10))',
    'integer(int(sqrt(17.0)))',
    'integer(c_size_t)',
    'logical',
  ];
  const body = `use iso_c_binding\n${types.map((type, i) => `${type} :: v${i}\n`).join('')}`;
  const flagSets = [
    '',
    '-fdefault-real-8',
    '-fdefault-real-8 -fdefault-double-8',
    '-fdefault-integer-8',
    '-freal-4-real-8',
  ];

  test.each(flagSets)('under "%s"', async (text) => {
    const fflags = text.split(' ').filter(Boolean);
    const driver = scratchFile('driver.f90', `${body}${types.map((_, i) => `print *, kind(v${i})\n`).join('')}end\n`);
    await run(process.env.FC ?? 'gfortran', [...fflags, driver, '-o', `${driver}.run`], { env: toolEnv });
    const expected = (await run(`${driver}.run`, [], { env: toolEnv })).stdout.match(/\d+/g)?.map(Number);
    const [module] = (await treeOf({ 'a.f90': `module m\n${body}end\n` }, { fflags })).modules;
    expect(module?.variables.map(({ type }) => 'kind' in type && type.kind)).toEqual(expected);
  });

  test('one that nothing tells is a problem, and not a guess', async () => {
    const [procedure] = (await treeOf({ 'a.f90': 'subroutine s(x)\nuse far\nreal(wp) x\nend\n' })).procedures;
    expect(procedure?.arguments[0]).toMatchObject({
      type: { base: 'unknown' },
      problem: expect.stringContaining('far'),
    });
  });
});

describe('--infer-intent', async () => {
  const { procedures } = await parse([fixture('legacy.f')], { inferIntent: true });
  const [dsum, flow] = procedures;

  test('takes intents and extents from comments', () => {
    expect(dsum?.arguments.map(({ intent }) => intent)).toEqual(['in', 'in', 'in', 'in', 'out']);
    const last = dsum?.arguments[2]?.dimensions.at(-1);
    expect(last?.kind === 'assumed-size' && last.documented && printExpression(last.documented)).toBe('n');
  });

  test('follows the flow of data, and says inout in doubt', () => {
    expect(flow?.arguments.map(({ intent }) => intent)).toEqual(['in', 'out', 'inout', 'inout', 'out', 'inout']);
  });

  test("finds a callback's call inside a routine that is passed as an argument", () => {
    const type = procedures.find(({ name }) => name === 'solve')?.arguments[0]?.type;
    expect(type?.base === 'procedure' && declarations(type.interface)).toEqual([
      'real(8), intent(inout) :: x',
      'integer(4), intent(in) :: arg2',
      'real(8) :: f',
    ]);
  });
});

test('the generic statement, and a parameter statement without parentheses', async () => {
  const text =
    'module m\ngeneric :: g => s\ncontains\nsubroutine s(x)\nparameter n = 3\nreal x(n)\nend subroutine\nend\n';
  const [module] = (await treeOf({ 'a.f90': text })).modules;
  expect(declarations(module?.interfaces[0]?.specifics[0])).toEqual(['real(4) :: x(3)']);
});

test('a mistake in an executable statement does not cost the interface', async () => {
  const { procedures } = await treeOf({ 'a.f90': 'subroutine s(x)\nreal x(2)\nx = 1\nx = ((1 +\nend\n' });
  expect(declarations(procedures[0])).toEqual(['real(4) :: x(2)']);
});

test.each([
  ['subroutine s(x\nend', /^a.f90:1 error: syntax error.*'\)' is missing/],
  ['subroutin s(x)\nend', /^a.f90:1 error: .*did you mean 'subroutine'/],
  ['subroutine s(x)\nreal, intnet(in) :: x\nend', /^a.f90:2 error: .*did you mean 'intent'/],
  ['subroutine s(x)\nreal x\ninteger x\nend', /^a.f90:3 error: 'x' is declared twice/],
  ['module m\ncontains\nsubroutine s\nend module', /^a.f90:4 error: .*'end subroutine' comes first/],
  ['subroutine s\nend\nsubroutine S\nend', /^a.f90:3 error: 's' is defined twice .*a.f90:1/],
  ['module a\nuse b\nend\nmodule b\nuse a\nend', /^a.f90:5 error: circular use of modules: a uses b uses a/],
])('%j is refused with its line', async (text, message) => {
  expect(await messages({ 'a.f90': text })).toEqual([expect.stringMatching(message)]);
});

test('a length may call a generic that extends an intrinsic', async () => {
  const { m } = await wrap('reading/lengths.f90');
  expect(m.ellipsis).toBe('...');
  expect([m.padded('ab', 4), m.padded('abcde', 4), m.dashes(new m.word({ count: 3 }))]).toEqual([
    '..ab',
    'abcde',
    '---',
  ]);
});

test.each([
  ['read (*, nml=settings)', 'inout'],
  ['read (5, settings)', 'inout'],
  ['read settings', 'inout'],
  ['write (*, settings)', 'in'],
  ['read (5, form)', 'in'],
])('--infer-intent takes a member of a namelist after %s as %s', async (statement, intent) => {
  const text = `subroutine s(x, form)\ncharacter(9) form\nnamelist /settings/ x\n${statement}\nend\n`;
  const [procedure] = (await treeOf({ 'a.f90': text }, { inferIntent: true })).procedures;
  expect(procedure?.arguments.map((argument) => argument.intent)).toEqual([intent, 'in']);
});
