// Packed packages, installed by each package manager on its defaults. `npm run test:managers` runs this.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { build, type Options } from '../../dist/index.js';
import { CUBE, Project, ROOT } from '../support/project.js';

const TOOLS = join(ROOT, 'node_modules/.cache/managers');
const VERSIONS = {
  npm11: 'npm:npm@11',
  npm12: 'npm:npm@12',
  pnpm: '12',
  yarn1: 'npm:yarn@1',
  '@yarnpkg/cli-dist': '4',
  bun: '1',
};
const tool = (path: string): string => join(TOOLS, 'node_modules', path);

/** The binary that a manager has for this machine, which its own install script would put in place. */
const binary = (scope: string, path: string): string =>
  readdirSync(tool(scope))
    .sort()
    .map((name) => tool(`${scope}/${name}/${path}`))
    .find((file) => existsSync(file)) ?? path;

const yarn4 = ['node', tool('@yarnpkg/cli-dist/bin/yarn.js')];
const MANAGERS: Record<string, () => { manager: string[]; node?: string[] }> = {
  'npm 11': () => ({ manager: ['node', tool('npm11/bin/npm-cli.js')] }),
  'npm 12': () => ({ manager: ['node', tool('npm12/bin/npm-cli.js')] }),
  pnpm: () => ({ manager: [binary('@pnpm', 'pnpm')] }),
  'Yarn 1': () => ({ manager: ['node', tool('yarn1/bin/yarn.js')] }),
  'Yarn 4': () => ({ manager: yarn4, node: [...yarn4, 'node'] }),
  Bun: () => ({ manager: [binary('@oven', 'bin/bun')], node: [binary('@oven', 'bin/bun')] }),
};

const KINDS: Record<string, Options> = {
  sources: {},
  prebuilt: { prebuild: true },
  portable: { target: 'wasm' },
  both: { target: ['native', 'wasm'], prebuild: true },
};
const NAMES = Object.keys(KINDS);

const USE = `for (const name of ${JSON.stringify(NAMES)}) {
  const { cube, FortranBackend } = await import(name);
  const { runProgram } = await import(name + '/instance');
  console.log([FortranBackend, cube(2), (await runProgram('hello_' + name)).stdout.trim()].join());
}`;

describe.runIf(process.env.FBIND_TEST_MANAGERS)('a packed package', () => {
  let packs: string;
  const tarball = (name: string): string => join(packs, `${name}-1.0.0.tgz`);

  beforeAll(async () => {
    mkdirSync(TOOLS, { recursive: true });
    writeFileSync(join(TOOLS, 'package.json'), JSON.stringify({ dependencies: VERSIONS }));
    await execa('npm', ['install', '--ignore-scripts', '--no-audit', '--no-bin-links'], { cwd: TOOLS });
    packs = mkdtempSync(join(tmpdir(), 'fbind-packs-'));
    for (const [name, options] of Object.entries(KINDS)) {
      writeFileSync(join(packs, 'a.f90'), `${CUBE}\nprogram hello_${name}\n  print *, 'hello'\nend\n`);
      const packageJson = { version: '1.0.0', license: 'MIT' };
      await build({ name, cwd: packs, sources: ['a.f90'], programs: true, packageJson, ...options });
      await execa('npm', ['pack', `./${name}`], { cwd: packs });
    }
  }, 600_000);
  afterAll(() => rmSync(packs, { recursive: true, force: true }));

  test.each(Object.keys(MANAGERS))('works after %s installs it, with no approval asked', async (name) => {
    const { manager, node = ['node'] } = MANAGERS[name]();
    const project = new Project({ 'package.json': '{ "name": "user" }', 'use.mjs': USE });
    if (name === 'Yarn 4') project.write({ 'yarn.lock': '' });
    const wanted = NAMES.map((each) => `${each}@file:${tarball(each)}`);
    const { status, stdout, stderr } = await project.spawn([...manager, 'add', ...wanted], { FC: 'no-fortran' });
    expect(status, stdout + stderr).toBe(0);
    expect(stdout + stderr).not.toMatch(/approve|blocked|(install|build)[ -]scripts|gyp/i);
    const backends = ['native', 'native', 'wasm', 'native'];
    expect((await project.exec([...node, 'use.mjs'])).split('\n')).toEqual(backends.map((each) => `${each},8,hello`));
    const command = name === 'Yarn 4' ? [...manager, 'run', 'hello_sources'] : ['node_modules/.bin/hello_sources'];
    expect((await project.exec(command)).trim()).toBe('hello');
  });

  test.each(NAMES)('passes publint and arethetypeswrong for every entry: %s', async (name) => {
    expect((await publint({ pkgDir: join(packs, name), level: 'warning' })).messages).toEqual([]);
    await new Project().exec(['attw', tarball(name), '--profile', 'esm-only']);
  });
});
