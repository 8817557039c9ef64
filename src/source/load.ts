import { existsSync } from 'node:fs';
import type { Diagnostic } from '../diagnostics.js';
import { detectForm, type Form, formOfName, type Layout, layoutOf } from './form.js';
import { expandIncludes, type IncludeSearch } from './includes.js';
import { joinLines, type Line, readText, splitLines } from './lines.js';
import { asFreeForm } from './signature/form.js';
import { expandCTemplate } from './templates/c-template.js';
import { expandFortranTemplate } from './templates/fortran-template.js';

export interface Loader extends IncludeSearch {
  flagsOf(file: string): Record<Form, string[]>;
  preprocess(text: string, file: string, form: Form): Promise<string>;
  fypp(text: string, file: string): Promise<string>;
}

const FYPP_DIRECTIVE = /^[ \t]*(?:#:[a-z]|[$@]:[ \t]*[a-z_]+[ \t]*\()/im;

const isTemplate = (file: string): boolean => /\.src$/i.test(file);

export function languageOf(file: string): 'signature' | 'c' | 'fortran' {
  return /\.pyf(\.src)?$/i.test(file) ? 'signature' : /\.(c|cc|cpp|cxx)(\.src)?$/i.test(file) ? 'c' : 'fortran';
}

/** Whether the preprocessor would run on the file, and could change something. */
function needsPreprocessor(text: string, file: string, loader: Loader): boolean {
  if (/^#[ \t]*(?!line\b)[a-z]/m.test(text)) return true;
  const flags = loader.flagsOf(file)[formOfName(file)];
  if (!/\.(F\w*|fpp)(\.src)?$/.test(file) && !flags.includes('-cpp')) return false;
  return flags.some((flag) => /^-[DU]/.test(flag)) || /\b_[_A-Z]|\/\*|\\$/m.test(text);
}

export async function loadFortran(file: string, loader: Loader): Promise<{ lines: Line[]; layout: Layout }> {
  loader.inputs.add(file);
  // `#f2py` is a spelling of the directive, which the preprocessor would refuse.
  let text = readText(file).replace(/^#(?=(?:f2py|fbind)\b)/gim, '!');
  const isFypp = /\.fypp$/i.test(file) || FYPP_DIRECTIVE.test(text);
  if (isFypp) text = await loader.fypp(text, file);
  let lines = splitLines(text, file);
  if (isTemplate(file)) lines = expandFortranTemplate(await expandIncludes(lines, file, loader));
  const flags = loader.flagsOf(file);
  const form = detectForm(isFypp ? file.replace(/\.fpp$/i, '.fypp') : file, lines, flags);
  if (needsPreprocessor(text, file, loader)) {
    lines = splitLines(await loader.preprocess(joinLines(lines), file, form), file);
  }
  for (const name of new Set(lines.map((line) => line.file)))
    if (name !== file && existsSync(name)) loader.inputs.add(name);
  return { lines: await expandIncludes(lines, file, loader), layout: layoutOf(form, flags[form]) };
}

/** f2py passes over an `include` of a file that is not there, so `onMissing` is told, and the rest is read. */
export async function loadSignature(
  file: string,
  loader: Loader,
  onMissing: (warning: Diagnostic) => void,
): Promise<Line[]> {
  loader.inputs.add(file);
  const lines = await expandIncludes(asFreeForm(splitLines(readText(file), file)), file, loader, onMissing);
  const own = lines.filter(({ reader }) => reader !== 'compiler');
  return isTemplate(file) || own.some((line) => isTemplate(line.file)) ? expandFortranTemplate(own) : own;
}

export function loadC(file: string, loader: Loader): Line[] {
  loader.inputs.add(file);
  const lines = splitLines(readText(file), file);
  return isTemplate(file) ? expandCTemplate(lines) : lines;
}
