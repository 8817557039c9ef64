// Programs written against a release keep working, and what their users stored still opens. Each folder of releases/
// is what scripts/record-release.mjs saw a release do. It is never recorded again from later code.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseCommandLine } from '../../dist/cli/program.js';
import * as fbind from '../../dist/index.js';
import { OPTIONS } from '../../dist/options/table.js';
import { filesIn } from '../support/files.mjs';
import { Project, ROOT } from '../support/project.js';
import { unpack } from './archive.mjs';
import { compileAndRun } from './programs.mjs';
import { nodesOf, surfaceOf } from './surface.mjs';

const RELEASES = 'test/promises/releases';
const SOURCES = ['library.f90', 'legacy.f'];

/** A folder's files, but for what fbind keeps there for itself between builds. */
const visibleFiles = (folder) => filesIn(folder).filter((path) => !path.startsWith('.fbind/'));

describe.each(readdirSync(join(ROOT, RELEASES)))('release %s', (version) => {
  const recorded = (name) => readFileSync(join(ROOT, RELEASES, version, name));
  const lines = (name) => recorded(name).toString().trimEnd().split('\n');
  const rows = (name) => lines(name).map((line) => JSON.parse(line));
  const lostFrom = (name, facts) => lines(name).filter((line) => !facts.includes(line));
  const withConfig = () => new Project().copy(`${RELEASES}/${version}/project`);
  function withoutConfig() {
    const project = withConfig();
    rmSync(project.path('fbind.config.json'));
    return project;
  }

  describe('a program keeps working', () => {
    test('each flag means what it did', () => {
      for (const { args, ...meaning } of rows('flags.jsonl')) {
        expect.soft(parseCommandLine(args, process, '.'), args.join(' ')).toMatchObject(meaning);
      }
    });

    test('each option takes what it did', () => {
      for (const { name, kind, choices } of rows('options.jsonl')) {
        expect
          .soft(OPTIONS.get(name), name)
          .toMatchObject({ kind, choices: choices && expect.arrayContaining(choices) });
      }
    });

    test('the API has its exports, and a program that uses it compiles and runs', () => {
      const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
      const subpaths = Object.keys(exports).map((path) => `subpath ${path}`);
      expect(lostFrom('api-exports.txt', [...subpaths, ...surfaceOf(join(ROOT, 'dist'))])).toEqual([]);
      compileAndRun(withoutConfig().dir, 'api');
    });

    test('the tree has its nodes, and they have their fields', async () => {
      const nodes = nodesOf(fbind, await fbind.parse(SOURCES, { cwd: withoutConfig().dir }));
      const released = rows('tree.jsonl');
      const kinds = new Set(released.map(({ node }) => node));
      expect(nodes.filter(({ node }) => kinds.has(node))).toMatchObject(released);
    });

    test('a package has its exports, and a program that uses it compiles and runs', async () => {
      const project = withoutConfig();
      await project.build(['-m', 'm', '--infer-intent', '--callback', 'rate', '--noopt', ...SOURCES]);
      expect.soft(lostFrom('package-exports.txt', surfaceOf(project.path('m')))).toEqual([]);
      compileAndRun(project.dir, 'calls');
    });
  });

  describe('what was stored opens', () => {
    test('a signature file gives the package that it was written for, with no flags', async () => {
      const project = withoutConfig();
      project.write({ 'm.pyf': recorded('m.pyf') });
      await project.build(['-c', 'm.pyf', '--noopt', '--strict', ...SOURCES]);
      expect.soft(lostFrom('package-exports.txt', surfaceOf(project.path('m')))).toEqual([]);
      compileAndRun(project.dir, 'calls');
    });

    test("a config file rebuilds its output folder as a fresh one, and the user's own files stay", async () => {
      const project = withConfig();
      await project.build('');
      const fresh = visibleFiles(project.path('stored'))
        .filter((path) => !path.endsWith('.node'))
        .map((path) => [path, project.read(`stored/${path}`)]);
      const freshPaths = visibleFiles(project.path('stored'));
      rmSync(project.path('stored'), { recursive: true });

      unpack(recorded('stored.json.br'), project.dir);
      const own = ['notes.txt', 'src/mine.ts', 'runtime/mine.js', 'native/runtime/mine.txt'];
      project.write(Object.fromEntries(own.map((path) => [`stored/${path}`, `my ${path}`])));
      await project.build('');

      expect(visibleFiles(project.path('stored'))).toEqual([...freshPaths, ...own].sort());
      for (const path of own) expect(project.read(`stored/${path}`)).toBe(`my ${path}`);
      for (const [path, text] of fresh) expect(project.read(`stored/${path}`), path).toBe(text);
      expect.soft(lostFrom('stored-exports.txt', surfaceOf(project.path('stored')))).toEqual([]);
      compileAndRun(project.dir, 'stored');
    });
  });
});
