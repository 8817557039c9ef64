import { dirname, resolve } from 'node:path';
import type { Workspace } from '../compile/workspace.js';

/** Where the libraries are that the user gave by path or by `-L`. */
export function ownFolders({ settings: { libraryDirs, linked } }: Workspace): string[] {
  return [...libraryDirs, ...linked.map((file) => dirname(file))]
    .map((folder) => resolve(folder))
    .filter((folder) => !/^(\/usr)?\/lib/.test(folder));
}
