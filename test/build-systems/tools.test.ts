import { expect, test } from 'vitest';
import { Project } from '../support/project.js';

test('fypp expands templates, and its errors have a place', async () => {
  const project = new Project().copy('fixtures/build/fypp');
  await project.build('-m m powers.fypp -DBASE=10');
  expect(await project.evaluate('[m.p2(2), m.p3(2)]')).toBe('40,80');
  project.write({ 'list.fypp': '#:set LIST = [4]\n' });
  await project.build('-m m powers.fypp -DBASE=10');
  expect(await project.evaluate('m.p4(2)')).toBe('160');
  expect((await project.fbind('-m m powers.fypp')).stderr).toMatch(/powers\.fypp:4:\d+: error[\s\S]*-DBASE=/);
});

test('the depfile lists includes, with blanks escaped', async () => {
  const project = new Project({ 'a b.f90': "subroutine s()\n  include 'n.inc'\nend\n", 'n.inc': 'integer n\n' });
  await project.exec(['fbind', '-m', 'm', 'a b.f90', '--no-compile', '--depfile', 'm.d']);
  expect(project.read('m.d')).toBe(`m/index.js: \\\n  ${project.dir}/a\\ b.f90 \\\n  ${project.dir}/n.inc\n`);
});

test('the CMake example builds, and again after an edit', async () => {
  const project = new Project().copy('examples/cmake');
  await project.exec(['cmake', '-S', '.', '-B', 'build', '-G', 'Ninja']);
  await project.exec(['cmake', '--build', 'build']);
  expect(Number(await project.evaluate('m.phase_speed(1e6, 10)', './build/wave'))).toBeCloseTo(Math.sqrt(98.0665), 6);
  project.write({ 'wave.f90': project.read('wave.f90').replace('9.80665d0', '1.6d0') });
  await project.exec(['cmake', '--build', 'build']);
  expect(Number(await project.evaluate('m.phase_speed(1e6, 10)', './build/wave'))).toBeCloseTo(4, 6);
});

test('the Meson example builds', async () => {
  const project = new Project().copy('examples/meson');
  await project.exec(['meson', 'setup', 'build']);
  await project.exec(['meson', 'compile', '-C', 'build']);
  expect(Number(await project.evaluate('m.period(9.80665, 0)', './build/pendulum'))).toBeCloseTo(2 * Math.PI, 12);
});
