import { describe, expect, test } from 'vitest';
import { declarations, messages, treeOf } from '../support/reading.js';

/** The body starts on line 4. */
const file = (body: string, heading = 's(x, n)'): string =>
  `python module m\ninterface\nsubroutine ${heading}\n${body}\nend subroutine\nend interface\nend python module\n`;
const source = 'subroutine s(x, n)\nreal(8) x(n)\nend\n';

test.each([
  ['real intnet(out) :: x', /^m.pyf:4 error: there is no attribute 'intnet' \(did you mean 'intent'/],
  ['real intent(otu) :: x', /^m.pyf:4 error: there is no intent 'otu' \(did you mean 'out'/],
  ['threadsave', /^m.pyf:4 error: there is no statement 'threadsave' \(did you mean 'threadsafe'/],
  ['real intent(out), dimension(n), depend(m) :: x', /^m.pyf:4 error: 'm', in the depend\(\) of 'x'/],
  ['integer check(nn > 0) :: n', /^m.pyf:4 error: 'nn', in the check of 'n'.*did you mean 'n'/],
  ['real :: x = n\ninteger :: n = x', /^m.pyf:4 error: .*cycle: x needs n needs x/],
  ["usercode '''\nint k;", /^m.pyf:4 error: this ''' block is never closed/],
])('%j is an error', async (body, message) => {
  expect(await messages({ 'm.pyf': file(body) })).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['real intnet(in) :: x', /^m.pyf:4 warning: there is no attribute 'intnet'/],
  ['complex precision :: x', /^m.pyf:4 warning: there is no attribute 'precision'/],
  ['real intent(F_INT) :: x', /^m.pyf:4 warning: there is no intent 'F_INT'/],
  ['real dimension(n), depend(n, k) :: x', /^m.pyf:4 warning: 'k', in the depend/],
  ['integer optioanl :: n = 1', /^m.pyf:4 warning: .*did you mean 'optional'/],
  ['integer intent(input) :: n', /^m.pyf:4 warning: there is no intent 'input'/],
  ['integer, (check n > 0) :: n', /^m.pyf:4 warning: '\(check n > 0\)' is not an attribute/],
  ['real intent(out) :: work', /^m.pyf:4 warning: 'work' is not an argument/],
  ["include 'gone.pyf'", /^m.pyf:4 warning: cannot find the included file/],
  ["pymethoddef '''\n{}\n'''", /^m.pyf:4 warning: 'pymethoddef'/],
])('%j, which f2py builds, is a warning', async (body, message) => {
  expect(await messages({ 'm.pyf': file(body) })).toEqual([expect.stringMatching(message)]);
});

test.each([
  ['real intent(out), dimension(n) :: x\ninteger intent(hide) :: n = len(x)', 'cycle'],
  ['callstatement PyErr_Clear()', 'PyErr_Clear'],
])('%j costs only its procedure', async (body, reason) => {
  expect((await treeOf({ 'm.pyf': file(body) })).procedures[0]?.problem).toContain(reason);
});

describe('a signature that contradicts its source', () => {
  test('in a width, or in the number of arguments', async () => {
    expect(await messages({ 'm.pyf': file('real*4 x(n)'), 's.f90': source })).toEqual([
      expect.stringMatching(/^m.pyf:4 error: 'x' of 's' is real\(4\) here, but real\(8\) at s.f90:1/),
    ]);
    expect(await messages({ 'm.pyf': file('real*8 x(1)', 's(x)'), 's.f90': source })).toEqual([
      expect.stringMatching(/^m.pyf:3 error: 's' has 1 argument here, but 2/),
    ]);
  });

  test('is a warning under --trust-signature', async () => {
    const said = await messages({ 'm.pyf': file('real*4 x(n)'), 's.f90': source }, { trustSignature: true });
    expect(said).toEqual([expect.stringContaining('warning')]);
  });
});

test('--trust-signature passes over a misspelling, as f2py does', async () => {
  expect(await messages({ 'm.pyf': file('real dimenson(n), depend([n]) :: x') }, { trustSignature: true })).toEqual([
    "m.pyf:4 warning: there is no attribute 'dimenson' (did you mean 'dimension'?)",
  ]);
});

test('a kind that only a map knew is the constant of that name in the sources', async () => {
  const kinds = 'module kinds\ninteger, parameter :: wide = 8\nend\n';
  const { procedures } = await treeOf({ 'm.pyf': file('real(kind=wide) x'), 'k.f90': kinds });
  expect(declarations(procedures[0])[0]).toBe('real(8) :: x');
  const beside = await treeOf({ 'm.pyf': file('real(kind=mapped) x(n)'), 's.f90': source });
  expect(declarations(beside.procedures[0])[0]).toBe('real(8) :: x(n)');
});

test('a signature file may be in fixed form', async () => {
  const text = 'C     note\n      subroutine s(x,\n     &   n)\n      real*8 intent(out) :: x(n)\n      end\n';
  const { procedures } = await treeOf({ 'm.pyf': text });
  expect(declarations(procedures[0])).toEqual(['real(8), intent(out) :: x(n)', 'integer(4) :: n']);
});

test('a template rule that is not defined, or is of another length', async () => {
  expect(await messages({ 'm.pyf.src': file('<ftyp> x', '<prefix>s(x)') })).toEqual([
    expect.stringMatching(/^m.pyf.src:4 error: .*did you mean 'ftype'/),
  ]);
  expect(await messages({ 'm.pyf.src': file('real*<4,8> x', '<prefix>s(x)') })).toEqual([
    expect.stringMatching(/^m.pyf.src:4 error: <4,8> has 2 items, but this routine is repeated 4 times/),
  ]);
});

test('what f2py itself writes is read', async () => {
  const fortran = `module kinds
  integer, parameter :: dp = 8
  character(8) :: string
contains
  subroutine t
  end subroutine
end module
subroutine s(x, k, text, n, *)
  use kinds
  real(dp) :: x
  integer(8) :: k
  character(n) :: text
end
`;
  const written = `python module m
  interface
    module kinds
      integer, parameter,optional,depend(string) :: dp=8
      character(len=8) :: string_bn
      subroutine t
      end subroutine t
      abstract interface unknown_abstract_interface
      end abstract interface unknown_abstract_interface
    end module kinds
    subroutine s(x,k,text,n,e__err)
      real(kind=dp) :: x
      integer(kind=int64) :: k
      character*n intent(out) :: text
      integer, optional :: n=
      real :: e__err
    end subroutine s
  end interface
end python module m
`;
  const files = { 'm.pyf': written, 's.f90': fortran };
  expect(await messages(files)).toEqual([]);
  const { procedures, modules } = await treeOf(files);
  expect(declarations(procedures[0])).toEqual([
    'real(8) :: x',
    'integer(8) :: k',
    'character(len=n), intent(out) :: text',
    'integer(4) :: n',
    '*',
  ]);
  expect(modules[0]?.variables.map(({ skipped }) => skipped)).toEqual([undefined, undefined]);
});
