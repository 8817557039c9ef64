// Whatever the input, the parsers give a result or a diagnostic. FBIND_LONG=1 runs a hundred times as many cases.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withSettings } from '../../dist/api/context.js';
import { modelOptions } from '../../dist/api/planning.js';
import { read } from '../../dist/api/read.js';
import { dumpTree, FbindError, parse } from '../../dist/index.js';
import { describePackage } from '../../dist/model/describe.js';
import { emitSignature } from '../../dist/print/signature/file.js';
import { parseC } from '../../dist/syntax/c-expression.js';
import { parseExpression } from '../../dist/syntax/expression.js';
import { loadGrammar } from '../../dist/syntax/grammar.js';
import { printExpression } from '../../dist/tree/print.js';
import { root, scratchFolder } from '../support/helpers.js';

const scale = process.env.FBIND_LONG ? 100 : 1;
const runs = (count: number) => ({ seed: Number(process.env.FBIND_SEED ?? 1), numRuns: count * scale });
const limit = { timeout: 180_000 * scale };
const folder = scratchFolder();
const parser = await loadGrammar();

function saved(extension: string, text: string): string {
  const file = join(folder, `input${extension}`);
  writeFileSync(file, text);
  return file;
}

async function survives(extension: string, text: string): Promise<void> {
  try {
    // All the way to a plan, but without the slow printing of TypeScript.
    await withSettings({ sources: [saved(extension, text)], inferIntent: true }, async (settings, toolchain) => {
      const { tree, units } = await read(settings, toolchain);
      dumpTree(tree, { bodies: true });
      emitSignature(tree, 'm');
      describePackage(tree, modelOptions('m', settings, units));
    });
  } catch (error) {
    if (!(error instanceof FbindError)) throw error;
    expect(error.diagnostics.some(({ severity, message }) => severity === 'error' && message)).toBe(true);
  }
}

const WORDS =
  `subroutine function end module contains interface type class integer real character logical complex double
  precision use only common equivalence entry implicit none parameter dimension external intent in out hide c callback
  optional check depend callstatement fortranname usercode python block data procedure generic final enum call if then do
  else result bind extends __user__ x n f t 0 1 8 -1 1e5 3Habc 99999999999999999999 len shape kind .and. constructor
  select case default where forall associate exit cycle go to read write allocate concurrent while data 10
  __proto__`.split(/\s+/);
const MARKS = [
  ...'()[],*:=/\'"!&;%<>?\\@$_-+.\t\n',
  '::',
  '=>',
  "'''",
  '\n     &',
  '\n      ',
  '\n!f2py ',
  '\xe9',
  '(/',
];
const token = fc.constantFrom(...WORDS.map((word) => ` ${word} `), ...MARKS);

const edit = fc.record({
  kind: fc.constantFrom('insert', 'replace', 'delete', 'drop line', 'copy line', 'borrow'),
  at: fc.nat(),
  from: fc.nat(),
  token,
});
type Edit = typeof edit extends fc.Arbitrary<infer T> ? T : never;

function edited(text: string, { kind, at, from, token: fresh }: Edit): string {
  const parts = kind.endsWith('line') ? text.split(/(?<=\n)/) : (text.match(/\s*\w+|\s*[^\w\s]|\s+/g) ?? ['']);
  const other = parts[from % parts.length] ?? '';
  const put =
    kind === 'insert' || kind === 'replace' ? [fresh] : kind === 'borrow' || kind === 'copy line' ? [other] : [];
  parts.splice(at % parts.length, kind === 'insert' || kind === 'copy line' ? 0 : 1, ...put);
  return parts.join('');
}

const fixtures = readdirSync(join(root, 'fixtures'), { recursive: true, encoding: 'utf8' }).sort();

test.each(['.f', '.f90', '.pyf', '.pyf.src', '.f90.src', '.c.src'])('damaged %s files', limit, async (extension) => {
  const texts = fixtures
    .filter((name) => name.endsWith(extension) && /^(signatures|reading|types|state|callbacks)\b/.test(name))
    .map((name) => readFileSync(join(root, 'fixtures', name), 'utf8'));
  const damaged = fc
    .tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 4 }))
    .map(([text, edits]) => edits.reduce(edited, text));
  await fc.assert(
    fc.asyncProperty(damaged, (text) => survives(extension, text)),
    runs(100),
  );
});

test.each(['.f', '.f90', '.pyf', '.pyf.src'])('words at random in a %s file', limit, async (extension) => {
  const statement = fc.array(token, { maxLength: 9 }).map((words) => `      ${words.join('')}\n`);
  const inside = (body: string[]): string => `      subroutine s(x, n, f)\n${body.join('')}      end\n`;
  await fc.assert(
    fc.asyncProperty(fc.array(statement, { maxLength: 3 }), (body) => survives(extension, inside(body))),
    runs(100),
  );
});

test('any text is an expression, or is kept as text', limit, () => {
  const text = fc.oneof(
    fc.string(),
    fc.array(token).map((words) => words.join('')),
  );
  fc.assert(
    fc.property(text, (each) => {
      printExpression(parseExpression(parser, each));
      printExpression(parseC(each) ?? { kind: 'unparsed', text: each });
    }),
    runs(3000),
  );
});

test('any mixture of bounds gets a plan or a diagnostic', limit, async () => {
  const bounds = ['', 'n', '*', ':', '..', '0:', '0:*'];
  for (const first of bounds)
    for (const second of bounds) await survives('.f90', `subroutine s(c, n)\nreal c(${first}, ${second})\nend\n`);
});

test('a printed expression reads back as itself', limit, () => {
  const operator = fc.constantFrom('+', '-', '*', '/', '**', '//', '==', '<', '.and.', '.or.', '.eqv.');
  const { expression } = fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { depthSize: 'small' },
      fc.constantFrom('n', '2', '1.5d0', "'it''s'", 'x(1:n)', 't%k', '3_8'),
      fc.tuple(tie('expression'), operator, tie('expression')).map(([a, sign, b]) => `(${a} ${sign} ${b})`),
      fc.tuple(fc.constantFrom('-', '.not.', 'abs'), tie('expression')).map(([sign, a]) => `(${sign}(${a}))`),
    ),
  }));
  fc.assert(
    fc.property(expression, (text) => {
      const parsed = parseExpression(parser, text);
      expect(parsed.kind).not.toBe('unparsed');
      expect(parseExpression(parser, printExpression(parsed))).toEqual(parsed);
    }),
    runs(500),
  );
});

test('in fixed form, blanks, continuations and comments change nothing', limit, async () => {
  const statements = [
    'DOUBLEPRECISIONFUNCTIONF(A,N,S,G)',
    'IMPLICITCOMPLEX*16(G-H)',
    'PARAMETER(M=12)',
    'REAL*8A(0:M,N)',
    'CHARACTER*(M+1)S',
    'COMMON/BLK/H(M),K',
    'DO10I=1,N',
    'F=G',
    'END',
  ];
  const dump = async (text: string): Promise<string> =>
    dumpTree(await parse([saved('.f', text)])).replace(/ +@.*/g, '');
  const expected = await dump(statements.map((text) => `      ${text}\n`).join(''));
  const filler = fc.constantFrom(
    '',
    '',
    '',
    ' ',
    '\n     $',
    '\n     1  ',
    '\nC note\n\n     *',
    '\n\t2',
    ' ! note\n     +',
  );
  const fillers = fc.array(filler, { minLength: 200, maxLength: 200 });
  await fc.assert(
    fc.asyncProperty(fillers, async (list) => {
      const spread = (text: string): string => text.replace(/(?<=.)(?=.)/g, () => list.pop() ?? '');
      const text = statements.map((each) => `      ${spread(each)}\n`).join('');
      expect((await dump(text)).replace(/^ *!.*\n/gm, '')).toBe(expected);
    }),
    runs(50),
  );
});
