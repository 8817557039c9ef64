// A library's own build files tell which of its sources belong to it. They are read as lists of names, and never run.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readText } from '../../options/config.js';
import { isWithin } from '../../options/sources.js';

const BUILD_FILE = /^((gnu)?makefile(\.(am|in))?|cmakelists\.txt|meson\.build)$/i;
const SOURCE_OR_OBJECT = /[\w./+-]+\.(f\w{0,3}|c|cc|cpp|cxx|o|lo|obj)\b/gi;

const stemOf = (file: string): string => basename(file).replace(/\.\w+$/, '');

function buildFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && BUILD_FILE.test(entry.name))
    .map(({ name }) => join(folder, name));
}

/** The build files in and between `root` and the folders of its sources, and the sources that they name. */
export function listedByOwnBuild(root: string, files: string[]): { listed: Set<string>; buildFiles: string[] } {
  const folders = new Set(files.map((file) => dirname(resolve(file))));
  for (const folder of folders) if (folder !== resolve(root) && isWithin(root, folder)) folders.add(dirname(folder));
  const buildFiles = [...folders].flatMap(buildFilesIn);

  const byStem = new Map<string, string[]>();
  for (const file of files) byStem.set(stemOf(file), [...(byStem.get(stemOf(file)) ?? []), file]);
  const listed = new Set<string>();
  for (const buildFile of buildFiles) {
    for (const name of readText(buildFile).replace(/#.*/g, '').match(SOURCE_OR_OBJECT) ?? []) {
      const path = join(dirname(buildFile), name);
      const namesakes = byStem.get(stemOf(name)) ?? [];
      const beside = namesakes.filter((file) => dirname(resolve(file)) === dirname(path));
      // An object, or a path that starts with a variable, may stand for a source in any folder.
      const meant = existsSync(path) ? beside.filter((file) => resolve(file) === path) : beside[0] ? beside : namesakes;
      for (const file of meant) listed.add(file);
    }
  }
  return { listed, buildFiles };
}
