// fbind itself, as npm delivers it.
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { publint } from 'publint';
import { expect, test } from 'vitest';
import { CUBE, Project, ROOT } from '../support/project.js';

test('the packed files and the declared dependencies are enough to build, and pass the linters', async () => {
  const project = new Project({ 'cube.f90': CUBE });
  // A copy without scripts, since `npm pack` would rebuild dist/ under the other tests.
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  project.write({ 'copy/package.json': JSON.stringify(manifest) });
  const folders = manifest.files.filter((name) => !name.startsWith('!'));
  await project.exec(['cp', '-R', ...[...folders, 'LICENSE'].map((name) => join(ROOT, name)), 'copy']);
  const tarball = await project.exec(['npm', 'pack', './copy', '--silent']);
  await project.exec(['tar', 'xzf', tarball]);
  for (const name of Object.keys(manifest.dependencies)) {
    const link = project.path(`package/node_modules/${name}`);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }

  await project.exec(['node', 'package/bin/fbind.js', '-m', 'm', 'cube.f90']);
  expect(await project.evaluate('m.cube(2)')).toBe('8');
  expect(project.read('package/dist/grammar/LICENSE')).toContain('MIT');
  expect((await publint({ pkgDir: project.path('package'), pack: false, level: 'warning' })).messages).toEqual([]);
  await project.exec(['attw', tarball, '--profile', 'esm-only']);
});
