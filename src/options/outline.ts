// A glance at what a file defines and uses, for choosing files. It serves for files that the parser cannot read, and
// for those that it is never given. Nothing that is wrapped depends on it.
import { readText } from './config.js';
import { C_FILE, FIXED_FORM_FILE } from './sources.js';

/** Fortran's names are in lower case. */
export interface Outline {
  file: string;
  modules: string[];
  /** The modules that it uses. */
  uses: string[];
  /** The modules of which it has submodules. */
  ancestors: string[];
  /** Procedures at any depth, and for C the functions that other files can call. */
  procedures: string[];
  /** As they are written, in any of the three ways to include a file. */
  includes: string[];
  hasProgram: boolean;
}

const USE = /^[ \t]*use\b(?:[ \t]*,[ \t]*non_intrinsic)?[ \t:]*(\w+)/gm;
const MODULE = /^[ \t]*module[ \t]+(\w+)[ \t]*(?:[!;].*)?$/gm;
const SUBMODULE = /^[ \t]*submodule[ \t]*\([ \t]*(\w+)/gm;
const PROCEDURE = /^(?![ \t]*end)[^!'"\n]*?\b(?:subroutine|function|entry)[ \t]+(\w+)/gm;
const INTERFACE_BLOCK = /^[ \t]*(?:abstract[ \t]+)?interface\b[^=\n]*$[\s\S]*?^[ \t]*end[ \t]*interface\b/gm;
const PROGRAM = /^[ \t]*program[ \t]+\w+/m;
const INCLUDE = /^[ \t]*(?:#:?[ \t]*)?include[ \t]*['"<]([^'">\n]+)['">]/gim;
const C_FUNCTION =
  /^(?!static\b)(?=\w)[^;{}()=\n]*?(?:f77_(?:sub|name)\s*\(\s*(\w+)\s*\)|\b(\w+?)_?)\s*\([^;{}]*\)\s*\{/gm;

/** Only whole lines go, since a `!` further on may be in a string. OpenMP's conditional lines stay. */
function withoutCommentLines(text: string, isFixedForm: boolean): string {
  return text.replace(isFixedForm ? /^(?:[c*]|[ \t]{0,4}!|[ \t]{6,}!)(?!\$).*/gim : /^[ \t]*!(?!\$).*/gm, '');
}

export function outlineOf(file: string): Outline {
  const whole = readText(file);
  const text = withoutCommentLines(whole, FIXED_FORM_FILE.test(file)).toLowerCase();
  const names = (pattern: RegExp, within = text): string[] =>
    Array.from(within.matchAll(pattern), ([, first, second]) => first ?? second ?? '');
  const includes = names(INCLUDE, whole);
  if (C_FILE.test(file)) {
    const procedures = names(C_FUNCTION);
    const hasProgram = procedures.includes('main');
    return { file, modules: [], uses: [], ancestors: [], procedures, includes, hasProgram };
  }
  return {
    file,
    modules: names(MODULE),
    uses: names(USE),
    ancestors: names(SUBMODULE),
    procedures: names(PROCEDURE, text.replace(INTERFACE_BLOCK, '')),
    includes,
    hasProgram: PROGRAM.test(text),
  };
}

/** Every name that Fortran or C text may refer to, in lower case: more than it does, but no fewer. */
export function wordsOf(text: string, isFixedForm = false): Set<string> {
  const words = new Set(
    withoutCommentLines(text, isFixedForm)
      .toLowerCase()
      .match(/[a-z_][\w$]*/g),
  );
  for (const word of [...words]) {
    // As C spells a Fortran name, and as fixed form may run it together with its keyword.
    words.add(/^__(\w+?)_mod_/.exec(word)?.[1] ?? word.replace(/^(_|call)|_+$/g, ''));
  }
  return words;
}
