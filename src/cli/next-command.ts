// The last lines of a failure: the user's own command, changed as the errors advise.
import { relative, resolve } from 'node:path';
import type { Diagnostic, NextCommand } from '../diagnostics.js';
import { words } from '../options/settings.js';
import type { Options } from '../options/types.js';

export interface FailedCommand {
  args: string[];
  cwd: string;
  /** The options that came from a config file. */
  configured: Options;
}

/** A flag takes the place of the config file's whole list, so the next command has to repeat that. */
const LISTS = [
  [/^--exclude$/, 'exclude', '--exclude'],
  [/^--skip$/, 'skip', '--skip'],
  [/^--dep$/, 'dependencies', '--dep'],
  [/^-l/, 'libraries', '-l'],
  [/^-(f|-fflags)/, 'fflags', '--fflags'],
] as const;

function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** For a shell. Control characters in a name must not drive the terminal. */
export function commandLine(command: string[]): string {
  return command
    .map(quoted)
    .join(' ')
    .replace(/\p{Cc}/gu, '?');
}

/** A misspelt name in the command is put right. */
function spellingOf({ message, hint = '', location }: Diagnostic): NextCommand | undefined {
  const right = /^did you mean '([^']+)'\?$/.exec(hint)?.[1];
  if (!right || location) return undefined;
  return { replace: Object.fromEntries(Array.from(message.matchAll(/'([^']+)'/g), ([, wrong]) => [wrong, right])) };
}

function additions(changes: NextCommand[], configured: Options): string[] {
  const lists = [...new Map(changes.flatMap(({ add }) => (add ? [[add.join(' '), add] as const] : []))).values()];
  const isDoingWithout = ([flag]: string[]): boolean => flag === '--allow-missing' || flag === '--skip';
  // What a library or a source brings may be all that is missing.
  const supplies = changes.some(({ sources }) => sources) || !lists.every(isDoingWithout);
  const kept = lists.filter((list) => !supplies || !isDoingWithout(list));
  const skipped = kept.flatMap(([flag, ...names]) => (flag === '--skip' ? names : []));
  const added = [
    ...kept.filter(([flag]) => flag !== '--skip').flat(),
    ...(skipped.length > 0 ? ['--skip', skipped.join(',')] : []),
  ];
  const repeated = LISTS.filter(([pattern]) => added.some((word) => pattern.test(word))).flatMap(([, key, flag]) =>
    words(configured[key]).flatMap((value) => [flag, value]),
  );
  return [...repeated, ...added];
}

function changed(changes: NextCommand[], { args, cwd, configured }: FailedCommand): string[] {
  const isSame = (given: string, meant: string): boolean => given === meant || resolve(cwd, given) === resolve(meant);
  const fromCwd = (path: string): string => (resolve(cwd) === resolve('.') ? path : relative(cwd, path));
  const removed = changes.flatMap(({ remove = [] }) => remove);
  const replacements = changes.flatMap(({ replace = {} }) => Object.entries(replace));
  const respelt = (arg: string, i: number): string => {
    // The package often has the name of its folder.
    if (['-m', '--module'].includes(args[i - 1] ?? '')) return arg;
    const [old, whole] = replacements.find(([wrong]) => isSame(arg, wrong)) ?? [];
    if (whole !== undefined) return old === arg ? whole : fromCwd(whole);
    return arg.replace(/(?<=^|[=,])[^=,]+/g, (part) => replacements.find(([wrong]) => wrong === part)?.[1] ?? part);
  };
  const kept = args.map(respelt).filter((arg) => !removed.some((word) => isSame(arg, word)));

  const more = [...new Set(changes.flatMap(({ sources = [] }) => sources))];
  const sources = more.length > 0 ? [...(configured.sources ?? []), ...more].map(fromCwd) : [];
  const end = kept.includes('--') ? kept.indexOf('--') : kept.length;
  const isListOpen = /^(only|skip):$/.test(kept.findLast((arg) => /^(only|skip)?:$/.test(arg)) ?? '');
  const closing = isListOpen && sources.length > 0 ? [':'] : [];
  return [...kept.slice(0, end), ...closing, ...sources, ...additions(changes, configured), ...kept.slice(end)];
}

export function nextSteps(diagnostics: Diagnostic[], failed: FailedCommand): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.some(({ code }) => code === 'usage')) return ["Run 'fbind --help' for the options."];
  // A note's advice is about the whole command, and goes before that about any one error.
  const general = diagnostics.flatMap(({ severity, next }) => (severity === 'note' && next) || []);
  const changes = general.length > 0 ? general : errors.flatMap((error) => error.next ?? spellingOf(error) ?? []);
  const before = [...new Set(changes.flatMap(({ first }) => (first ? commandLine(first) : [])))];
  const [was, next] = [failed.args, changed(changes, failed)].map((args) => commandLine(['fbind', ...args]));
  const heading = before.length > 0 || next !== was ? 'Try next:' : 'Put that right, then run it again:';
  return [heading, ...[...before, next].map((line) => `  ${line}`)];
}
