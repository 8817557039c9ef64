import { cpSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { publint } from 'publint';
import { describe, expect, test } from 'vitest';
import { CUBE, Project } from '../support/project.js';

/** Packs the package `m`, removes it with its sources, and gives the arguments that install it. */
async function packed(project: Project): Promise<string[]> {
  const tarball = await project.exec(['npm', 'pack', './m', '--silent']);
  for (const name of readdirSync(project.dir)) if (name !== tarball) rmSync(project.path(name), { recursive: true });
  project.write({ 'package.json': '{}' });
  return ['npm', 'install', `./${tarball}`, '--offline', '--no-audit', '--no-fund'];
}

describe('a generated package', () => {
  test('of sources says what to do until it can be built, and installs far from them', async () => {
    const project = new Project({
      'a.f90':
        "module a\n  use b\ncontains\n  integer function f()\n    include 'n.inc'\n    f = n + k\n  end function\nend module\n",
      'b.f90': 'module b\n  integer, parameter :: k = 2\nend module\n',
      'inc/n.inc': 'integer, parameter :: n = 40\n',
      'c.c': '#include <own.h>\nint own = OWN;\n',
      'inc/own.h': '#define OWN 1\n',
    });
    await project.build('-m m a.f90 b.f90 c.c -Iinc --no-compile --package-name @lab/sums');
    const withoutCompiler = await project.spawn(['node', 'm/index.js'], { FC: 'no-fortran' });
    expect(withoutCompiler.stderr).toMatch(/has no binary.*Install gfortran.*fbind/s);
    const install = await packed(project);
    const { stderr } = await project.spawn(install, { FC: 'no-fortran' });
    expect(stderr).toContain("needs the Fortran compiler 'no-fortran'");
    await project.exec(install);
    expect(await project.evaluate('m.f()', '@lab/sums')).toBe('42');
  });

  test('with --prebuild installs with no compiler, runs on its own libgfortran and passes the linters', async () => {
    const project = new Project({ 'cube.f90': CUBE });
    await project.build(['-m', 'm', 'cube.f90', '--prebuild', '--package-json', '{"version":"1.0.0","license":"MIT"}']);
    expect((await publint({ pkgDir: project.path('m'), level: 'warning' })).messages).toEqual([]);
    const install = await packed(project);
    await project.exec(['attw', 'm-1.0.0.tgz', '--profile', 'esm-only']);
    await project.exec(install, { FC: 'no-fortran', CC: 'no-c' });
    const libraries = 'process.report.getReport().sharedObjects.filter((path) => /gfortran|quadmath/.test(path))';
    const [value, ...paths] = (await project.evaluate(`[m.cube(2), ...${libraries}]`, 'm')).split(',');
    expect(value).toBe('8');
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) expect(path).toContain('/node_modules/m/prebuilds/');
  });

  test.each(['--no-compile', '--prebuild'])("with %s carries its author's libraries and modules", async (flag) => {
    const constant = (name: string, value: number): string => `integer function ${name}()\n  ${name} = ${value}\nend\n`;
    const project = new Project({
      'a.f90': 'integer function f()\n  use units\n  f = ione() + iten() + kilo + hecto()\nend\n',
      'lib/one.f90': constant('ione', 1),
      'lib/ten.f90': constant('iten', 10),
      'lib/units.f90': `module units\n  integer, parameter :: kilo = 1000\ncontains\n${constant('hecto', 100)}end\n`,
    });
    const gfortran = (line: string): Promise<string> =>
      project.exec(['gfortran', '-fPIC', ...line.split(' ')], {}, 'lib');
    await gfortran('-c units.f90');
    await gfortran('-shared one.f90 -o one.so');
    await gfortran('-shared ten.f90 -Wl,-soname,libten.so.1 -o libten.so.1');
    symlinkSync('libten.so.1', project.path('lib/libten.so'));
    await project.build(`-m m a.f90 lib/units.o lib/one.so -Ilib -Llib -lten ${flag}`);
    await project.exec(await packed(project), flag === '--prebuild' ? { FC: 'no-fortran' } : {});
    expect(await project.evaluate('m.f()', 'm')).toBe('1111');
  });

  test('refuses a binary that was built from other sources', async () => {
    const project = new Project({ 'cube.f90': CUBE });
    await project.build('-m m cube.f90');
    const [binary = ''] = readdirSync(project.path('m')).filter((name) => name.endsWith('.node'));
    cpSync(project.path(`m/${binary}`), project.path('m/m.node'));
    project.write({ 'cube.f90': CUBE.replace('**3', '**4') });
    await project.build('-m m cube.f90 --no-compile');
    await expect(project.evaluate('m.cube(2)')).rejects.toThrow(/npm (rebuild|install|run install)|node-gyp|fbind/);
  });
});
