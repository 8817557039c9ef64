// `fbind init`: makes a project that can be tested and published out of a folder of Fortran.
import { existsSync, lstatSync, mkdirSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { withTargets } from '../api/context.js';
import { makePackage } from '../api/make.js';
import type { BuildResult } from '../api/result.js';
import { readJson } from '../build/stamps.js';
import { type Diagnostic, FbindError, fail } from '../diagnostics.js';
import type { Model } from '../model/data/package.js';
import { withConfig } from '../options/config.js';
import { FORTRAN_FILE, isGeneratedPackage, isWithin, SIGNATURE_FILE, sourcesBelow } from '../options/sources.js';
import type { Options } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import { firstTest } from './first-test.js';
import { asJson, projectGitignore, projectManifest, projectReadme, projectScripts } from './project-files.js';

export interface Initialised {
  built: BuildResult;
  written: string[];
  /** Those that were there already. */
  left: string[];
  /** What is for the user to know or to do. */
  notes: Diagnostic[];
  /** What the user's own package.json lacks, as names and commands. */
  missingScripts: [string, string][];
}

const CONFIG = 'fbind.config.json';

const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

function likelySources(root: string): string[] {
  const hasFortran = (folder: string): boolean =>
    Boolean(statSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory()) &&
    sourcesBelow(join(root, folder)).some((file) => FORTRAN_FILE.test(file));
  if (existsSync(join(root, 'fpm.toml'))) return ['fpm.toml'];
  const folder = ['src', '.'].find(hasFortran);
  return folder ? [folder] : fail(`there is no Fortran below ${root}`, { hint: 'name the sources: fbind init PATH' });
}

function freeFolder(root: string): string {
  const isFree = (path: string): boolean =>
    !isTaken(path) || isGeneratedPackage(path) || (statSync(path).isDirectory() && readdirSync(path).length === 0);
  return ['dist', 'js'].find((name) => isFree(join(root, name))) ?? 'fbind-package';
}

/** What the user gave, and defaults for the rest. An fpm project and a signature file have a name of their own. */
function newConfig(root: string, given: Options): Options {
  const { cwd, signal, onProgress, quiet, verbose, jobs, confFile, sources = likelySources(root), ...flags } = given;
  const isNamed = sources.some((file) => file.endsWith('.toml') || SIGNATURE_FILE.test(file));
  const name = basename(root)
    .replace(/\W+/g, '_')
    .replace(/^(?![A-Za-z])/, 'f');
  return { ...(!isNamed && { name }), sources, outDir: freeFolder(root), prebuild: true, ...flags };
}

function buildWithModel(options: Options): Promise<{ built: BuildResult; model: Model }> {
  return withTargets({ ...options, compile: true }, async (contexts) => {
    const models: Model[] = [];
    const built = await makePackage({ contexts, request: '', startedAt: Date.now(), onModel: (m) => models.push(m) });
    return { built, model: models[0] as Model };
  });
}

/** Builds for all the targets, or else for this machine alone, with the reason. */
async function tryTargets(options: Options): Promise<{ built: BuildResult; model: Model; obstacle?: string }> {
  try {
    return await buildWithModel(options);
  } catch (error) {
    const { target = 'native' } = await withConfig(options);
    if (!(error instanceof FbindError) || String(target) === 'native') throw error;
    if (error.diagnostics.some(({ code }) => code === 'usage')) throw error;
    const { message, hint } = error.diagnostics.find(({ severity }) => severity === 'error') ?? {};
    const obstacle = `${message?.split('\n')[0]}${hint ? ` (${hint})` : ''}`;
    return { ...(await buildWithModel({ ...options, target: 'native' })), obstacle };
  }
}

/** Builds first, so that it writes no project that does not work. */
export async function init(given: Options): Promise<Initialised> {
  const root = resolve(given.cwd ?? '.');
  const { cwd, signal, onProgress, verbose, jobs, confFile, quiet, ...flags } = given;
  if (confFile && Object.keys(flags).length > 0)
    failUsage(`${confFile} is there already, and 'fbind init' changes no file`, 'put the sources and options in it');
  if (given.compile === false) failUsage("'fbind init' builds the package to write its test, so it has to compile");
  const config = confFile ? {} : newConfig(root, given);
  const choosesTargets = !confFile && !config.target;
  if (choosesTargets) config.target = config.prebuild ? ['native', 'wasm'] : ['native'];
  const options = { ...config, confFile, cwd, signal, onProgress, verbose, jobs };
  const { outDir } = await withConfig(options);
  if (outDir && !isWithin(root, resolve(outDir))) failUsage(`${outDir} is outside the project, so npm cannot pack it`);

  const { built, model, obstacle } = await tryTargets(options);
  const notes: Diagnostic[] = [];
  const note = (message: string, hint: string): number => notes.push({ severity: 'note', message, hint });
  if (obstacle && choosesTargets) {
    config.target = ['native'];
    note(`WebAssembly is left out: ${obstacle}`, `to have it, add "wasm" to the targets in ${CONFIG}`);
  } else if (obstacle) note(`'npm run build' is for this machine only: ${obstacle}`, "'fbind workflow' builds all");

  const folder = relative(root, built.outDir).replaceAll(sep, '/');
  const testFile = `test/${built.name}.test.mjs`;
  const scripts = projectScripts(obstacle && !choosesTargets ? 'fbind --target native' : 'fbind', testFile);
  const manifest = projectManifest(built.outDir, folder, scripts);
  const specifier = `../${folder.split('/').map(encodeURIComponent).join('/')}/index.js`;
  const test = isTaken(join(root, testFile)) ? undefined : await firstTest(model, built, specifier, signal);
  if (test && !test.called) note('no procedure could be tried with made-up arguments', `add a call to ${testFile}`);
  if (isTaken(join(root, 'package.json'))) {
    config.packageJson = { version: manifest.version, ...config.packageJson };
    note('package.json is left as it is', `the package to publish is ./${folder}`);
  } else if (!manifest.license) note('package.json names no licence', 'add "license" before you publish');

  const files: Record<string, string> = {
    [confFile ?? CONFIG]: asJson(config),
    'package.json': asJson(manifest),
    [testFile]: test?.text ?? '',
    '.gitignore': projectGitignore(folder),
    [readdirSync(root).find((file) => /^readme\b/i.test(file)) ?? 'README.md']: projectReadme(built, manifest, folder),
  };
  const left = Object.keys(files).filter((path) => isTaken(resolve(root, path)));
  const written = Object.keys(files).filter((path) => !left.includes(path));
  for (const path of written) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), files[path] ?? '', { flag: 'wx' });
  }
  const present = readJson<{ scripts?: object }>(join(root, 'package.json'))?.scripts ?? {};
  const missingScripts = Object.entries(scripts).filter(
    ([name]) => name !== 'prepack' && !Object.hasOwn(present, name),
  );
  return { built, written, left, notes, missingScripts };
}
