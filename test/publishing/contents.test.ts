// What a package holds, and where an editor or a stack trace leads in it.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { linkRuntime } from '../../dist/print/package/runtime.js';
import { runtimeCatalogues } from '../../dist/print/package/runtime-catalogue.js';
import { CUBE, Project, ROOT } from '../support/project.js';

test('one scalar function makes a small package, whose stack traces name the wrapper and its caller', async () => {
  const project = new Project({
    'cube.f90': `${CUBE}\nsubroutine halt()\n  error stop 'no'\nend\n`,
    'main.mjs': `import { cube, halt } from './m/index.js';
      for (const call of [() => cube('2'), () => halt()]) try { call(); } catch ({ stack }) { console.log(stack); }`,
  });
  await project.build('-m m cube.f90');
  const [{ files }] = JSON.parse(await project.exec(['npm', 'pack', './m', '--dry-run', '--json']));
  expect(files.length).toBeLessThanOrEqual(30);
  const loaded = new Set(['index.js']);
  for (const file of loaded) {
    for (const [, name] of project.read(`m/${file}`).matchAll(/from '\.\/(.+)';$/gm)) loaded.add(name);
  }
  expect(loaded).toContain('runtime.js');
  expect([...loaded].reduce((sum, file) => sum + statSync(project.path(`m/${file}`)).size, 0)).toBeLessThan(50_000);

  const stacks = await project.exec(['node', 'main.mjs']);
  for (const name of ['cube', 'halt']) {
    expect(stacks).toMatch(new RegExp(`at ${name} \\(.*/m/index\\.js:\\d+:\\d+\\)\\n +at .*main\\.mjs:2:`));
  }
});

test('"go to definition" leads to the Fortran', async () => {
  const names = ['cube', 'cubeAsync', 'circle', 'area', 'radius', 'twice'];
  const project = new Project({
    'cube.f90': CUBE,
    'in here/shapes.F90': `#define WIDE 8
module shapes
  type circle
    real(WIDE) :: radius = 1
  contains
    procedure :: area => area_of
  end type
contains
  include 'twice.inc'
  real function area_of(self)
    class(circle), intent(in) :: self
    area_of = 3 * self%radius**2
  end function
end module
`,
    'in here/twice.inc': 'integer function twice(i)\n  integer, intent(in) :: i\n  twice = 2 * i\nend function\n',
    'use.mts': `import * as m from './m/index.js';
      m.cube(1);
      m.cubeAsync(1);
      let c: m.circle;
      c.area();
      c.radius;
      m.twice(1);`,
  });
  await project.build(['-m', 'm', 'cube.f90', 'in here/shapes.F90', '--no-compile']);
  const [file, lines] = [project.path('use.mts'), project.read('use.mts').split('\n')];
  const requests = names.map((name, i) => ({
    command: 'definition',
    arguments: { file, line: i + 2, offset: lines[i + 1].indexOf(name) + 1 },
  }));
  const input = [{ command: 'open', arguments: { file } }, ...requests].map((each) => `${JSON.stringify(each)}\n`);
  const tsserver = join(ROOT, 'node_modules/typescript/lib/tsserver.js');
  const { stdout } = await execa('node', [tsserver, '--disableAutomaticTypingAcquisition'], { input: input.join('') });
  const found = stdout
    .split('\n')
    .filter((line) => line.includes('"command":"definition"'))
    .map((line) => JSON.parse(line).body[0])
    .map(({ file, start }) =>
      readFileSync(file, 'utf8')
        .split('\n')
        [start.line - 1].slice(start.offset - 1),
    );
  const expected = [
    /function cube/,
    /function cube/,
    /^type circle/,
    /area_of/,
    /:: radius/,
    /^integer function twice/,
  ];
  expect(found).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

describe('the linked runtime', () => {
  const { script, declarations } = runtimeCatalogues();
  const link = (...entries) => {
    const identity = {
      ...Object.fromEntries(script.parts.flatMap(({ given }) => (given ? [[given, 'm']] : []))),
      fingerprints: ['f'],
      createHost: { alias: 'createNativeHost' },
      createTransport: { alias: 'createProcessTransport' },
    };
    const complete = entries.map((entry) => ({ values: [], types: [], ...entry }));
    return Object.fromEntries(linkRuntime(complete, identity).map(({ path, content }) => [path, content]));
  };
  const shared = { name: 'shared', values: ['FortranError', 'NDArray'] };
  const whole = { name: 'whole', values: Object.keys(script.exports), types: Object.keys(declarations.exports) };

  test('has all that each export needs, and declarations that need no other types', async () => {
    const project = new Project({ 'package.json': '{ "type": "module" }', ...link(shared, whole) });
    for (const [i, name] of whole.types.entries())
      project.write({ [`${i}-${name}.d.ts`]: link({ name: 'a', types: [name] })['a.d.ts'] });
    for (const [i, name] of whole.values.entries())
      project.write({ [`${i}-${name}.js`]: link({ name: 'a', values: [name] })['a.js'] });
    const compilerOptions = { strict: true, types: [], lib: ['es2022'], module: 'nodenext', noEmit: true };
    const linter = {
      includes: ['*.js'],
      rules: { recommended: false, correctness: { noUndeclaredVariables: 'error' } },
    };
    project.write({
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*.d.ts'] }),
      // Biome does not know that a constructor has `arguments`.
      'biome.json': JSON.stringify({ linter, javascript: { globals: ['arguments'] } }),
    });
    expect(await project.spawn(['tsc'])).toMatchObject({ status: 0, stdout: '' });
    await project.exec(['biome', 'lint', '.']);
  });

  test('can give several entries the same classes, and loads the addon only for those that need it', async () => {
    const other = { name: 'other', values: ['NDArray', 'checkOptions'] };
    const project = new Project({ 'package.json': '{ "type": "module" }', ...link(shared, other, whole) });
    const same = "m.NDArray === require('./shared.js').NDArray && m.NDArray.from([[1, 2]]).get(0, 1)";
    expect(await project.evaluate(same, './other.js')).toBe('2');
    await expect(project.evaluate('m', './whole.js')).rejects.toThrow('has no binary');
  });
});
