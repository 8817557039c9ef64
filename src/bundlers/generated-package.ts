// What a bundler has to know of a package that fbind has generated.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { execa } from 'execa';
import { hash } from '../build/stamps.js';
import { fail } from '../diagnostics.js';
import { RECIPE_FILE } from '../options/sources.js';
import { isReadAtRunTime } from '../print/package/traced.js';

/** Where a bundle will run. */
export type Platform = 'browser' | 'server';

/** The files that a package's scripts look for as they run. */
export interface Cargo {
  /** Their folder's name, which changes whenever one of them does. */
  name: string;
  files: { path: string; content: Buffer }[];
}

const FOLDERS = /^(assets|licenses|prebuilds|libraries|build$|build\/Release$)/;
/** These hold the user's own text, and look for no file. */
const WRAPPERS = ['index.js', 'wrappers.js'];

export const isGeneratedPackage = (folder: string): boolean => existsSync(join(folder, RECIPE_FILE));

export function isRuntimeScript(file: string): boolean {
  return file.endsWith('.js') && !WRAPPERS.includes(basename(file)) && isGeneratedPackage(dirname(file));
}

function pathsIn(root: string, prefix = ''): string[] {
  return readdirSync(join(root, prefix))
    .sort()
    .map((name) => prefix + name)
    .flatMap((path) => {
      const stats = statSync(join(root, path), { throwIfNoEntry: false });
      if (stats?.isDirectory()) return FOLDERS.test(path) ? pathsIn(root, `${path}/`) : [];
      return stats ? path : [];
    });
}

const nameOf = (folder: string): string => JSON.parse(readFileSync(join(folder, RECIPE_FILE), 'utf8')).name;

function hasBinary(folder: string, platform: Platform): boolean {
  const binary = platform === 'browser' ? /\.wasm$/ : /\.(node|wasm)$/;
  return pathsIn(folder).some((path) => binary.test(path) && !path.startsWith('assets/'));
}

/** A package that has only sources builds itself when it is first loaded, which a bundle of it cannot. */
export async function requireBinary(folder: string, platform: Platform): Promise<void> {
  if (hasBinary(folder, platform)) return;
  const subject = `the package ${nameOf(folder)} in ${folder}`;
  if (platform === 'browser') {
    fail(`${subject} has no WebAssembly, which a browser needs`, { hint: 'build it with --target native,wasm' });
  }
  const { stderr } = await execa(process.execPath, [join(folder, 'index.js')], { reject: false });
  if (!hasBinary(folder, platform)) fail(`${subject} has no binary to bundle`, { hint: stderr || 'build it there' });
}

/** The scripts come along too: an instance runs them as they are, in its own process or worker. */
export function cargoOf(folder: string, platform: Platform): Cargo {
  const files = pathsIn(folder)
    .filter((path) => isReadAtRunTime(path, platform === 'server') || path.startsWith('licenses/'))
    .map((path) => ({ path, content: readFileSync(join(folder, path)) }));
  const digest = hash(...files.flatMap(({ path, content }) => [path, content]));
  const name = `${nameOf(folder).replace(/\W/g, '_')}-${digest}`;
  const manifest = { name: name.toLowerCase(), version: '0.0.0', private: true, type: 'module' };
  return { name, files: [...files, { path: 'package.json', content: Buffer.from(`${JSON.stringify(manifest)}\n`) }] };
}

/** The names of those that a module in `folder` can import. A project of `fbind init` holds one in dist/. */
export function installedPackages(folder: string): string[] {
  const modules = join(folder, 'node_modules');
  const namesIn = (path: string): string[] =>
    statSync(path, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(path) : [];
  const here = namesIn(modules)
    .flatMap((name) => (name.startsWith('@') ? namesIn(join(modules, name)).map((each) => `${name}/${each}`) : name))
    .filter((name) => ['.', 'dist'].some((inner) => isGeneratedPackage(join(modules, name, inner))));
  return dirname(folder) === folder ? here : [...here, ...installedPackages(dirname(folder))];
}
