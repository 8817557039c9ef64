import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse, signature } from '../../dist/index.js';
import { printBody } from '../../dist/tree/print-body.js';
import { run, scratchFile, toolEnv } from '../support/helpers.js';
import { declarations, fixture, messages, treeOf } from '../support/reading.js';

const bodyOf = async (text, name = 'a.f90') => printBody((await treeOf({ [name]: text })).procedures[0].body);

describe.each(['odd.f90', 'odd.f'])('what gfortran takes in %s', (name) => {
  test('is legal', async () => {
    const cwd = dirname(scratchFile('here', ''));
    const flags = ['-fsyntax-only', '-std=legacy', '-fdec', '-fcoarray=single'];
    await expect(
      run(process.env.FC ?? 'gfortran', [...flags, fixture(name)], { env: toolEnv, cwd }),
    ).resolves.toBeDefined();
  });

  test('is all understood', async () => {
    const { diagnostics } = await signature({ name: 'm', sources: [fixture(name)] });
    expect(diagnostics.filter(({ message }) => message.includes('understood'))).toEqual([]);
  });
});

test('old spellings of declarations', async () => {
  const { procedures } = await parse([fixture('odd.f')]);
  expect(declarations(procedures[0])).toEqual([
    'character(len=n+1) :: s',
    'character(len=*) :: t(2)',
    'integer(2) :: k(3)',
    'integer(4) :: n',
    'real(8) :: old',
  ]);
});

test('keywords are names too', async () => {
  expect(await bodyOf('subroutine s(if, call)\nif (if > 1) then = call\ndo = end(real)\nend\n')).toEqual([
    'if (if > 1)',
    '  then = call',
    'end if',
    'do = end(real)',
  ]);
});

test('labelled loops end where their label stands, also when they share it', async () => {
  const text = '      SUBROUTINE S\n      DO 10 I=1,2\n      DO 10, J=1,N,2\n   10 K=J\n      DO 20 I=1.5\n   30 END\n';
  expect(await bodyOf(text, 'a.f')).toEqual([
    'do i=1,2',
    '  do j=1,n,2',
    '    10 k = j',
    '  end do',
    'end do',
    'do20i = 1.5',
    '30 continue',
  ]);
});

test('operators group as in Fortran', async () => {
  const [{ value }] = (await treeOf({ 'a.f90': 'subroutine s\nx = 2**3**2 + .inv. a * b\nend\n' })).procedures[0].body;
  expect(value.left).toMatchObject({ left: { value: 2n }, right: { operator: '**' } });
  expect(value.right).toMatchObject({ operator: '*', left: { name: 'operator(.inv.)' } });
});

describe('what is not understood', () => {
  test('in a body costs what is inferred of the names in it', async () => {
    const files = {
      'a.f90': 'subroutine s(f, g, x, y)\nexternal f, g\nx = 1\ncall g(y + 1)\ncall launch<<<f, y>>>\nend\n',
    };
    expect(await messages(files)).toEqual([
      expect.stringMatching(/^a.f90:5 warning: this statement is not understood/),
    ]);
    const [f, g, x, y] = (await treeOf(files, { inferIntent: true })).procedures[0].arguments;
    expect([f.problem !== undefined, g.type.interface.arguments.length, x.intent, y.intent]).toEqual([
      true,
      1,
      'inout',
      'inout',
    ]);
  });

  test('in a declaration costs what it declares, which is not typed by its letter', async () => {
    const files = { 'a.f90': 'subroutine s(u, n)\nunsigned :: u\nend\nsubroutine t(x)\nend\n' };
    expect(await messages(files)).toEqual([expect.stringMatching(/^a.f90:2 warning: /)]);
    const problems = (await treeOf(files)).procedures.flatMap((each) => each.arguments.map(({ problem }) => problem));
    expect(problems).toEqual([expect.stringContaining('a.f90:2'), undefined, undefined]);
  });

  test.each(['if (x > 1) then', 'end do', 'else', 'select case (1)\nx = 1\nend select', 'if (x >) then\nend if'])(
    '%j costs no interface',
    async (statements) => {
      const files = { 'a.f90': `subroutine s(x)\nreal x\n${statements}\nend\n` };
      expect(await messages(files)).toEqual([expect.stringContaining('warning: this statement is not understood')]);
      expect(declarations((await treeOf(files)).procedures[0])).toEqual(['real(4) :: x']);
    },
  );
});

describe('--infer-intent', () => {
  const intentAfter = async (statements) => {
    const text = `subroutine s(x, n)\n${statements}\nend\nsubroutine sets(y, *)\ny = 1\nend\n`;
    return (await treeOf({ 'a.f90': text }, { inferIntent: true })).procedures[0].arguments[0].intent;
  };

  test.each([
    ['out', 'if (n > 0) then\nx = 1\nelse\nx = 2\nend if'],
    ['out', 'select case (n)\ncase (1)\nx = 1\ncase default\nstop\nend select'],
    ['out', 'if (n) 1, 2, 2\n1 x = 1\nreturn\n2 x = 2'],
    ['out', 'block\nx = 1\nend block'],
    ['inout', 'if (n > 0) go to 9\nx = 1\n9 end subroutine\nsubroutine t'],
    ['inout', 'if (n > 0) then\nif (n > 1) go to 9\nx = 1\nelse\nx = 2\n9 end if'],
    ['inout', 'b: block\nif (n > 0) exit b\nx = 1\nend block b'],
    ['inout', 'c: if (n > 0) then\nif (n > 1) exit c\nx = 1\nelse c\nx = 2\nend if c'],
    ['inout', 'go to (1), n\nreturn\n1 x = 1'],
    ['inout', 'assign 1 to k\nif (n > 0) go to k\nx = 1\n1 continue'],
    ['inout', 'read (5, *, end=1) x\n1 continue'],
    ['inout', 'call sets(z, *1)\nx = 1\n1 continue'],
    ['inout', 'associate (a => x)\na = 1\nend associate'],
    ['inout', 'real w(int(x))\nx = 1'],
    ['inout', 'call inner\ncontains\nsubroutine inner\nx = 1\nend subroutine'],
    ['in', 'block\nreal x\nx = 1\nend block'],
    ['in', 'associate (x => z)\nx = 1\nend associate'],
    ['in', 'call sets((x), *1)\n1 continue'],
    ['in', 'integer x(8)\ncall random_seed(put=x)'],
    ['in', 'print *, [(x*i, i = 1, n)]'],
  ])('gives %s after %j', async (intent, statements) => {
    expect(await intentAfter(statements)).toBe(intent);
  });
});

test('a scalar that goes to a library is named, unless it is a size or goes to BLAS', async () => {
  const text = `subroutine s(n, a, f, info)\nreal a(n)\ncall sscal(n, f, a, 1)\ncall inner(n, a, info)\nend
subroutine inner(n, a, k)\nreal a(n)\ncall far(n, a, k)\nend\n`;
  expect(await messages({ 'a.f90': text }, { only: ['s'] })).toEqual([
    expect.stringMatching(/^a.f90:8 warning: s passes info to far/),
  ]);
});
