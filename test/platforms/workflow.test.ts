import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CUBE, Project, ROOT } from '../support/project.js';

const ACTIONLINT = join(ROOT, 'node_modules/.cache/actionlint/bin/actionlint');
const FILE = '.github/workflows/fbind.yml';
const ALL = 'linux-x64,linux-arm64,linux-x64-musl,linux-arm64-musl,win32-x64,darwin-arm64,darwin-x64,wasm';

function commandsOf(project: Project, job: string): string[] {
  const steps = project.read(FILE).split(`\n  ${job}:\n`)[1]?.split('\n\n')[0] ?? '';
  return Array.from(steps.matchAll(/- run: (".*")/g), ([, text = '']) => JSON.parse(text));
}

test("actionlint accepts the project's workflow, and one for every target with awkward arguments", async () => {
  const project = new Project({ "it's a.f90": CUBE });
  await project.build(['workflow', '-m', 'm', "it's a.f90", '-o', 'out dir', '--title', `$\{{ no`, '--target', ALL]);
  await project.exec([ACTIONLINT, FILE, join(ROOT, '.github/workflows/test.yml')]);
  expect(project.read(FILE).match(/^ {2}(build|test)-/gm)).toHaveLength(16);

  project.write({ [FILE]: '# edited' });
  expect((await project.fbind(['workflow', '-m', 'm', "it's a.f90"])).stderr).toContain('may hold your edits');
  expect(project.read(FILE)).toBe('# edited');
});

test("a workflow's commands build, gather and test a package", async () => {
  const project = new Project({ 'cube.f90': CUBE, 'package.json': '{}' });
  await project.build('workflow -m m cube.f90 --prebuild');
  expect(project.read(FILE)).toContain('build-darwin-arm64:');
  const follow = async (job: string): Promise<void> => {
    const commands = commandsOf(project, job).filter((command) => !/^(npm ci|sudo)/.test(command));
    expect(commands.length).toBeGreaterThan(0);
    for (const command of commands) await project.exec(['bash', '-ec', command]);
  };
  await follow('build-linux-x64');
  // An artifact has no hidden files.
  cpSync(project.path('m'), project.path('artifact'), { recursive: true, filter: (path) => !path.endsWith('.fbind') });
  rmSync(project.path('m'), { recursive: true });
  cpSync(project.path('artifact'), project.path('m'), { recursive: true });
  await follow('gather');
  rmSync(project.path('m'), { recursive: true });
  await follow('test-linux-x64');
  expect(readdirSync(project.path('m/prebuilds'))).toEqual(['linux-x64']);
  expect(await project.evaluate('m.cube(2)')).toBe('8');
});
