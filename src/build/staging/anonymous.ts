// A package for other machines names none of its author's folders or compilers.
import { basename, dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { isWithin } from '../../options/sources.js';
import type { PackageFile, Recipe } from '../recipe.js';
import { isSystemPath } from '../tools/platform.js';

const LINE_MARKER = /^(#(?:line)? \d+ ")(.+)"/gm;

const decoded = (spelt: string): string => Buffer.from(spelt.replace(/\\(["\\])/g, '$1'), 'latin1').toString();
const encoded = (file: string): string => Buffer.from(file.replace(/["\\]/g, '\\$&')).toString('latin1');
const textOf = ({ content }: PackageFile): string => Buffer.from(content).toString('latin1');

function commonFolder([first = '.', ...others]: string[]): string {
  let folder = dirname(first);
  while (folder !== dirname(folder) && !others.every((file) => isWithin(folder, file))) folder = dirname(folder);
  return folder;
}

/**
 * The files with line markers that start from the current folder, or else from the one that the other sources share.
 * `realNames` leads back from the names that changed.
 */
export function withRelativeMarkers(files: PackageFile[]): { files: PackageFile[]; realNames: Map<string, string> } {
  const marked = files.flatMap((file) =>
    Array.from(textOf(file).matchAll(LINE_MARKER), ([, , name = '']) => decoded(name)),
  );
  const names = [...new Set(marked)].filter((name) => isAbsolute(name) || name.startsWith('..') || name.includes('\\'));
  const isInside = (name: string): boolean => isWithin(resolve(), resolve(name));
  const root = commonFolder(
    names.filter((name) => !isInside(name) && !isSystemPath(name)).map((name) => resolve(name)),
  );
  const shortened = (name: string): string =>
    isInside(name) ? relative('.', name) : isWithin(root, resolve(name)) ? relative(root, name) : basename(name);
  const shown = new Map(names.map((name) => [name, shortened(name).replaceAll(sep, '/')]));
  const respell = (marker: string, start: string, name: string): string => {
    const short = shown.get(decoded(name));
    return short === undefined ? marker : `${start}${encoded(short)}"`;
  };
  const rewritten = (file: PackageFile): PackageFile => ({
    ...file,
    content: Buffer.from(textOf(file).replace(LINE_MARKER, respell), 'latin1'),
  });
  return {
    files: names.length > 0 ? files.map(rewritten) : files,
    realNames: new Map([...shown].map(([name, short]) => [short, name])),
  };
}

/** A wrapper such as mpif90 stays, since it brings a library. */
function usualName(command: string[]): string[] {
  const name = basename(command.at(-1) ?? '');
  const usual = /gfortran|flang/.exec(name)?.[0] ?? (/gcc|clang/.test(name) ? 'cc' : undefined);
  return usual ? [usual] : command.map((word) => basename(word));
}

/** The recipe for a machine that has only the package, with its copies of the author's headers and libraries. */
export function anonymousRecipe(recipe: Recipe): Recipe {
  const { compilers, flags, link, carried } = recipe;
  const isOwn = (folder = ''): boolean => isAbsolute(folder) && !isSystemPath(folder);
  const namesOwnFolder = (word: string): boolean => isOwn(/^(?:-L|-Wl,-rpath,)(.*)/.exec(word)?.[1]);
  const searches = link.flatMap((word, i) => (word === '-rpath' && isOwn(link[i + 2]) ? [i - 1, i, i + 1, i + 2] : []));
  const sets = Object.entries(flags).map(([key, set]) => [
    key,
    { ...set, includeDirs: set.includeDirs.filter((each) => !isOwn(each)) },
  ]);
  return {
    ...recipe,
    compilers: { free: usualName(compilers.free), fixed: usualName(compilers.fixed), c: usualName(compilers.c) },
    flags: Object.fromEntries(sets),
    link: link.filter((word, i) => !namesOwnFolder(word) && !searches.includes(i)).map((word) => carried[word] ?? word),
    carried: Object.fromEntries(Object.values(carried).map((copy) => [copy, copy])),
  };
}
