// What a macOS prebuild carries: every library that is not Apple's, since Homebrew's are not on other machines.
import { chmodSync, copyFileSync, existsSync, mkdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fail } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile } from '../recipe.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { ownFolders } from './own-folders.js';
import type { Carrier } from './prebuild.js';

const PART_OF_SYSTEM = /^\/(usr\/lib|System)\//;

interface Needs {
  libraries: string[];
  searchPath: string[];
  /** Set in a dylib, and not in a bundle. */
  ownName?: string;
}

async function tool(command: string[], { settings }: Workspace): Promise<string> {
  const { ok, stdout, stderr } = await execute(command, settings);
  const hint = "it comes with Apple's command line tools: xcode-select --install";
  return ok ? stdout : fail(`${command[0]} failed on a library of the prebuild: ${stderr.trim()}`, { hint });
}

async function needsOf(file: string, workspace: Workspace): Promise<Needs> {
  const listing = await tool(['otool', '-l', file], workspace);
  const commands = [...listing.matchAll(/^ *cmd (LC_\w+)\n.*\n *(?:name|path) (.+) \(offset \d+\)$/gm)];
  const of = (kind: RegExp): string[] => [
    ...new Set(commands.flatMap(([, command = '', text = '']) => (kind.test(command) ? text : []))),
  ];
  return {
    libraries: of(/^LC_(LOAD|LOAD_WEAK|REEXPORT)_DYLIB$/).filter((name) => !PART_OF_SYSTEM.test(name)),
    searchPath: of(/^LC_RPATH$/),
    ownName: of(/^LC_ID_DYLIB$/)[0],
  };
}

/** Where the loader would find a library that `user` names, or else where the linker did. */
async function locate(
  name: string,
  user: string,
  searchPath: string[],
  workspace: Workspace,
): Promise<string | undefined> {
  const { toolchain, settings } = workspace;
  const { stdout } = await execute([...commandOf(toolchain, 'free'), `-print-file-name=${basename(name)}`], settings);
  const named = name.startsWith('@rpath/') ? searchPath.map((folder) => folder + name.slice('@rpath'.length)) : [name];
  return [...named, ...ownFolders(workspace).map((folder) => join(folder, basename(name))), stdout.trim()]
    .map((path) => path.replace(/^@loader_path/, () => dirname(user)))
    .find((path) => isAbsolute(path) && existsSync(path));
}

/** A copy that looks for its libraries beside itself, and names no folder of this machine. */
async function relocated(
  file: string,
  name: string,
  needs: Needs,
  found: string[],
  workspace: Workspace,
): Promise<Buffer> {
  const copy = join(workspace.objectDir, 'carried', name);
  mkdirSync(dirname(copy), { recursive: true });
  rmSync(copy, { force: true });
  copyFileSync(file, copy);
  chmodSync(copy, 0o755);
  const changes = [
    ...(needs.ownName ? ['-id', `@loader_path/${name}`] : []),
    ...found.flatMap((library) => ['-change', library, `@loader_path/${basename(library)}`]),
    ...needs.searchPath.flatMap((folder) => ['-delete_rpath', folder]),
  ];
  if (changes.length > 0) await tool(['install_name_tool', ...changes, copy], workspace);
  // Apple's processors run no code whose signature does not fit it.
  await tool(['codesign', '--force', '--sign', '-', copy], workspace);
  return readFileSync(copy);
}

export const carryOnMac: Carrier = async (addon, workspace) => {
  const originals = new Map([[`${workspace.recipe.name}.node`, addon]]);
  const [files, expected, searchPath]: [PackageFile[], string[], string[]] = [[], [], []];
  for (const [name, file] of originals) {
    const needs = await needsOf(file, workspace);
    const found: string[] = [];
    // The loader also searches where the libraries that led to this one do.
    searchPath.unshift(...needs.searchPath);
    for (const library of needs.libraries) {
      const path = originals.get(basename(library)) ?? (await locate(library, file, searchPath, workspace));
      (path ? found : expected).push(library);
      if (path) originals.set(basename(library), realpathSync(path));
    }
    files.push({ path: name, content: await relocated(file, name, needs, found, workspace) });
  }
  return { files, expected: [...new Set(expected)], warnings: [] };
};
