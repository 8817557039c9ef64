import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { build } from '../../dist/index.js';
import { Project } from '../support/project.js';

const program = (heading: string, body = "print '(a)', 'hello'"): string => `${heading}\n${body}\nend\n`;
const saying = (name: string, text: string): string => `subroutine ${name}\nprint '(a)', '${text}'\nend\n`;
const commandsOf = (project: Project, folder = 'm'): string[] =>
  Object.keys(JSON.parse(project.read(`${folder}/package.json`)).bin ?? {}).sort();

const SEVERAL = {
  'src/solve.f90': program('program Solver'),
  'src/bare-one.f90': program(''),
  'src/first.f90': program('program main'),
  'src/second.f90': program('program main'),
};

test("a program that has no name, or shares it, goes by its file's", async () => {
  const project = new Project(SEVERAL);
  const { stderr } = await project.build('-m m --no-compile --program src');
  expect(stderr).not.toContain('nothing to wrap');
  expect(commandsOf(project)).toEqual(['bare-one', 'first', 'second', 'solver']);
  await project.build('-m m --no-compile --program SOLVER,bare-one src');
  expect(commandsOf(project)).toEqual(['bare-one', 'solver']);
  expect(existsSync(project.path('m/bin/first.js'))).toBe(false);
});

test('the API and a config file ask for programs too', async () => {
  const project = new Project({ ...SEVERAL, 'fbind.config.json': '{ "sources": ["src"], "programs": ["first"] }' });
  await project.build('-m m --no-compile');
  expect(commandsOf(project)).toEqual(['first']);
  const { programs } = await build({ cwd: project.dir, sources: ['src'], compile: false, programs: ['solver'] });
  expect(programs).toEqual(['solver']);
});

test('a folder or a package that is called as the program is not taken for a source', async () => {
  const project = new Project({ 'solver/solve.f90': program('program solver'), 'solver/other.f90': program('') });
  await project.build('-m m --no-compile solver --program solver');
  expect(commandsOf(project)).toEqual(['solver']);
  for (const _ of ['new', 'again']) await project.build('-m other --no-compile --program other solver');
  expect(commandsOf(project, 'other')).toEqual(['other']);
});

test('says what programs there are, and how to have them', async () => {
  const project = new Project({ ...SEVERAL, 'a/x.f90': program(''), 'b/x.f90': program(''), 'f.f90': saying('f', '') });
  const failure = async (args: string): Promise<string> => {
    const { status, stderr } = await project.fbind(`-m m --no-compile ${args}`);
    expect(status).not.toBe(0);
    return stderr;
  };
  expect(await failure('src --program solvre')).toMatch(
    /'solvre'.* bare-one, first, second, solver[\s\S]*mean 'solver'/,
  );
  expect(await failure('f.f90 --program')).toContain('the sources have no main program');
  expect(await failure('a b --program')).toMatch(/b\/x.f90:2.*two main programs are called 'x'[\s\S]*a\/x.f90:2/);
  expect((await project.build('-m m --no-compile src')).stderr).toMatch(/nothing to wrap[\s\S]*--program/);
});

test('a program gets the versions that were written for it, whatever is wrapped', async () => {
  const project = new Project({
    'lib/core.f90': saying('core', 'core') + saying('idle', 'idle'),
    'lib/far.f90': saying('far', 'far'),
    'lib/examples/a/run.f90': program('program a', 'call own\ncall beside') + saying('own', 'own of a'),
    'lib/examples/a/beside.f90': 'subroutine beside\ncall deep\ncall far\nend\n',
    'lib/examples/a/deep.f90': saying('deep', 'deep of a'),
    'lib/examples/b/run.f90': program('program b', 'call own\ncall absent') + saying('own', 'own of b'),
    'lib/examples/b/beside.f90': saying('beside', 'beside of b') + saying('deep', 'deep of b'),
  });
  for (const selection of ['', '--only idle']) {
    await project.build(`-m m lib --program a ${selection}`);
    expect(await project.exec([process.execPath, 'm/bin/a.js'])).toBe('own of a\ndeep of a\nfar');
  }
  const { status, stderr } = await project.fbind('-m m lib --program b');
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/examples\/b\/run.f90:3.*error.*'absent'/);
});

test("a mistake in a program fails the build, at the user's line", async () => {
  const project = new Project({
    'lib/core.f90': saying('core', 'core'),
    'lib/test/run.f90': program('program run', 'implicit none\nundeclared = 1'),
  });
  const { status, stderr } = await project.fbind('-m m lib --program run');
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/test\/run.f90:3.*error.*undeclared/);
});
