// Which files the wrapped code can reach, where only a part is wrapped. In doubt, a file counts as reached.
import type { CompilationUnit } from '../../analyse.js';
import { readText } from '../../options/config.js';
import { wordsOf } from '../../options/outline.js';
import type { Settings } from '../../options/settings.js';
import { FIXED_FORM_FILE, FORTRAN_FILE, SIGNATURE_FILE } from '../../options/sources.js';
import type { NativeFile } from '../../print/files.js';
import type { SourceChoice } from './choice.js';

/** Libraries that call nothing of the user's by name. */
const SELF_CONTAINED = /^(m|dl|pthread|stdc\+\+|X11|fftw3\w*|blas|openblas)$/;

/** Such a file may give values to data that others see, without anything of it being called. */
function sharesData(text: string): boolean {
  const code = text.replace(/^[c*!].*/gim, (line) => (/^common/i.test(line) ? line : '')).replace(/[ \t]/g, '');
  return /common/i.test(code) || /bind\(/i.test(code);
}

function reach<T>(
  items: T[],
  roots: Iterable<string>,
  namesOf: (item: T) => string[],
  wordsIn: (item: T) => Iterable<string>,
): Set<T> {
  const owners = new Map<string, T[]>();
  for (const item of items) for (const name of namesOf(item)) owners.set(name, [...(owners.get(name) ?? []), item]);
  const reached = new Set<T>();
  const words = new Set(roots);
  for (const word of words) {
    for (const item of owners.get(word)?.filter((each) => !reached.has(each)) ?? []) {
      reached.add(item);
      for (const next of wordsIn(item)) words.add(next);
    }
  }
  return reached;
}

/** Stands among an item's names where it is reached whatever is wrapped. */
const ALWAYS = '*';

export function hasSignatureFile({ files }: Settings): boolean {
  return files.some((file) => SIGNATURE_FILE.test(file));
}

export function wrapsAPart(settings: Settings): boolean {
  return !!settings.only?.length || !!settings.skip?.length || hasSignatureFile(settings);
}

/** The units that have to be compiled for these shims. */
export function reachedUnits(units: CompilationUnit[], native: NativeFile[], choice: SourceChoice): CompilationUnit[] {
  const { settings } = choice;
  const mayBeCalledBack =
    settings.linked.length > 0 ||
    settings.libraries.some((name) => !SELF_CONTAINED.test(name)) ||
    settings.flags.link.some((flag) => !/^-(Wl,|f|pthread)/.test(flag) && !SELF_CONTAINED.test(flag.slice(2)));
  if (!wrapsAPart(settings) || choice.compilesAll || settings.prebuilt || mayBeCalledBack) return units;

  const shims = native.filter(({ runtime }) => !runtime).flatMap(({ content, uses }) => [...wordsOf(content), ...uses]);
  const textOf = ({ content }: CompilationUnit): string => content.toString('latin1');
  const reached = reach(
    units,
    [ALWAYS, 'xerbla', 'lsame', ...shims],
    (unit) => [
      ...(unit.language === 'c' || sharesData(textOf(unit)) ? [ALWAYS] : []),
      ...unit.defines,
      ...unit.provides.map((name) => name.replace(/@.*/, '')),
    ],
    (unit) => [
      ...wordsOf(textOf(unit), unit.language === 'fixed'),
      ...unit.references.keys(),
      ...unit.uses.map(({ name }) => name),
    ],
  );
  return units.filter((unit) => reached.has(unit));
}

/** The files that define what `only`, a signature file or `programs` asks for. */
export function filesAskedFor(choice: SourceChoice): string[] {
  return [...filesToWrap(choice), ...choice.standings.chosenPrograms];
}

function filesToWrap({ files, settings, standings }: SourceChoice): string[] {
  const signatures = files.filter((file) => SIGNATURE_FILE.test(file)).flatMap((file) => [...wordsOf(readText(file))]);
  const only = settings.only?.map((name) => name.toLowerCase()) ?? [];
  const fortran = files.filter((file) => FORTRAN_FILE.test(file));
  const defining = (names: Set<string>): string[] =>
    fortran.filter((file) => {
      const { modules, procedures } = standings.outline(file);
      return [...modules, ...procedures].some((name) => names.has(name));
    });
  if (only.length === 0) return defining(new Set(signatures));
  return only.flatMap((name) => {
    const owners = defining(new Set([name]));
    // An outline has no types, generics or variables.
    return owners.length > 0 ? owners : fortran.filter((file) => wordsOf(readText(file)).has(name));
  });
}

/** The same question for when there is no tree, since some file cannot be read or compiled. */
export function reachedFiles(choice: SourceChoice): Set<string> {
  const { files, settings, standings } = choice;
  if (!wrapsAPart(settings)) return new Set(files);
  const skipped = new Set(settings.skip?.map((name) => name.toLowerCase()));
  const asked = settings.only?.length || hasSignatureFile(settings) ? new Set(filesAskedFor(choice)) : undefined;
  const namesOf = (file: string): string[] => {
    const { modules, ancestors, procedures } = standings.outline(file);
    const own = modules.length > 0 ? modules : procedures;
    const isWrapped = (asked?.has(file) ?? true) && (own.length === 0 || !own.every((name) => skipped.has(name)));
    const isRoot =
      isWrapped ||
      standings.chosenPrograms.has(file) ||
      !FORTRAN_FILE.test(file) ||
      /^[ \t]*block *data/im.test(readText(file));
    return [...(isRoot ? [ALWAYS] : []), ...own, ...ancestors];
  };
  return reach(files, [ALWAYS], namesOf, (file) => wordsOf(readText(file), FIXED_FORM_FILE.test(file)));
}
