import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { build, type Options } from '../../dist/index.js';
import { CUBE, Project } from '../support/project.js';

const constants = (value: number): string => `module base\n  integer, parameter :: start = ${value}\nend module\n`;
const LAYERS = {
  'src/a_top.f90':
    "module top\n  use base\ncontains\n  integer function total()\n    include 'step.inc'\n    total = start + step\n  end function\nend module\n",
  'src/step.inc': 'integer, parameter :: step = 2\n',
  'src/cube.f90': CUBE,
  'src/z/base.f90': constants(40),
};

/** Builds, and gives the user's files that were compiled. */
async function compiled(project: Project, options: Options = {}): Promise<string[]> {
  const files: string[] = [];
  await build({
    name: 'm',
    sources: ['src'],
    outDir: 'm',
    cwd: project.dir,
    ...options,
    onProgress(progress) {
      if (progress.stage === 'command')
        files.push(...progress.command.filter((word) => /\/fortran\/.*\.f90$/.test(word)));
    },
  });
  return files.map((file) => basename(file)).sort();
}

describe('rebuilding', () => {
  test('compiles only what a change reaches', async () => {
    const project = new Project(LAYERS);
    expect(await compiled(project)).toEqual(['a_top.f90', 'base.f90', 'cube.f90']);
    expect(await project.evaluate('m.total()')).toBe('42');
    project.write({ 'src/cube.f90': CUBE });
    expect(await compiled(project)).toEqual([]);

    project.write({ 'src/z/base.f90': `${constants(40)}! a comment leaves the module as it is\n` });
    expect(await compiled(project)).not.toContain('a_top.f90');
    project.write({ 'src/z/base.f90': constants(50) });
    expect(await compiled(project)).toEqual(['a_top.f90', 'base.f90']);
    project.write({ 'src/step.inc': 'integer, parameter :: step = 3\n' });
    expect(await compiled(project)).toEqual(['a_top.f90']);
    expect(await project.evaluate('m.total()')).toBe('53');
    expect(await compiled(project, { noopt: true })).toHaveLength(3);
    expect(readdirSync(project.path('m')).filter((name) => name.endsWith('.node'))).toHaveLength(1);

    rmSync(project.path('m/index.d.ts'));
    expect(await compiled(project, { noopt: true })).toEqual([]);
    expect(existsSync(project.path('m/index.d.ts'))).toBe(true);

    rmSync(project.path('src/z/base.f90'));
    await expect(compiled(project)).rejects.toThrow(/'base'/);
    expect(await project.evaluate('m.total()')).toBe('53');
  });

  test('with no change loads no parser, no emitter and no execa', async () => {
    const hook = `import { appendFileSync } from 'node:fs';
      export function load(url, context, next) { appendFileSync('loaded', url + '\\n'); return next(url, context); }`;
    const project = new Project({ 'cube.f90': CUBE, 'hook.mjs': hook });
    await project.exec(['fbind', '-m', 'm', 'cube.f90']);
    await project.exec(['fbind', '-m', 'm', 'cube.f90'], { NODE_OPTIONS: '--loader ./hook.mjs' });
    expect(project.read('loaded')).toContain('command/run.js');
    expect(project.read('loaded')).not.toMatch(/execa|tree-sitter|command\/(reading|make|typescript)/);
  });
});

describe('the output folder', () => {
  test("is refused when it is someone else's", async () => {
    const project = new Project({ 'cube.f90': CUBE, 'm/index.js': 'precious', file: '' });
    expect((await project.fbind('-m m cube.f90')).stderr).toContain('fbind did not make it');
    expect((await project.fbind('-m m cube.f90 -o file')).stderr).toContain('is a file');
    expect(readdirSync(project.path('m'))).toEqual(['index.js']);
  });

  test("loses fbind's old files and keeps the user's, and is no source of its own", async () => {
    const project = new Project({ 'cube.f90': CUBE, 'other.f90': constants(1) });
    await project.build('-m m . --no-compile');
    project.write({ 'm/LICENSE': 'mine', 'm/fortran/notes.txt': 'mine' });
    rmSync(project.path('other.f90'));
    await project.build('-m m . --no-compile');
    expect(readdirSync(project.path('m/fortran'))).toEqual(['cube.f90', 'notes.txt']);
    expect(project.read('m/LICENSE')).toBe('mine');
  });

  test('survives builds at once, and the lock of a process that was killed', async () => {
    const project = new Project({ 'a.f90': CUBE, 'b.f90': CUBE.replace('**3', '**4') });
    const { pid } = spawnSync(process.execPath, ['-e', '0']);
    project.write({ 'm/.fbind/lock': JSON.stringify({ pid, host: hostname() }) });
    await Promise.all([
      project.exec(['fbind', '-m', 'm', 'a.f90']),
      project.build('-m m b.f90'),
      project.build('-m m a.f90'),
    ]);
    const [kept] = readdirSync(project.path('m/fortran'));
    expect(await project.evaluate('m.cube(2)')).toBe(kept === 'a.f90' ? '8' : '16');
  });

  test('keeps the last good package when a build is aborted', async () => {
    const project = new Project({ 'cube.f90': CUBE });
    const options = { name: 'm', sources: ['cube.f90'], cwd: project.dir, buildDir: 'objects' };
    await build(options);
    project.write({ 'cube.f90': CUBE.replace('**3', '**4') });
    const controller = new AbortController();
    const aborted = build({
      ...options,
      signal: controller.signal,
      onProgress: ({ stage }) => stage === 'link' && controller.abort(),
    });
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' });
    expect(await project.evaluate('m.cube(2)')).toBe('8');
    await build(options);
    expect(await project.evaluate('m.cube(2)')).toBe('16');
    expect(existsSync(project.path('m/.fbind/objects'))).toBe(false);
  });
});

describe.each(['direct', 'node-gyp'])('the %s back end', (backend) => {
  test('takes C, archives, libraries, macros and flags, at paths that a shell would mangle', async () => {
    const odd = "it's $HOME, (really) `x` #1";
    const project = new Project({
      [`${odd}/sum;.F90`]: `real function total()
        interface
          integer function from_c() bind(c)
          end function
        end interface
        integer, external :: from_archive, from_library
        total = from_c() + from_archive() + from_library() + 1.0/PARTS
      end function\n`,
      [`${odd}/c/part.c`]: '#include "../up.h"\n#include "far.h"\nint from_c(void) { return UP + FAR; }\n',
      [`${odd}/up.h`]: '#define UP 1\n',
      'headers/far.h': '#define FAR 2\n',
      'archive.f90': 'integer function from_archive()\n  from_archive = 10\nend\n',
      'library.f90': 'integer function from_library()\n  from_library = 100\nend\n',
    });
    await project.exec(['gfortran', '-fPIC', '-c', 'archive.f90']);
    await project.exec(['ar', 'rc', `${odd}/archive.a`, 'archive.o']);
    await project.exec(['gfortran', '-shared', '-fPIC', 'library.f90', '-o', `${odd}/libhundred.so`]);
    const flags = ['-Iheaders', '-DPARTS=3', '--f90flags=-fdefault-real-8 -std=f2018', `--backend=${backend}`];
    await project.build(['-m', 'm', '-o', 'my out', odd, `${odd}/archive.a`, `-L${odd}`, '-lhundred', ...flags]);
    expect(await project.evaluate('m.total()', './my out')).toBe(String(113 + 1 / 3));
  });

  test("names the user's line for a symbol that nothing defines", async () => {
    const project = new Project({ 'a.f90': 'subroutine s()\n  call nowhere()\nend\n' });
    expect((await project.fbind(`-m m a.f90 --backend ${backend}`)).stderr).toMatch(
      /a\.f90:2:\d+: error: nothing defines 'nowhere'/,
    );
  });
});

test('a shim that the compiler rejects or crashes on costs only its own procedure', async () => {
  const compiler = `#!/usr/bin/env node
    const args = process.argv.slice(2);
    const shim = args.find((arg) => arg.endsWith('shims.f90'));
    const lines = shim ? require('node:fs').readFileSync(shim, 'utf8').split('\\n') : [];
    for (const [name, level] of [['refused', 'Error'], ['crashing', 'internal compiler error']]) {
      const line = lines.findLastIndex((text) => text.includes(name));
      if (line < 0) continue;
      console.error(shim + ':' + (line + 1) + ':1: ' + level + ': not today');
      process.exit(1);
    }
    process.exit(require('node:child_process').spawnSync('gfortran', args, { stdio: 'inherit' }).status);`;
  const source = ['cube', 'refused', 'crashing'].map((name) => CUBE.replaceAll('cube', name)).join('');
  const project = new Project({ 'a.f90': source, 'picky-gfortran': compiler });
  chmodSync(project.path('picky-gfortran'), 0o755);
  const command = `-m m a.f90 --f90exec=${project.path('picky-gfortran')}`;
  expect((await project.build(command)).stderr).toMatch(
    /a\.f90:7:\d+: warning: refused .*not today\n.*a\.f90:12:\d+: warning: crashing .*crashed: not today/,
  );
  expect(await project.evaluate('[m.cube(2), typeof m.refused]')).toBe('8,undefined');
  expect((await project.fbind(`${command} --strict`)).status).toBe(1);
});

test('a name that the compiled module lacks costs only its own procedure', async () => {
  const module = (...names: string[]): string =>
    `module shapes\ncontains\n${names.map((name) => `subroutine ${name}(n)\ninteger, intent(out) :: n\nn = 4\nend\n`).join('')}end\n`;
  const project = new Project({
    'old/shapes.f90': module('first', 'last'),
    'new.f90': module('first', 'added', 'last'),
  });
  await project.exec(['gfortran', '-fPIC', '-c', 'old/shapes.f90', '-Jold', '-o', 'old/shapes.o']);
  expect((await project.build('-m m new.f90 --prebuilt -Iold old/shapes.o')).stderr).toMatch(
    /new\.f90:7:\d+: warning: added is not wrapped: .*not found in module/,
  );
  expect(await project.evaluate('[m.first(), typeof m.added, m.last()]')).toBe('4,undefined,4');
});

test('a folder may hold files that others include, and C programs', async () => {
  const project = new Project({
    'lib/a.F90': `#define INSIDE\nmodule a\ninclude 'k.f90'\ncontains\n#include "f.F90"\n#ifdef GPU\n#include "gpu.F90"\n#endif\nend\n`,
    'lib/k.f90': 'integer, parameter :: k = 3\n',
    'lib/f.F90':
      '#ifndef INSIDE\nmodule b\ninteger :: k = 4\ncontains\n#endif\ninteger function f()\nf = k\nend function\n#ifndef INSIDE\nend module\n#endif\n',
    'lib/gpu.F90': 'call offload()\n',
    'lib/test/check.c': 'int gone(void);\nint main(void) { return gone(); }\n',
  });
  expect((await project.build('-m m lib')).stderr).toMatch(/^fbind: note: .*gpu\.F90 is left out.*\nBuilt/);
  expect(await project.evaluate('[m.a.f(), m.b.f()]')).toBe('3,4');
});

test('the flags of a program work in an addon, or are said not to', async () => {
  const project = new Project({
    'a.f90': `subroutine save(n)
      if (n < 0) stop
      open (10, file='n.bin', access='stream')
      write (10) n
      close (10)
    end\n`,
  });
  const flags = '-fconvert=big-endian -fcheck=all -static-libgfortran -MMD -fdiagnostics-color=always';
  const { stderr } = await project.build(['-m', 'm', 'a.f90', `--f90flags=${flags}`]);
  expect(stderr).toMatch(/-static-libgfortran has no effect.*\n.*-MMD has no effect/);
  await project.evaluate('(assert.throws(() => m.save(-1), m.FortranError), m.save(0x41424344))');
  expect(project.read('n.bin')).toBe('ABCD');
});

test('--prebuilt takes the code from the library, and makes the modules that are missing', async () => {
  const source = (value: number): string =>
    `module answers\ncontains\n  integer function answer()\n    answer = ${value}\n  end function\nend module\n`;
  const project = new Project({ 'lib/a.f90': source(1), 'a.f90': source(2) });
  await project.exec(['gfortran', '-shared', '-fPIC', 'a.f90', '-o', 'liba.so'], {}, 'lib');
  await project.build('-m m --prebuilt a.f90 lib/liba.so');
  expect(await project.evaluate('m.answer()')).toBe('1');
});

test('many small files, coarrays, old code and a stopping xerbla build with no flags', async () => {
  const numbered = Array.from({ length: 40 }, (_, i) => [
    `src/${i % 2}/f${i >> 1}.f`,
    `      FUNCTION K${i}()\n      K${i} = ${i}\n      END\n`,
  ]);
  const project = new Project({
    ...Object.fromEntries(numbered),
    'src/images.f90':
      'integer function images()\n  integer, save :: mine[*]\n  mine = num_images()\n  images = mine\nend\n',
    'src/old.f':
      "      SUBROUTINE OLD\n      CALL TAKE(1)\n      CALL TAKE(1.0)\n      CALL XERBLA('OLD', 2)\n      END\n      SUBROUTINE TAKE(I)\n      END\n",
    'src/xerbla.f': '      SUBROUTINE XERBLA(NAME, INFO)\n      CHARACTER*(*) NAME\n      STOP\n      END\n',
  });
  expect((await project.build('-m m src')).stderr).toMatch(/xerbla\.f:1:\d+: note: 'xerbla' is replaced/);
  const failure = '(() => { try { m.old() } catch (error) { return error.code } })()';
  expect(await project.evaluate(`[m.k0(), m.k1(), m.k39(), m.images(), ${failure}]`)).toBe('0,1,39,1,XERBLA');
});

test('FC, FFLAGS and --link-NAME reach the compiler, whose warnings --verbose shows', async () => {
  const source =
    'real function norm(x)\n  real :: x(2), unused\n  real, external :: dnrm2\n  norm = dnrm2(2, x, 1)\nend\n';
  const project = new Project({ 'a.f90': source });
  const env = { FC: 'env gfortran', FFLAGS: '-fdefault-real-8 -Wall' };
  const { stderr } = await project.spawn(['fbind', '-m', 'm', 'a.f90', '--link-blas', '--verbose'], env);
  expect(stderr).toMatch(/env gfortran .* -O3 /);
  expect(stderr).toMatch(/^a\.f90:2:\d+: warning: Unused variable 'unused'/m);
  expect(await project.evaluate('m.norm([3, 4])')).toBe('5');
});
