import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Settings } from '../../options/settings.js';
import type { Root } from '../../tree/nodes.js';
import { writeIfChanged } from '../disk.js';
import type { PackageFile } from '../recipe.js';
import type { Staging } from '../stage.js';
import type { Dialect } from '../tools/dialects.js';
import type { Toolchain } from '../tools/toolchain.js';

/** All that a back end works from. Nothing of the package itself is touched until the back end has succeeded. */
export interface Workspace extends Staging {
  settings: Settings;
  toolchain: Toolchain;
  dialect: Dialect;
  tree: Root;
  /** The user's files, by the names that line markers give them where those differ. */
  realNames?: Map<string, string>;
  /** Whether the other files are still worth compiling once this one has failed. */
  isExpendable(file: string): boolean;
  /** Holds `files`, laid out as in the package. */
  sourceDir: string;
  /** The compilers run here, and leave objects and modules here. */
  objectDir: string;
}

/** Makes `folder` hold these files and no others, so that a header that is gone is not found. */
export function layOut(folder: string, files: PackageFile[]): void {
  mkdirSync(folder, { recursive: true });
  const wanted = new Set(files.map(({ path }) => join(folder, path)));
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const file = join(entry.parentPath, entry.name);
    if (!entry.isDirectory() && !wanted.has(file) && existsSync(file)) rmSync(file);
  }
  for (const { path, content } of files) writeIfChanged(join(folder, path), content);
}
