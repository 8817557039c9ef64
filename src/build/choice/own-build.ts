// A library's own build files tell which of its sources belong to it. They are read as lists of names, and never run.
import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readText } from '../../options/config.js';
import { isWithin } from '../../options/sources.js';

const BUILD_FILE = /^((gnu)?makefile(\.(am|in))?|cmakelists\.txt|meson\.build)$/i;
const SOURCE_OR_OBJECT = /[\w./+-]+\.(f\w{0,3}|c|cc|cpp|cxx|o|lo|obj)\b/gi;
const OBJECT = /\.(o|lo|obj)$/;
const WILDCARD = /\bglob(_recurse)?\b|\$\(wildcard\b|\baux_source_directory\b/i;

const stemOf = (file: string): string => basename(file).replace(/\.\w+$/, '');

function buildFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && BUILD_FILE.test(entry.name))
    .map(({ name }) => join(folder, name));
}

/** Without comments, and without what Automake only ships. */
function listsIn(buildFile: string): string {
  return readText(buildFile).replace(/#.*|^EXTRA_DIST\b(.*\\\n)*.*/gm, '');
}

export interface OwnBuild {
  /** Those in and between the root and the folders of its sources. */
  buildFiles: string[];
  /** The sources that they name. */
  listed: Set<string>;
  hasWildcards: boolean;
}

export function readOwnBuild(root: string, files: string[]): OwnBuild {
  const folders = new Set(files.map((file) => dirname(resolve(file))));
  for (const folder of folders) if (folder !== resolve(root) && isWithin(root, folder)) folders.add(dirname(folder));
  const buildFiles = [...folders].flatMap(buildFilesIn);

  const byStem = new Map<string, string[]>();
  for (const file of files) byStem.set(stemOf(file), [...(byStem.get(stemOf(file)) ?? []), file]);
  const meantBy = (path: string): string[] => {
    const namesakes = byStem.get(stemOf(path)) ?? [];
    const beside = namesakes.filter((file) => dirname(resolve(file)) === dirname(path));
    if (existsSync(path) && !OBJECT.test(path)) return beside.filter((file) => resolve(file) === path);
    // An object, or a path that starts with a variable, may stand for a source in any folder.
    return beside.length > 0 ? beside : namesakes;
  };
  const texts = buildFiles.map((file) => ({ folder: dirname(file), text: listsIn(file) }));
  const paths = texts.flatMap(
    ({ folder, text }) => text.match(SOURCE_OR_OBJECT)?.map((name) => join(folder, name)) ?? [],
  );
  return {
    buildFiles,
    listed: new Set(paths.flatMap(meantBy)),
    hasWildcards: texts.some(({ text }) => WILDCARD.test(text)),
  };
}
