// Rewrites the spellings of f2py and of compilers that commander cannot parse into ordinary flags.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { RECIPE_FILE } from '../options/sources.js';

const ALIASES = new Map([
  ['-V', '--version'],
  ['--mod-name', '--module'],
  ['--fcompiler-exec', '--f77exec'],
  ['--f90compiler-exec', '--f90exec'],
  ['--help-compiler', '--help-fcompiler'],
  ['--show-compilers', '--help-fcompiler'],
  ['--f90compiler', '--fcompiler'],
  ['--includes', '--include-dir'],
  ['-g', '--debug'],
]);

const NAMES = /^[A-Za-z]\w*([,%][A-Za-z]\w*)*$/;
const PROGRAM_NAMES = /^\w[\w,-]*$/;
const COMPILER_FLAG = /^-(f[a-z].+|O\w*|std=.+|m(arch|tune|cpu)=.+|W(?!l,).+|(no)?cpp|pedantic.*|pthread)$/;

/** The words of one argument, quoted so that splitting flags gives it back whole. */
function asOneFlag(word: string): string {
  return `"${word.replace(/["\\]/g, '\\$&')}"`;
}

function isSourceFolder(path: string): boolean {
  return existsSync(`${path}/`) && !existsSync(resolve(path, RECIPE_FILE));
}

/** `takesValue` knows the flags whose next argument is their value, whatever it looks like. */
export function normalise(args: string[], takesValue: (flag: string) => boolean, cwd: string): string[] {
  const rest = [...args];
  const result: string[] = [];
  let listing: string | undefined;
  let hasSource = false;
  for (let given = rest.shift(); given !== undefined; given = rest.shift()) {
    const [flag = '', ...parts] = given.split('=');
    const word = [ALIASES.get(flag) ?? flag, ...parts].join('=');
    const value = (): string => (parts.length > 0 ? parts.join('=') : (rest.shift() ?? ''));

    if (word === '--') return [...result, word, ...rest];
    if (word === 'only:' || word === 'skip:') listing = `--${word.slice(0, -1)}`;
    else if (word === ':') listing = undefined;
    else if (listing && !word.startsWith('-')) result.push(`${listing}=${word}`);
    else if (takesValue(word)) result.push(word, ...rest.splice(0, 1));
    else if (word.startsWith('--dump-tree=')) result.push(`--dump-after=${value()}`);
    else if (word === '--threadsafe') {
      // Its value is optional, and a file or folder that follows is not that.
      const [next = ''] = rest;
      result.push(`--threadsafe=${NAMES.test(next) && !existsSync(resolve(cwd, next)) ? rest.shift() : ''}`);
    } else if (word === '--program') {
      // A folder is often called as its program is, and so is the package. It is a source only for want of another.
      const [next = ''] = rest;
      const isSource = !hasSource && isSourceFolder(resolve(cwd, next));
      result.push(`--program=${PROGRAM_NAMES.test(next) && !isSource ? rest.shift() : ''}`);
    } else if (/^--include[-_]paths$/.test(flag)) {
      for (const folder of value().split(':').filter(Boolean)) result.push(`--include-dir=${folder}`);
    } else if (word.startsWith('-include'))
      result.push(`--c-header=${word.slice('-include'.length) || rest.shift() || ''}`);
    else if (word.startsWith('--debug-')) result.push('--debug-capi');
    else if (word.startsWith('--link-')) result.push(`--dep=${word.slice('--link-'.length)}`);
    else if (word.startsWith('-Wl,')) result.push(`--ldflags=${asOneFlag(word)}`);
    else if (COMPILER_FLAG.test(word)) result.push(`--fflags=${asOneFlag(word)}`);
    else {
      hasSource ||= !word.startsWith('-');
      result.push(word);
    }
  }
  return result;
}
