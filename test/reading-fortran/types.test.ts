import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withSettings } from '../../dist/api/context.js';
import { read } from '../../dist/api/read.js';
import { printDeclaration } from '../../dist/tree/print.js';
import { run, scratchFile, toolEnv } from '../support/helpers.js';
import { declarations, treeOf } from '../support/reading.js';

const compile = (file: string) => run(process.env.FC ?? 'gfortran', ['-c', file], { env: toolEnv, cwd: dirname(file) });

test('a c_funptr has the interface of the one kind of pointer that is made of it', async () => {
  const text = `module m
use iso_c_binding
abstract interface
  subroutine one() bind(c)
  end subroutine
  subroutine other() bind(c)
  end subroutine
end interface
type holder
  type(c_funptr) :: address
end type
type(c_funptr) :: kept
contains
subroutine direct(a)
  type(c_funptr), value :: a
  procedure(one), pointer :: p
  call c_f_procpointer(a, p)
  call p()
end subroutine
subroutine handed_on(a)
  type(c_funptr), value :: a
  call direct(a)
end subroutine
subroutine in_module(a)
  type(c_funptr), value :: a
  kept = a
end subroutine
subroutine in_component(a, h)
  type(c_funptr), value :: a
  type(holder) :: h
  h%address = a
end subroutine
subroutine either(a, h)
  type(c_funptr), value :: a
  type(holder) :: h
  h%address = a
  call direct(a)
end subroutine
subroutine later(h)
  type(holder) :: h
  procedure(other), pointer :: p
  call c_f_procpointer(fptr=p, cptr=h%address)
  call c_f_procpointer(kept, p)
end subroutine
end
`;
  const [module] = (await treeOf({ 'a.f90': text })).modules;
  const found = module?.procedures.slice(0, 5).map(({ arguments: [a] }) => [a.type.interface?.name, a.retention]);
  expect(found).toEqual([
    ['one', 'never'],
    ['one', 'never'],
    ['other', 'replaced'],
    ['other', 'possible'],
    [undefined, 'possible'],
  ]);
});

describe('a parameterised type', async () => {
  const text = `module m
integer, parameter :: wp = 8
type :: row(k, n)
  integer, kind :: k = 4
  integer, len :: n
  real(k) :: cells(n + 1)
end type
type, extends(row) :: named_row(width)
  integer, len :: width = 2*k
  character(width) :: name
end type
contains
subroutine s(a, b, c, d, i)
  type(row(wp, *)) :: a
  type(row(n=i, k=8)) :: b
  class(row(n=:)), allocatable :: c
  type(named_row(8, 3)) :: d
end subroutine
end
`;
  const [module] = (await treeOf({ 'a.f90': text })).modules;
  const [a, b, c, d] = module.procedures[0].arguments.map(({ type }) => type.definition);

  test('has its parameters, with defaults filled in', () => {
    expect(module.types[0].parameters).toMatchObject([
      { name: 'k', role: 'kind', default: { value: 4n } },
      { name: 'n', role: 'len' },
    ]);
    expect(declarations(module.procedures[0]).slice(0, 4)).toEqual([
      'type(row(8,*)) :: a',
      'type(row(8,i)) :: b',
      'class(row(4,:)), allocatable :: c',
      'type(named_row(8,3,16)) :: d',
    ]);
  });

  test('has one instance for each set of kinds', () => {
    expect([a === b, a === c, d.parent === a, a.template === module.types[0]]).toEqual([true, false, true, true]);
    expect([a.kinds, c.kinds]).toEqual([{ k: 8 }, { k: 4 }]);
    expect([a, c, d].flatMap(({ components }) => components.map(printDeclaration))).toEqual([
      'real(8) :: cells(n+1)',
      'real(4) :: cells(n+1)',
      'character(len=width) :: name',
    ]);
  });
});

test('the compiler tells which compiled module has a type', async () => {
  const library = scratchFile('lib.f90', 'module far\nend\nmodule near\ntype Handle\ninteger k\nend type\nend\n');
  await compile(library);
  const text = `subroutine s(a)\nuse far\nuse near\ntype(Handle) a\nend
subroutine t(a)\nuse near, only: h => handle\nclass(h) a\nend
subroutine u(a)\nuse far\nuse gone\ntype(handle) a\nend\n`;
  const { procedures } = await treeOf({ 'a.f90': text }, { includeDirs: [dirname(library)] });
  const [s, t, u] = procedures.map((each) => each.arguments[0]);
  expect(s.type.definition).toMatchObject({ name: 'handle', compiledModule: 'near', components: [] });
  expect(t.type.definition).toBe(s.type.definition);
  expect(u.problem).toContain("'far' or 'gone'");
});

test.each([
  [
    'a.f90',
    'module a\ntype, private :: in_a\nend type\ninteger k\ncontains\nsubroutine s\nend subroutine\nend\nmodule b; type in_b; end type; private in_b; end; program p; end\n',
  ],
  [
    'a.f',
    '      MODULE A\n      TYPE, PRIV ATE :: IN_A\n      END TYPE\n      INTEGER\n     & K; CONTAINS\n      SUBROUTINE S\n      END SUBROUTINE\n      END\n      MODULE B\n      PRIVATE\n      TYPE IN_B\n      END TYPE\n      END\n',
  ],
])('private types can be made public in %s', async (name, text) => {
  const file = scratchFile(name, text);
  const [unit] = (await withSettings({ sources: [file] }, read)).units;
  const staged = unit.contentWith(['a', 'b'].map((module) => ({ module, name: `in_${module}` }))).toString('latin1');
  const copy = join(dirname(file), `staged-${name}`);
  writeFileSync(copy, `${staged}      program q\n      use a, only: in_a, k\n      use b, only: in_b\n      end\n`);
  await expect(compile(copy)).resolves.toBeDefined();
});

test('a bound names its private function and variable, and a private type stays in its module', async () => {
  const text = `module m\nprivate\npublic s\ninteger k\ntype t\nend type\ncontains
pure integer function f(n)\ninteger, intent(in) :: n\nf = n\nend function\nsubroutine s(x)\nreal x(f(k))\nend subroutine\nend\n`;
  const [module] = (await treeOf({ 'a.f90': text })).modules;
  const { upper } = module.procedures[1].arguments[0].dimensions[0];
  expect(upper.target).toBe(module.procedures[0]);
  expect(upper.arguments[0].value.target).toBe(module.variables[0]);
  expect(module.types.map(({ access }) => access)).toEqual(['private']);
});
