// Finds compilers and headers. fbind uses this file too, so that a build and an install find the same ones.
import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';

/** Splits at blanks. Quotes keep a word together and a backslash protects a blank or a quote; nothing is expanded. */
export function splitWords(text) {
  const words = text.match(/(?:\\[\s"'\\]|"(?:\\.|[^"\\])*"|'[^']*'|\S)+/g) ?? [];
  const unquote = (_, escaped, double, single) => escaped ?? double?.replace(/\\(["\\])/g, '$1') ?? single;
  return words.map((word) => word.replace(/\\([\s"'\\])|"((?:\\.|[^"\\])*)"|'([^']*)'/g, unquote));
}

/** The program and first arguments of a setting such as `FC`, which may be `ccache gfortran` or a path with blanks. */
export function splitCommand(text) {
  return existsSync(text) ? [text] : splitWords(text);
}

function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function findExecutable(program) {
  const folders = /[\\/]/.test(program) ? ['.'] : (process.env.PATH ?? '').split(delimiter);
  const suffixes = process.platform === 'win32' ? ['.exe', ''] : [''];
  return folders.flatMap((folder) => suffixes.map((suffix) => resolve(folder, program + suffix))).find(isExecutable);
}

/** With these arguments gfortran prints where its array descriptors are declared. */
export const BINDING_HEADER_QUERY = ['-print-file-name=include/ISO_Fortran_binding.h'];

/** The Fortran compiler's own ISO_Fortran_binding.h, given its answer to that query: each has a layout of its own. */
export function bindingHeader(program, answer) {
  const prefix = dirname(dirname(realpathSync(findExecutable(program))));
  const flang = join(prefix, 'include/flang/ISO_Fortran_binding.h');
  const candidates = /flang/.test(program) ? [flang, answer.trim()] : [answer.trim(), flang];
  return candidates.find((file) => existsSync(file));
}

/** Arguments that make node-gyp use the headers installed beside Node, where there are some, and download none. */
export function localHeaderArguments() {
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  return existsSync(join(prefix, 'include/node/common.gypi')) ? [`--nodedir=${prefix}`] : [];
}

/** Arguments as a compiler reads them from an `@file`. */
export function responseFile(words) {
  return words.map((word) => `"${word.replace(/["\\]/g, '\\$&')}"\n`).join('');
}
