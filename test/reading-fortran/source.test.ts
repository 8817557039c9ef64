import { describe, expect, test } from 'vitest';
import { parse } from '../../dist/index.js';
import { declarations, fixture, messages, treeOf } from '../support/reading.js';

describe('fixed form', async () => {
  const { procedures } = await parse([fixture('columns.f')]);
  const named = (name: string) => declarations(procedures.find((each) => each.name === name));

  test('blanks inside words, sequence numbers, and comments inside a statement', () => {
    expect(named('total')).toEqual(['integer(4) :: n', 'real(8) :: x(n)', 'real(8) :: w(10)', 'real(8) :: total']);
  });

  test('Hollerith constants hide quotes, comments and END', () => {
    expect(procedures.map(({ name }) => name)).toEqual(['total', 'holler', 'clear', 'tabbed', 'looks']);
  });

  test('tabs', () => expect(named('tabbed')).toEqual(['real(8) :: a', 'real(4) :: b']));

  test('a declaration may look like a heading', () => {
    expect(named('looks')).toEqual(['real(4) :: functions(n)', 'integer(4) :: n']);
  });

  test('the flags set the last column and the form', async () => {
    const wide = `      subroutine s(x)\n${'      real x'.padEnd(72)}(3)\n      end\n`;
    const first = async (name: string, ...fflags: string[]) =>
      declarations((await treeOf({ [name]: wide }, { fflags })).procedures[0]);
    expect(await first('a.f')).toEqual(['real(4) :: x']);
    expect(await first('a.f', '-ffixed-line-length-132')).toEqual(['real(4) :: x(3)']);
    expect(await first('a.f90', '-ffixed-form')).toEqual(['real(4) :: x']);
  });

  test('a file under the name of the other form is read as what it is', async () => {
    const fixed = 'C     note\n      subroutine s(a,\n     &  b)\n      end\n';
    const { procedures: both } = await treeOf({ 'a.f90': fixed, 'b.f': 'subroutine t(a, &\n  b)\nend\n' });
    expect(both.map((each) => each.arguments.length)).toEqual([2, 2]);
  });
});

describe('files as people save them', () => {
  const text = '!> Größe\nsubroutine s(x)\n  real(8) :: x(2)\nend\n';
  test.each([
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['CRLF and a DOS end mark', Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`)],
    ['CR alone', Buffer.from(text.replaceAll('\n', '\r'))],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['big-endian UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['no last line end', Buffer.from(text.trimEnd())],
  ])('%s', async (_, bytes) => {
    const [procedure] = (await treeOf({ 'mon café.F90': bytes })).procedures;
    expect([procedure?.doc, procedure?.location.line, declarations(procedure)]).toEqual([
      'Größe',
      2,
      ['real(8) :: x(2)'],
    ]);
  });

  test('a no-break space is named in Fortran, and is a blank in a signature', async () => {
    expect(await messages({ 'a.f90': 'module m\nprivate\npublic ::\u00a0k\ninteger k\nend\n' })).toEqual([
      expect.stringMatching(/^a.f90:3 error: .*no-break space/),
    ]);
    const { procedures } = await treeOf({ 'a.pyf': 'subroutine s(x)\n\u00a0real*8\u00a0x\nend\n' });
    expect(declarations(procedures[0])).toEqual(['real(8) :: x']);
  });

  test('a binary file is refused', async () => {
    expect((await messages({ 'a.f': Buffer.of(127, 69, 76, 70, 2, 1, 0, 0) })).join()).toContain('not a text file');
  });
});

describe('the preprocessor and includes', () => {
  const files = {
    'a.f90': '#include "kinds.h"\nsubroutine s(x, k)\n#ifdef WIDE\n  REAL_TYPE(8) x\n#endif\n  include "k.inc"\nend\n',
    'kinds.h': '#define REAL_TYPE(k) real(kind=k) ::\n',
    'k.inc': '\ninteger(2) :: k\n',
  };

  test('run whatever the extension, with -D', async () => {
    const read = async (defines: string[]) => declarations((await treeOf(files, { defines })).procedures[0]);
    expect(await read([])).toEqual(['real(4) :: x', 'integer(2) :: k']);
    expect(await read(['WIDE'])).toEqual(['real(8) :: x', 'integer(2) :: k']);
  });

  test("locations are the user's own", async () => {
    const [procedure] = (await treeOf(files, { defines: ['WIDE'] })).procedures;
    const places = procedure?.arguments.map(({ location: { file, line } }) => `${file.split('/').at(-1)}:${line}`);
    expect(places).toEqual(['a.f90:4', 'k.inc:2']);
  });

  test('an include is found in another case', async () => {
    const { procedures } = await treeOf({
      'a.f90': "subroutine s(k)\ninclude 'K.INC'\nend\n",
      'k.inc': files['k.inc'],
    });
    expect(declarations(procedures[0])).toEqual(['integer(2) :: k']);
  });

  test('a missing include, and one that includes itself', async () => {
    const source = "subroutine s\ninclude 'k.inc'\nend\n";
    expect(await messages({ 'a.f90': source })).toEqual([expect.stringMatching(/^a.f90:2 error: cannot find .*-I/)]);
    expect(await messages({ 'a.f90': source, 'k.inc': "include 'k.inc'\n" })).toEqual([
      "k.inc:1 error: 'k.inc' includes itself",
    ]);
  });
});
