// Missing symbols that come down to which C and C++ files are compiled, and how.
import { readText } from '../../options/config.js';
import { wordsOf } from '../../options/outline.js';
import type { SourceChoice } from '../choice/choice.js';
import { quotedList } from '../failures/explain.js';
import type { ObjectFile } from './symbols.js';

const UNDERSCORE_SWITCH =
  /^[ \t]*#[ \t]*(?:ifdef[ \t]+|(?:el)?if[ \t]+defined[ \t(]*)((?!\w*(?:NO|DOUBLE|SECOND))\w*UNDERSCORE\w*|ADD_)\b/im;

/** Old C that Fortran calls has a macro for compilers that add `_` to names, which its Makefile would define. */
export function defineUnderscores(
  missing: string[],
  objects: ObjectFile[],
  { settings, notes }: SourceChoice,
): boolean {
  const before = settings.fileFlags;
  for (const { file, step, exports } of objects) {
    if (
      !file ||
      step.compiler !== 'c' ||
      ![...exports.keys()].some((name) => missing.includes(`${name.toLowerCase()}_`))
    )
      continue;
    const macro = UNDERSCORE_SWITCH.exec(readText(file))?.[1];
    const own = settings.fileFlags[file] ?? [];
    if (!macro || own.includes(`-D${macro}`)) continue;
    settings.fileFlags = { ...settings.fileFlags, [file]: [...own, `-D${macro}`] };
    notes.push({ severity: 'note', message: `${file} is compiled with -D${macro}, so that Fortran finds its names` });
  }
  return settings.fileFlags !== before;
}

/** C++ that came with a folder is compiled only when something calls it. */
export function takeStandby(missing: string[], choice: SourceChoice): boolean {
  const wanted = choice.settings.standby.filter((file) => {
    if (choice.files.includes(file) || choice.leftOut.includes(file) || choice.standings.outline(file).hasProgram)
      return false;
    const words = wordsOf(readText(file));
    // The linker shows a C++ name with its scope and its arguments.
    return missing.some((symbol) => words.has(/\w+(?=\(|$)/.exec(symbol)?.[0].toLowerCase() ?? ''));
  });
  choice.files = [...choice.files, ...wanted];
  return wanted.length > 0;
}

/** C that came with a folder, that lacks a library and that nothing calls, is another language's glue. */
export function leaveOutGlue(missing: string[], objects: ObjectFile[], choice: SourceChoice): boolean {
  const imported = new Set(objects.flatMap(({ imports }) => [...imports]));
  const before = choice.files.length;
  for (const { file, step, imports, exports } of objects) {
    const lacking = missing.filter((symbol) => imports.has(symbol));
    if (!file || step.compiler !== 'c' || !choice.standings.wasFound(file) || lacking.length === 0) continue;
    if ([...exports.keys()].some((symbol) => imported.has(symbol))) continue;
    const message = `${file} is left out: nothing calls it, and nothing defines its ${quotedList(lacking)}`;
    choice.leaveOut(file, { severity: 'note', message });
  }
  return choice.files.length < before;
}
