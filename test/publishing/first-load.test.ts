// A package that has no binary for this machine builds its sources when it is loaded.
import { chmodSync, cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { CUBE, Project } from '../support/project.js';

const CALL = "console.log('%d', require('./m').cube(2))";
const IN_INSTANCE = `require('./m/instance.js').createInstance({ env: {}, timeout: 3000 })
  .then(async (one) => console.log('%d', await one.exports.cube(2)))`;

/** A package of sources, and a compiler that notes each link. */
async function sources(): Promise<{ project: Project; env: Record<string, string>; links: () => number }> {
  const project = new Project({ 'cube.f90': CUBE, 'open/links': '' });
  const log = project.path('open/links');
  project.write({ fc: `#!/bin/sh\ncase "$*" in *-shared*) echo >> '${log}';; esac\nexec gfortran "$@"\n` });
  chmodSync(project.path('fc'), 0o755);
  await project.build('-m m cube.f90 --no-compile');
  return { project, env: { FC: project.path('fc') }, links: () => project.read('open/links').length };
}

test('once, though several start together and an earlier build was killed', async () => {
  const { project, env, links } = await sources();
  const { fingerprint } = JSON.parse(project.read('m/fbind-build.json'));
  project.write({ [`m/m.${fingerprint}.node.lock`]: JSON.stringify({ pid: 2 ** 22 + 1, host: hostname() }) });
  const preloading = { ...env, NODE_OPTIONS: '--require ./m/index.js' };
  const outputs = await Promise.all([
    project.exec(['node', '-e', CALL], env),
    project.exec(['node', '-e', CALL], preloading),
    project.exec(['node', '-e', IN_INSTANCE], env),
  ]);
  expect(outputs).toEqual(['8', '8', '8']);
  expect(await project.exec(['node', '-e', CALL], { FC: 'no-fortran' })).toBe('8');
  expect(links()).toBe(1);
  expect(readdirSync(project.path('m')).filter((name) => name.includes('.node'))).toEqual([`m.${fingerprint}.node`]);
});

test('elsewhere, where the package and the home folder are read-only', async () => {
  const { project, env, links } = await sources();
  await project.exec(['chmod', '-R', 'a+rX', dirname(project.dir)]);
  await project.exec(['chmod', '-R', 'a+w', 'open']);
  chmodSync(project.path('m'), 0o555);
  const folders = { HOME: project.path('m'), TMPDIR: project.path('open') };
  // Nothing is read-only to root.
  const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
  const options = { cwd: project.dir, ...user, extendEnv: false, env: { PATH: process.env.PATH, ...env, ...folders } };
  try {
    for (const script of [IN_INSTANCE, CALL]) expect((await execa('node', ['-e', script], options)).stdout).toBe('8');
    expect(links()).toBe(1);

    const shared = readdirSync(project.path('open')).find((name) => name.startsWith('fbind-')) ?? '';
    chmodSync(project.path(`open/${shared}`), 0o777);
    await expect(execa('node', ['-e', CALL], options)).rejects.toThrow('FBIND_CACHE_DIR');
  } finally {
    chmodSync(project.path('m'), 0o755);
  }
});

test('not for a system whose C types have other sizes', async () => {
  const { project } = await sources();
  project.write({ 'm/fbind-build.json': project.read('m/fbind-build.json').replace('"long": 8', '"long": 4') });
  await expect(project.evaluate('m.cube(2)')).rejects.toThrow('other sizes');
});

test('a script that was bundled without its files says so', async () => {
  const { project } = await sources();
  for (const file of ['index', 'runtime', 'shared', 'instance', 'instance-shared', 'traced'])
    cpSync(project.path(`m/${file}.js`), project.path(`out/${file}.js`));
  rmSync(project.path('m'), { recursive: true });
  project.write({ 'out/package.json': '{ "type": "module" }' });
  for (const script of [CALL, IN_INSTANCE]) {
    const { stderr } = await project.spawn(['node', '-e', script.replace('./m', './out')]);
    expect(stderr).toMatch(/If m was bundled.*'external'/);
  }
});

test('so does WebAssembly in a CommonJS bundle', async () => {
  const project = new Project({ 'cube.f90': CUBE, 'app.js': "import { cube } from './m/index.js';\ncube(2);" });
  await project.build('-m m cube.f90 --target wasm');
  await project.exec(['esbuild', 'app.js', '--bundle', '--platform=node', '--outfile=out/app.cjs']);
  expect((await project.spawn(['node', 'out/app.cjs'])).stderr).toMatch(/If m was bundled.*'external'/);
});

test('git takes no binary of this machine, and an edited .gitignore stays', async () => {
  const { project } = await sources();
  project.write({ 'm/m.1.node': '', 'm/build/Makefile': '', 'm/prebuilds/any/m.node': '' });
  await project.exec(['git', 'init', '-q']);
  const added = (await project.exec(['git', 'ls-files', '--others', '--exclude-standard', 'm'])).split('\n');
  expect(added.filter((file) => /\.node$|Makefile|\.fbind/.test(file))).toEqual(['m/prebuilds/any/m.node']);
  project.write({ 'm/.gitignore': 'mine' });
  await project.build('-m m cube.f90 --no-compile --naming camel');
  expect(existsSync(project.path('m/.gitignore')) && project.read('m/.gitignore')).toBe('mine');
});
