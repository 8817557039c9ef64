import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  build,
  compile,
  FbindError,
  generate,
  type Options,
  type Procedure,
  parse,
  Transformer,
  watch,
} from '../../dist/index.js';
import { CUBE, Project } from '../support/project.js';

type Cube = { cube(x: number): number };

describe('options', () => {
  test.each<[object, RegExp, string | undefined]>([
    [{ librarys: ['m'] }, /unknown option 'librarys'/, "did you mean 'libraries'?"],
    [{ module: 'm' }, /unknown option 'module'/, "did you mean 'name'?"],
    [{ only: 'cube' }, /'only' must be a list/, undefined],
    [{ transforms: [Transformer] }, /instances of Visitor/, undefined],
    [{ signal: new AbortController() }, /must be an AbortSignal/, undefined],
    [{ backend: 'nodegyp' }, /must be one of/, "did you mean 'node-gyp'?"],
  ])('%j is refused', async (options, message, hint) => {
    const error = await build({ sources: ['cube.f90'], ...options }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FbindError);
    expect(error.diagnostics).toEqual([
      { severity: 'error', code: 'usage', message: expect.stringMatching(message), hint },
    ]);
  });

  test("a config file's paths start from its folder, and flags win over it", async () => {
    const config = {
      name: 'fromfile',
      sources: ['../cube.f90'],
      outDir: 'out',
      compile: false,
      packageJson: { version: '2.0.0' },
    };
    const project = new Project({ 'cube.f90': CUBE, 'conf/a.json': `\ufeff${JSON.stringify(config)}` });
    await project.build('--conf-file conf/a.json -m Flagged');
    expect(JSON.parse(project.read('conf/out/package.json'))).toMatchObject({ name: 'flagged', version: '2.0.0' });
  });

  test('a config file that is not UTF-8 or not JSON is pointed at', async () => {
    const text = '{\n"sources": ["cube.f90"], "compile": false,\n"author": "Zo\xeb"\n}';
    const project = new Project({ 'cube.f90': CUBE, 'fbind.config.json': Buffer.from(text, 'latin1') });
    expect((await project.build('')).stderr).toMatch(/fbind\.config\.json:3:1: warning: .*Latin-1/);
    project.write({ 'fbind.config.json': text.replace('false,', 'false') });
    expect((await project.fbind('')).stderr).toMatch(/fbind\.config\.json:3:1: error/);
  });

  test('fbind.config.mjs is found, and its mistakes are named', async () => {
    const config = (options: string): Record<string, string> => ({
      'fbind.config.mjs': `import { defineConfig } from 'fbind';\nexport default defineConfig(${options});\n`,
    });
    const project = new Project({
      'cube.f90': CUBE,
      ...config("{ name: 'm', sources: ['cube.f90'], compile: false }"),
    });
    await project.exec(['fbind']);
    expect(existsSync(project.path('m/index.js'))).toBe(true);
    project.write(config("{ source: ['cube.f90'] }"));
    expect((await project.spawn(['fbind'])).stderr).toMatch(/'source' in fbind\.config\.mjs\n.*'sources'/);
  });

  test("an FbindError from a config file's transform is printed as the command's own", async () => {
    const project = new Project({
      'cube.f90': CUBE,
      'fbind.config.mjs': `import { FbindError, Transformer } from 'fbind';
        class Strict extends Transformer {
          visitProcedure({ location }) {
            throw new FbindError([{ severity: 'error', message: 'no cubes', location }]);
          }
        }
        export default { sources: ['cube.f90'], transforms: [new Strict()] };`,
    });
    expect((await project.spawn(['fbind'])).stderr).toMatch(/^cube\.f90:2:\d+: error: no cubes/);
  });
});

test('build gives an entry to import, reports progress and knows when it is up to date', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const stages = new Set<string>();
  const options: Options = { name: 'm', sources: ['cube.f90'], outDir: 'odd #1?%', cwd: project.dir };
  const result = await build({ ...options, onProgress: ({ stage }) => stages.add(stage) });
  expect(result).toMatchObject({ upToDate: false, inputs: [project.path('cube.f90')], wrapped: { procedures: 1 } });
  expect([...stages].filter((stage) => stage !== 'command')).toEqual(['read', 'compile', 'link', 'write']);
  expect(
    await project.exec(['node', '-e', `import('${result.entry}').then((m) => console.log('%d', m.cube(2)))`]),
  ).toBe('8');
  expect(await build(options)).toEqual({ ...result, upToDate: true });
});

test('a second build of one folder can be imported beside the first', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const load = async (): Promise<Cube> => import((await build({ sources: ['cube.f90'], cwd: project.dir })).entry);
  const first = await load();
  project.write({ 'cube.f90': CUBE.replace('**3', '**4') });
  expect([(await load()).cube(2), first.cube(2)]).toEqual([16, 8]);
});

test('so can one that changes only a check', async () => {
  const signature = (least: number): Record<string, string> => ({
    'm.pyf': `python module m\ninterface\nreal(8) function cube(x)\nreal(8), check(x > ${least}) :: x\nend\nend\nend\n`,
  });
  const project = new Project({ 'cube.f90': CUBE, ...signature(0) });
  const options = { sources: ['m.pyf', 'cube.f90'], cwd: project.dir };
  const load = async (): Promise<Cube> => import((await build(options)).entry);
  expect((await load()).cube(2)).toBe(8);
  project.write(signature(5));
  const { cube } = await load();
  expect(() => cube(2)).toThrow(/fails the check/);
});

test('parse writes nothing, and generate needs no compiler', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  const tree = await parse(['cube.f90'], { cwd: project.dir });
  expect(tree.procedures).toMatchObject([{ name: 'cube', doc: 'Raises to the third power.', location: { line: 2 } }]);
  expect(readdirSync(project.dir)).toEqual(['cube.f90']);
  const result = await generate({
    name: 'm',
    sources: ['cube.f90'],
    cwd: project.dir,
    f90exec: 'absent',
    compiler: 'absent',
  });
  expect(result).toMatchObject({ compiled: false, outDir: project.path('m') });
});

test('transforms change what is wrapped, on every build', async () => {
  const project = new Project({ 'a.f90': `${CUBE}subroutine scratch()\nend\n` });
  let name = 'third';
  class Tidy extends Transformer {
    override visitProcedure(node: Procedure): Procedure | null {
      return node.name === 'scratch' ? null : { ...node, name };
    }
  }
  const options = { name: 'm', sources: ['a.f90'], cwd: project.dir, transforms: [new Tidy()] };
  await build(options);
  expect(await project.evaluate('[m.third(2), typeof m.cube, typeof m.scratch]')).toBe('8,undefined,undefined');
  name = 'power';
  await build(options);
  expect(await project.evaluate('m.power(2)')).toBe('8');
});

test('compile loads text, and sees a changed include', async () => {
  const project = new Project({ 'power.inc': 'integer, parameter :: power = 3\n' });
  const text = CUBE.replace('  cube = x**3', "  include 'power.inc'\n  cube = x**power");
  const options = { includeDirs: [project.dir] };
  const first = await compile<Cube>(text, options);
  expect((await compile<Cube>(text, options)).cube).toBe(first.cube);
  project.write({ 'power.inc': 'integer, parameter :: power = 4\n' });
  expect([(await compile<Cube>(text, options)).cube(2), first.cube(2)]).toEqual([16, 8]);
});

test('watch builds after an edit, a mistake, its repair and a new file', async () => {
  const project = new Project({ 'src/cube.f90': CUBE });
  const controller = new AbortController();
  const builds = watch({ name: 'm', sources: ['src'], compile: false, cwd: project.dir, signal: controller.signal });
  const after = async (files: Record<string, string>): Promise<unknown> => {
    project.write(files);
    return (await builds.next()).value;
  };
  expect(await after({})).toMatchObject({ sampleExports: ['cube'] });
  expect(await after({ 'src/cube.f90': 'subroutine s(x\nend\n' })).toBeInstanceOf(FbindError);
  expect(await after({ 'src/cube.f90': CUBE.replaceAll('cube', 'third') })).toMatchObject({ sampleExports: ['third'] });
  expect(await after({ 'src/more.f90': CUBE })).toMatchObject({ wrapped: { procedures: 2 } });
  controller.abort();
  expect((await builds.next()).done).toBe(true);
});

test('an imported file of any name brings the modules and submodules beside it', async () => {
  const project = new Project({
    'é 1.f90': 'integer function f()\n  use outer\n  f = g()\nend\n',
    'outer.f90': 'module outer\n  interface\n    module integer function g()\n    end function\n  end interface\nend\n',
    'body.f90': 'submodule (outer) body\n  use :: inner\ncontains\n  module procedure g\n    g = k\n  end\nend\n',
    'inner.f90': 'MODULE Inner ! constants\n  integer, parameter :: k = 3\nEND\n',
    'unrelated.f90': 'not even Fortran\n',
    'app.mjs': "import { f } from './é 1.f90';\nconsole.log('%d', f());\n",
  });
  expect(await project.exec(['node', '--import', 'fbind/register', 'app.mjs'])).toBe('3');
});

test('Fortran is imported by any specifier that Node resolves to it', async () => {
  const project = new Project({
    'package.json': '{ "imports": { "#kernels": "./lib/cube.f90" } }',
    'lib/cube.f90': CUBE,
    'node_modules/shapes/package.json': '{ "exports": { "./solid": "./cube.f90" } }',
    'node_modules/plain.f90/package.json': '{ "main": "index.js" }',
    'node_modules/plain.f90/index.js': 'exports.four = 4;',
    'app.mjs': `import { cube } from '#kernels';
      import * as queried from './lib/cube.f90?v=2';
      import * as solid from 'shapes/solid';
      import { four } from 'plain.f90';
      console.log([cube(2), queried.cube === cube, solid.cube(3), four].join());`,
    'node_modules/shapes/cube.f90': CUBE,
  });
  expect(await project.exec(['node', '--import', 'fbind/register', 'app.mjs'])).toBe('8,true,27,4');
});

test('a program imports Fortran directly, and its editor gets the types', async () => {
  const project = new Project({
    'cube.f90': CUBE,
    'app.mjs': "import { cube } from './cube.f90';\nconsole.log('%d', cube(3));\n",
    'typed.mts':
      "import { cube } from './cube.f90';\nexport const n: number = cube(3);\n// @ts-expect-error\ncube('3');\n",
  });
  const app = ['node', '--import', 'fbind/register', 'app.mjs'];
  expect(await project.exec(app)).toBe('27');
  await project.exec(['fbind', 'types', 'cube.f90']);
  const flags = ['--noEmit', '--strict', '--allowArbitraryExtensions', '--module', 'nodenext', '--target', 'esnext'];
  project.write({ 'package.json': '{ "type": "module" }' });
  await project.exec(['tsc', ...flags, '--skipLibCheck', 'typed.mts']);
  project.write({ 'cube.f90': CUBE.replace('**3', '**2') });
  expect(await project.exec(app)).toBe('9');
  project.write({ 'cube.f90': 'subroutine s(x\nend\n' });
  expect((await project.spawn(app)).stderr).toMatch(/cube\.f90:1:\d+: error/);
});
