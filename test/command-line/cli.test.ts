import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseCommandLine } from '../../dist/cli/program.js';
import { Reporter } from '../../dist/cli/reporter.js';
import { splitWords } from '../../templates/install/toolchain.mjs';
import { CUBE, Project } from '../support/project.js';

const silent = { write(): void {} };

function parsed(line: string, cwd = '.'): object {
  const { operands, options } = parseCommandLine(splitWords(line), { stdout: silent, stderr: silent }, cwd);
  return { sources: operands, ...options };
}

describe('flags', () => {
  test.each<[string, object]>([
    ['a.f only: x y : b.f skip: z', { sources: ['a.f', 'b.f'], only: ['x', 'y'], skip: ['z'] }],
    ['--only x,y --only z', { only: ['x', 'y', 'z'] }],
    ['-c -h s.pyf -m m', { compile: true, signatureFile: 's.pyf', name: 'm' }],
    ['--no-compile --no-lower --no-latex-doc', { compile: false, lower: false, latexDoc: false }],
    ['-Ia -I b --include_paths c:d --include-paths=e', { includeDirs: ['a', 'b', 'c', 'd', 'e'] }],
    ['-DA=1,2 -D B -UC', { defines: ['A=1,2', 'B'], undefines: ['C'] }],
    [
      '-Llib -lm --link-lapack_opt --dep x',
      { libraryDirs: ['lib'], libraries: ['m'], dependencies: ['lapack_opt', 'x'] },
    ],
    ['-include<math.h> -include my.h', { headers: ['<math.h>', 'my.h'] }],
    ['--opt -O2 --f90flags "-fa -fb"', { opt: ['-O2'], f90flags: ['-fa', '-fb'] }],
    ['-ffixed-form -march=native -Wl,-s', { fflags: ['-ffixed-form', '-march=native'], ldflags: ['-Wl,-s'] }],
    ['--f90compiler-exec=a --fcompiler-exec b', { f90exec: 'a', f77exec: 'b' }],
    ['--threadsafe a.f90', { threadsafe: true, sources: ['a.f90'] }],
    ['--threadsafe f,g a.f90', { threadsafe: ['f', 'g'], sources: ['a.f90'] }],
    ['--constructor init --destructor done', { constructors: ['init'], destructors: ['done'] }],
    ['--title only: -- -odd.f90', { title: 'only:', sources: ['-odd.f90'] }],
  ])('%s', (line, expected) => {
    expect(parsed(line)).toEqual({ sources: [], ...expected });
  });

  test('a folder after --threadsafe is a source', () => {
    const project = new Project({ 'lib/a.f90': CUBE });
    expect(parsed('--threadsafe lib', project.dir)).toEqual({ threadsafe: true, sources: ['lib'] });
  });

  test('quotes and backslashes keep a word together', () => {
    expect(splitWords(String.raw` -I"a b" '-DX="y"' c\ d  C:\dir `)).toEqual(['-Ia b', '-DX="y"', 'c d', 'C:\\dir']);
  });
});

describe('wrong usage ends with status 2', () => {
  test.each([
    ['', 'no sources'],
    ['--stirct cube.f90', '--strict'],
    ['-m', 'argument missing'],
    ['-m 3d cube.f90', 'cannot name a package'],
    ['--naming snake cube.f90', 'camel'],
    ['-j 0 cube.f90', 'above 0'],
    ['-d x.pdf cube.f90', '.md, .rst or .tex'],
    ['-h cube.f90 --overwrite-signature cube.f90', 'name of a source'],
    ['--prebuild --no-compile cube.f90', 'cannot go with'],
  ])('%s', async (line, said) => {
    const { status, stderr } = await new Project({ 'cube.f90': CUBE }).fbind(line);
    expect(stderr).toContain(said);
    expect(status).toBe(2);
  });
});

describe('bad input ends with status 1, a place and a fix', () => {
  const using = (name: string, used: string): string => `module ${name}\n  use ${used}\nend module\n`;
  test.each<[string, Record<string, string>, string, RegExp]>([
    ['a missing file', { 'cube.f90': CUBE }, 'cub.f90', /cannot find .*cub\.f90\n.*did you mean 'cube\.f90'/],
    ['an unknown kind of file', { 'a.txt': '' }, 'a.txt', /cannot tell what .*a\.txt holds/],
    ['a missing compiler', { 'a.f90': CUBE }, 'a.f90 --f90exec=nofc', /cannot find the Fortran compiler 'nofc'/],
    ['a missing library', { 'a.f90': CUBE }, 'a.f90 -lnowhere', /cannot find the library 'nowhere'/],
    ['a missing package', { 'a.f90': CUBE }, 'a.f90 --dep lapak', /does not know 'lapak'\n.*'lapack'/],
    [
      'a missing module',
      { 'a.f90': using('a', 'shaeps'), 'b.f90': 'module shapes\nend module\n' },
      'a.f90 b.f90',
      /a\.f90:2:\d+: error: .*'shaeps'[\s\S]*did you mean 'shapes'/,
    ],
    [
      'several missing modules',
      { 'a.f90': using('a', 'first'), 'b.f90': 'module b\n  use a\n  use second\nend module\n' },
      'a.f90 b.f90',
      /a\.f90:2:\d+: error: .*'first'[\s\S]*b\.f90:3:\d+: error: .*'second'/,
    ],
    [
      'a circle',
      { 'a.f90': using('a', 'b'), 'b.f90': using('b', 'a') },
      'a.f90 b.f90',
      /[ab]\.f90:\d+:\d+: error: .*(circ|cycl)/,
    ],
    [
      'an error that only the compiler sees',
      { 'a b.f90': "subroutine s(i)\n  integer i\n  i = 'text'\nend\n" },
      '.',
      /a b\.f90:3:\d+: error: Cannot convert.*\n +3 \| {3}i = 'text'\n +\| +\^/,
    ],
    [
      'an error in C',
      { 'a.f90': CUBE, 'b.c': '#include "b.h"\n', 'b.h': '\nint x = ;\n' },
      'a.f90 b.c',
      /[^c]\/b\.h:2:\d+: error: expected expression/,
    ],
    [
      'a symbol that nothing defines',
      { 'a.f90': 'subroutine s()\n\n  call dgesv()\nend\n' },
      'a.f90',
      /a\.f90:3:\d+: error: nothing defines 'dgesv'[\s\S]*-llapack/,
    ],
    [
      'wrapped procedures that nothing defines',
      {
        'a.pyf':
          'python module m\ninterface\nsubroutine a()\nfortranname other\nend\nsubroutine b()\nend\nend interface\nend python module\n',
      },
      '-c a.pyf',
      /a\.pyf:3:\d+: error: nothing defines 'other'[\s\S]*--skip (a,b|b,a)/,
    ],
    [
      'a missing header',
      { 'a.F90': '\n#include "gone.h"\nsubroutine s()\nend\n' },
      'a.F90',
      /a\.F90:2:\d+: error: cannot find gone\.h/,
    ],
  ])('%s', async (_, files, line, said) => {
    const { status, stderr } = await new Project(files).fbind(`-m m ${line}`);
    expect(stderr).toMatch(said);
    expect(stderr).not.toMatch(/^ {4}at /m);
    expect(status).toBe(1);
  });
});

test('a run ends with what was wrapped and the line that imports it', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const { stdout, stderr } = await project.build('-m m cube.f90 --kind-map kinds');
  expect(stdout).toBe('');
  expect(stderr).toMatch(
    /note: --kind-map is not needed.*\nBuilt \.\/m: 1 procedure\.\n {2}import \{ cube \} from '\.\/m\/index\.js';\n$/,
  );
  expect((await project.build('-m m cube.f90 --kind-map kinds')).stderr).toMatch(/--kind-map.*\n\.\/m is up to date/);
  expect((await project.build('-m m cube.f90 --kind-map kinds --quiet')).stderr).toBe('');
});

test('wildcards and --exclude choose among files', async () => {
  const named = (name: string): string => CUBE.replaceAll('cube', name);
  const project = new Project({
    'a+b/one.f90': named('one'),
    'a+b/deep/two.f90': named('two'),
    'a+b/deep/old/two.f90': named('two'),
    'a+b/deep/three.F90': named('three'),
  });
  const wrapped = async (line: string): Promise<string[]> =>
    (await project.build(`-h stdout ${line}`)).stdout.match(/(?<=end function )\w+/g)?.sort() ?? [];
  expect(await wrapped('a+b/*.f90')).toEqual(['one']);
  expect(await wrapped('a+b/**/*.f90 --exclude a+b/deep/old')).toEqual(['one', 'two']);
  expect(await wrapped('a+b --exclude **/t??.f90')).toEqual(['one', 'three']);
  expect((await project.fbind('a+b --exclude a+b/dee')).stderr).toContain('matches none of the sources');
  expect((await project.fbind('*.f90')).stderr).toContain('no Fortran or C file matches');
});

test('--strict fails on what cannot be wrapped, and writes nothing', async () => {
  const source = 'module a\n  type t(k)\n    integer, kind :: k\n    real(k) :: x\n  end type\nend module\n';
  const project = new Project({ 'a.f90': source });
  const { status, stderr } = await project.fbind('-m m a.f90 --strict');
  expect(stderr).toMatch(/a\.f90:2:\d+: error: .*\bt\b/);
  expect(status).toBe(1);
  expect(existsSync(project.path('m'))).toBe(false);
});

test('-h prints or writes, replaces only when told to, and its file alone generates without compiling', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const { stdout } = await project.build('-m shapes cube.f90 -h stdout');
  expect(stdout).toMatch(/python module shapes/);
  await project.build('-m shapes cube.f90 -h s.pyf');
  expect(project.read('s.pyf')).toBe(stdout);
  expect((await project.fbind('-m other cube.f90 -h s.pyf')).stderr).toContain('--overwrite-signature');
  expect(project.read('s.pyf')).toBe(stdout);
  await project.build('-m other cube.f90 -h s.pyf --overwrite-signature');

  await project.build('s.pyf');
  expect(readdirSync(project.path('other')).filter((name) => /^index\.js$|\.node$/.test(name))).toEqual(['index.js']);
});

test('commands that only inform', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  expect((await project.build('-v')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  expect((await project.build('--help')).stdout).toContain('--signature-file');
  expect((await project.build('--dump-tree cube.f90')).stdout).toContain('function cube(x)');
  expect((await project.build('--dump-tree=parse cube.f90')).stdout).toMatch(/unknown.* :: x .*\| cube = /s);
  expect((await project.build('--help-link')).stdout).toMatch(/^lapack /m);
  expect((await project.build('--help-link lapack_opt')).stdout).toContain('-llapack');
  expect((await project.build('--help-fcompiler')).stdout).toContain('GNU Fortran');
  expect(readdirSync(project.dir)).toEqual(['cube.f90']);
});

test('doctor tries a build, and says what is missing', async () => {
  const project = new Project();
  expect((await project.build('doctor')).stdout).toMatch(/^ok +trial build/m);
  const { status, stdout } = await project.spawn([process.execPath, '../node_modules/.bin/fbind', 'doctor'], {
    PATH: project.dir,
    FBIND_TOOLCHAIN_DIR: project.dir,
  });
  expect(stdout).toMatch(/^FAILED +Fortran compiler .*install gfortran/m);
  expect(status).toBe(1);
});

test('a terminal sees progress on one line, which is cleared', () => {
  let screen = '';
  const terminal = {
    isTTY: true,
    write(text: string): void {
      screen += text;
    },
  };
  const reporter = new Reporter(terminal, {});
  reporter.progress({ stage: 'compile', file: 'a.f90', done: 1, total: 5 });
  reporter.say('done');
  expect(screen).toBe('\r\x1b[K[2/5] Compiling a.f90\r\x1b[Kdone\n');
});

test('a run waits for its grammar where compiling does not keep Node alive', async () => {
  const project = new Project({
    'cube.f90': CUBE,
    'unreferenced.cjs': `const { compile } = WebAssembly;
      WebAssembly.compile = (bytes) => new Promise((resolve) => setTimeout(() => resolve(compile(bytes)), 1500).unref());`,
  });
  const fbind = [process.execPath, '--require', './unreferenced.cjs', '../node_modules/.bin/fbind'];
  const { status, stdout } = await project.spawn([...fbind, '-h', 'stdout', 'cube.f90']);
  expect(stdout).toMatch(/function cube/);
  expect(status).toBe(0);
});
