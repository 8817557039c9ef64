import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, fail } from '../diagnostics.js';
import { OPTIONS } from './table.js';
import type { Options } from './types.js';
import { failUsage, validate } from './validate.js';

const CONFIG_NAMES = ['fbind.config.js', 'fbind.config.mjs', 'fbind.config.json'];

/** Gives the options of a config file their types. */
export function defineConfig(options: Options): Options {
  return options;
}

export function findConfig(folder: string): string | undefined {
  return CONFIG_NAMES.map((name) => join(folder, name)).find((file) => existsSync(file));
}

/** Reads a small text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or Latin-1. */
export function readText(file: string): string {
  if (!statSync(file, { throwIfNoEntry: false })?.isFile()) fail(`cannot find the file ${file}`);
  const bytes = readFileSync(file);
  const isBigEndian = bytes[0] === 0xfe || (bytes[0] === 0 && bytes[1] !== 0);
  const encoding = isBigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    text = bytes.toString('latin1');
  }
  return text.replace(/\r\n?/g, '\n');
}

/** Says so where `readText` has had to guess. */
export function encodingWarnings(file: string): Diagnostic[] {
  const bytes = existsSync(file) ? readFileSync(file) : undefined;
  if (!bytes || isUtf8(bytes) || bytes.includes(0)) return [];
  const line =
    bytes
      .toString('latin1')
      .split('\n')
      .findIndex((text) => !isUtf8(Buffer.from(text, 'latin1'))) + 1;
  const message = 'this is not UTF-8, so the file was read as Latin-1';
  return [{ severity: 'warning', message, location: { file, line, column: 1 }, hint: 'save it as UTF-8' }];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

async function readConfig(file: string): Promise<Options> {
  if (file.endsWith('.py')) failUsage(`${file} is Python`, 'put the same options in fbind.config.json');
  const text = readText(file);
  let options: unknown;
  try {
    // The query makes a watching build see an edited file.
    const url = `${pathToFileURL(file)}?${statSync(file).mtimeMs}`;
    options = /\.[cm]?[jt]s$/i.test(file) ? (await import(url)).default : JSON.parse(text);
  } catch (error) {
    const position = /in JSON at position (\d+)/.exec(messageOf(error))?.[1];
    const before = text.slice(0, Number(position)).split('\n');
    const location = position ? { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 } : undefined;
    fail(`cannot read ${file}: ${messageOf(error).replace(/\s+/g, ' ')}`, { location });
  }
  const { cwd = '.', ...config } = validate(options, file);
  return rebase(config, from(dirname(file), cwd));
}

function from(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}

/** Makes paths that start from `folder` start from the current folder. */
function rebase(options: Options, folder: string): Options {
  if (resolve(folder) === process.cwd()) return options;
  const entries = Object.entries(options).map(([key, value]) => {
    const kind = OPTIONS.get(key as keyof Options)?.kind;
    const isAnywhere = (path: string): boolean => key === 'exclude' && path.startsWith('**');
    if (kind === 'paths')
      return [key, (value as string[]).map((path) => (isAnywhere(path) ? path : from(folder, path)))];
    if (kind === 'path' && !(key === 'signatureFile' && value === 'stdout')) return [key, from(folder, value)];
    return [key, value];
  });
  return Object.fromEntries(entries);
}

/** The options, checked, laid over those of their config file. All paths then start from the current folder. */
export async function withConfig(given: Options): Promise<Options> {
  const checked = validate(given);
  const options = rebase(checked, checked.cwd ?? '.');
  return options.confFile === undefined ? options : { ...(await readConfig(options.confFile)), ...options };
}
