import { existsSync, readdirSync } from 'node:fs';
import { publint } from 'publint';
import { expect, test } from 'vitest';
import { CUBE, Project } from '../support/project.js';

const STOPS = "real function always_stops(x)\n  real, intent(in) :: x\n  error stop 'no'\nend\n";

test('init makes a project whose test calls the Fortran, and which packs into a package that works', async () => {
  const project = new Project({ 'src/a.f90': STOPS, 'src/cube.f90': CUBE, 'dist/mine.txt': 'mine' });
  await project.build('init -m solids --target native');
  expect(readdirSync(project.path('dist'))).toEqual(['mine.txt']);
  expect(project.read('test/solids.test.mjs')).toMatch(/lib\.cube\(3\).*\b27\b/s);
  await project.exec(['npm', 'test']);

  const tarball = await project.exec(['npm', 'pack', '--silent']);
  expect((await publint({ pkgDir: project.dir, level: 'warning' })).messages).toEqual([]);
  project.write({ 'user/package.json': '{}' });
  const noCompiler = { FC: 'no-fortran' };
  await project.exec(['npm', 'install', `../${tarball}`, '--offline', '--no-audit'], noCompiler, 'user');
  expect(await project.exec(['node', '-p', "String(require('solids').cube(2))"], noCompiler, 'user')).toBe('8');

  project.write({ 'src/cube.f90': CUBE.replace('**3', '**2') });
  expect((await project.spawn(['npm', 'test'])).status).toBe(1);
});

test('init changes no file, and tries no Fortran that runs commands', async () => {
  const mine = { 'package.json': '{ "name": "mine" }', '.gitignore': 'mine', 'Readme.txt': 'mine' };
  const project = new Project(mine);
  const touch = `call execute_command_line('touch ' // &\n'${project.path('ran')}')`;
  project.write({ 'a.f90': `integer function f(i)\n  integer, intent(in) :: i\n${touch}\n  f = i\nend\n` });
  const { stderr } = await project.build('init --target native');
  expect(stderr).toContain('no procedure could be tried');
  expect(stderr).toContain('npm pkg set scripts.build=fbind');
  expect(existsSync(project.path('ran'))).toBe(false);
  expect(existsSync(project.path('README.md'))).toBe(false);

  const edited = { ...mine, 'test/work.test.mjs': '// mine', 'fbind.config.json': project.read('fbind.config.json') };
  project.write(edited);
  await project.build('init');
  expect((await project.fbind('init -m other')).status).toBe(2);
  for (const [file, text] of Object.entries(edited)) expect(project.read(file)).toBe(text);
});

test('init writes no project where there is no Fortran that builds', async () => {
  const project = new Project();
  expect(await project.fbind('init')).toMatchObject({ status: 1, stderr: expect.stringContaining('no Fortran') });
  project.write({ 'a.f90': 'subroutine s(x\nend\n' });
  expect((await project.fbind('init a.f90')).status).toBe(1);
  expect(existsSync(project.path('fbind.config.json'))).toBe(false);
});
