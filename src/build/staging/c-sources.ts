import { readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import type { CompilationUnit } from '../../analyse.js';
import { isWithin } from '../../options/sources.js';
import type { PackageFile } from '../recipe.js';
import { isSystemPath } from '../tools/platform.js';

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>)/gm;

export interface StagedC {
  files: PackageFile[];
  /** Where each of the user's C files now is, in their order. */
  sources: string[];
  /** The copies of the folders in which headers were found. */
  includeDirs: string[];
  /** Every header of the user's that was found. */
  headers: string[];
}

/** The C preprocessor's way to make messages name the user's own file. */
function withOrigin(file: string, content: Buffer): Buffer {
  const text = content.subarray(content.toString('latin1', 0, 3) === '\xef\xbb\xbf' ? 3 : 0);
  return Buffer.concat([Buffer.from(`#line 1 ${JSON.stringify(file)}\n`), text]);
}

/**
 * Copies C files, and the headers that they or `shimTexts` include, into `c/`. They keep their places relative to
 * each other, so that an include of `../x.h` still works. `quotedDirs` serve only the includes in quotes.
 */
export function stageC(
  units: CompilationUnit[],
  shimTexts: string[],
  includeDirs: string[],
  quotedDirs: string[],
): StagedC {
  const contents = new Map(units.map(({ file, content }) => [resolve(file), withOrigin(file, content)]));
  const headers = new Set<string>();
  const usedDirs = new Set<string>();
  const folders = [...includeDirs, ...quotedDirs].map((folder) => resolve(folder));

  const scan = (text: string, ownFolder?: string): void => {
    for (const [, quoted, angled = ''] of text.matchAll(INCLUDE)) {
      const name = quoted ?? angled;
      const candidates = quoted ? [...(ownFolder ? [ownFolder] : []), ...folders] : includeDirs;
      const folder = candidates.find((dir) => statSync(resolve(dir, name), { throwIfNoEntry: false })?.isFile());
      if (folder === undefined) continue;
      const header = resolve(folder, name);
      headers.add(header);
      if ((!quoted && isSystemPath(folder)) || isAbsolute(name)) continue;
      if (!quoted || folder !== ownFolder) usedDirs.add(folder);
      if (contents.has(header)) continue;
      const content = readFileSync(header);
      contents.set(header, withOrigin(relative('.', header).replaceAll(sep, '/'), content));
      scan(content.toString(), dirname(header));
    }
  };
  for (const { file, content } of units) scan(content.toString(), dirname(resolve(file)));
  for (const text of shimTexts) scan(text);

  const places = [...[...contents.keys()].map((file) => dirname(file)), ...usedDirs];
  let root = places[0] ?? '';
  while (!places.every((place) => isWithin(root, place))) root = dirname(root);
  const inPackage = (path: string): string => ['c', ...relative(root, path).split(sep).filter(Boolean)].join('/');
  const staged = (file: string): string => inPackage(resolve(file)).replace(/\.c\.src$/, '.c');
  return {
    files: Array.from(contents, ([file, content]) => ({ path: staged(file), content })),
    sources: units.map(({ file }) => staged(file)),
    includeDirs: folders.filter((folder) => usedDirs.has(folder)).map(inPackage),
    headers: [...headers],
  };
}
