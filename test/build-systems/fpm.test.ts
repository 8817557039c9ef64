import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { Project } from '../support/project.js';

const integerFunction = (name: string, value: string): string =>
  `module ${name}_module\ncontains\ninteger function ${name}()\n${name} = ${value}\nend function\nend module\n`;
const ifDefined = (name: string, macro: string): string =>
  integerFunction(name, `0\n#ifdef ${macro}\n${name} = ${macro}\n#endif`);
/** Fixed form ends at column 72, and so reads 1 where free form reads 101. */
const byForm = (name: string): string => integerFunction(name, `1${' '.repeat(70)}+ 100`).replace(/^(?=.)/gm, '      ');

const NAMES =
  'own leaked inner passed featured from_version real_bytes free fixed suffix from_c from_cxx nested chosen'.split(' ');

/** Each function shows one of fpm's rules, and the program prints them all. */
const FILES = {
  'fpm.toml': `name = "rules"
version = "VERSION"
[library]
source-dir = "lib"
include-dir = ["headers"]
[preprocess.cpp]
macros = ["OWN=1", "RELEASE={version}"]
suffixes = ["f03"]
[dependencies]
inner = { path = "inner", preprocess.cpp.macros = ["PASSED=4"], features = ["extra"] }
twin = { path = "twin-a" }
[features]
wide.gfortran.flags = "-fdefault-real-8"
wide.ifort.flags = "-r8"
tagged.linux.preprocess.cpp.macros = ["FEATURED=5"]
tagged.macos.preprocess.cpp.macros = ["FEATURED=5"]
tagged.windows.preprocess.cpp.macros = ["FEATURED=6"]
other.preprocess.cpp.macros = ["FEATURED=7"]
[profiles]
default = ["wide", "tagged"]
second = ["other"]
`,
  VERSION: '3.1.4\n',
  'headers/one.h': '#define ONE 1\n',
  'lib/own.f90': `#include "one.h"\n${integerFunction('own', 'OWN*ONE')}`,
  'lib/featured.f90': ifDefined('featured', 'FEATURED'),
  'lib/version.c':
    '#define TEXT(x) #x\n#define EXPANDED(x) TEXT(x)\nint in_version(void) { return EXPANDED(RELEASE)[4] - 48; }\n',
  'lib/free.f': byForm('free'),
  'lib/suffix.F03': integerFunction('suffix', '3'),
  'lib/ignored.f95': 'this is no Fortran\n',
  'lib/c.c': 'int in_c(void) { return OWN + 10; }\n',
  'lib/cxx.cpp': '#include <string>\nextern "C" int in_cxx() { return std::to_string(OWN * 1000).size(); }\n',
  'lib/foreign.f90': ['c', 'cxx', 'version']
    .map((name) =>
      integerFunction(`from_${name}`, `in_${name}()`).replace(
        'contains',
        `interface\ninteger function in_${name}() bind(c)\nend function\nend interface\ncontains`,
      ),
    )
    .join(''),
  'inner/fpm.toml': `name = "inner"
[preprocess.cpp]
macros = ["INNER=2"]
[dependencies]
old = { path = "../old" }
twin = { path = "../twin-b" }
[dev-dependencies]
absent = { path = "../absent" }
[features]
extra.preprocess.cpp.macros = ["NESTED=8"]
`,
  'inner/src/a.f90': ifDefined('leaked', 'OWN'),
  'inner/src/b.f90': ifDefined('inner', 'INNER'),
  'inner/src/c.f90': ifDefined('passed', 'PASSED'),
  'inner/src/d.f90': ifDefined('nested', 'NESTED'),
  'inner/src/e.f90': integerFunction('real_bytes', 'kind(1.0)'),
  'old/fpm.toml': 'name = "old"\n[fortran]\nsource-form = "fixed"\n',
  'old/src/fixed.f90': byForm('fixed'),
  'twin-a/fpm.toml': 'name = "twin"\n',
  'twin-a/src/twin.f90': integerFunction('chosen', '1'),
  'twin-b/fpm.toml': 'name = "twin"\n',
  'twin-b/src/twin.f90': integerFunction('chosen', '2'),
  'app/main.f90': `program main\n${NAMES.map((name) => `use ${name}_module\n`).join('')}print '(*(i0, :, ","))', &\n${NAMES.map((name) => `${name}()`).join(', &\n')}\nend program\n`,
};

describe.each([
  [[], '1,0,2,4,5,4,8,101,1,3,11,4,8,1'],
  [['--profile', 'second'], '1,0,2,4,7,4,4,101,1,3,11,4,8,1'],
  [['--features', 'wide'], '1,0,2,4,0,4,8,101,1,3,11,4,8,1'],
])('a project with the options %j', (options, expected) => {
  test('is built by the rules of fpm', async () => {
    const project = new Project(FILES);
    const { stderr } = await project.build(['-m', 'm', 'fpm.toml', '--noopt', ...options]);
    expect(await project.evaluate(`[${NAMES.map((name) => `m.${name}_module.${name}()`)}]`)).toBe(expected);
    expect(stderr).toMatch(/note: as fpm does, fbind leaves out .*ignored\.f95/);
  });

  // Only conda-forge packages fpm 0.13.
  test.skipIf(!findExecutable('fpm'))('gives the same under fpm itself', async () => {
    const printed = await new Project(FILES).exec(['fpm', 'run', '--link-flag', '-lstdc++', ...options]);
    expect(printed.split('\n').at(-1)).toBe(expected);
  });
});

test('an fpm.toml gives sources, includes, macros, libraries, dependencies and the name', async () => {
  const project = new Project().copy('fixtures/build/fpm');
  await project.build('fpm.toml');
  expect(await project.evaluate('m.lunar_day()', './tide_table')).toBe('1490');
  expect(JSON.parse(project.read('tide_table/package.json'))).toMatchObject({
    version: '1.2.3',
    license: 'BSD-3-Clause',
  });
  expect(JSON.parse(project.read('tide_table/fbind-build.json')).link).toContain('-llapack');

  rmSync(project.path('build'), { recursive: true });
  expect((await project.fbind('fpm.toml')).stderr).toMatch(/'offsets'[\s\S]*fpm update/);
  project.write({ 'fpm.toml': 'name = "x"\n[library\n' });
  expect((await project.fbind('fpm.toml')).stderr).toMatch(/fpm\.toml:2:\d+: error/);
});

test.each([
  ['--profile secnod', /no profile 'secnod'[\s\S]*\n {2}fbind fpm\.toml --profile second\n$/],
  ['--features wide,taged', /no feature 'taged'[\s\S]*\n {2}fbind fpm\.toml --features wide,tagged\n$/],
  ['--features wide --profile second', /fpm takes only one/],
])('%s is refused', async (options, said) => {
  expect((await new Project(FILES).fbind(`fpm.toml ${options}`)).stderr).toMatch(said);
});

test("a metapackage that is not there yet is fetched by 'fpm build'", async () => {
  const project = new Project({
    'fpm.toml': 'name = "a"\n[dependencies]\nstdlib = "*"\n',
    'src/a.f90': integerFunction('a', '1'),
  });
  expect((await project.fbind('fpm.toml')).stderr).toMatch(/Try next:\n {2}fpm build .*\n {2}fbind fpm\.toml\n$/);
});

test("a failure in a project's folder leads to its manifest", async () => {
  expect((await new Project(FILES).fbind('-m m .')).stderr).toMatch(/Try next:\n {2}fbind -m m fpm\.toml\n$/);
});

test('templates that the library needs get its macros and its version', async () => {
  const project = new Project({
    'fpm.toml': 'name = "m"\nversion = "1.7.2"\n[preprocess.cpp]\nmacros = ["SCALE=10"]\n',
    'src/a.fypp': integerFunction('a', `\${SCALE * PROJECT_VERSION_MINOR}$`),
  });
  await project.build('fpm.toml');
  expect(await project.evaluate('m.a()')).toBe('70');
});
