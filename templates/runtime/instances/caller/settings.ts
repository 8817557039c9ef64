/** The options of instances, pools and programs, and their checks. */
import type { AbortSignalLike } from '../../calls/jobs.js';
import { outOfRange, wrongType } from '../../errors.js';

/** Where a stream goes: to the caller's own, nowhere, or to a function of its text. */
export type Output = 'inherit' | 'ignore' | ((text: string) => void);

/** What a task of a pool may choose for itself. */
export interface UseOptions {
  /** Milliseconds for one call, from its start. */
  timeout?: number | undefined;
  /** With this, even if empty, Fortran works in a private folder that holds them, and is removed at its end. */
  files?: Record<string, string | Uint8Array> | undefined;
  /** Empty by default. */
  stdin?: string | Uint8Array | undefined;
  stdout?: Output | undefined;
  stderr?: Output | undefined;
}

export interface InstanceOptions extends UseOptions {
  /** The bytes that Fortran may use. */
  memoryLimit?: number | undefined;
  /** By default the caller's. */
  cwd?: string | undefined;
  /** By default the caller's. */
  env?: Record<string, string | undefined> | undefined;
  /** Fortran's command line. */
  args?: readonly string[] | undefined;
}

export interface Abortable {
  abortSignal?: AbortSignalLike | undefined;
}

/** Options that are checked, and are copies that the caller cannot change. */
export interface InstanceSettings extends Omit<InstanceOptions, 'files' | 'stdin' | 'args'>, Abortable {
  files?: [name: string, bytes: Uint8Array][];
  stdin?: Uint8Array;
  args?: string[];
  size?: number;
  maxQueue?: number;
  reuse?: boolean;
  setup?: (instance: never) => unknown;
}

type Check = (value: unknown, site: string) => unknown;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  Object.prototype.toString.call(value) === '[object Object]';

export function fileBytes(value: unknown, site: string): Uint8Array {
  if (typeof value === 'string') return new TextEncoder().encode(value);
  if (!ArrayBuffer.isView(value)) wrongType(site, 'a string or a Uint8Array', value);
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength).slice();
}

function plainText(value: unknown, site: string): string {
  if (typeof value !== 'string') wrongType(site, 'a string', value);
  return value.includes('\0') ? outOfRange(site, 'have no null character', JSON.stringify(value)) : value;
}

/** By the rules of every system, so that a name means the same on all. */
export function fileName(value: unknown, site: string): string {
  const name = plainText(value, site);
  const parts: string[] = [];
  let leaves = /^([\\/]|[a-z]:)/i.test(name);
  for (const part of name.split(/[\\/]/)) {
    if (part === '..') leaves ||= parts.pop() === undefined;
    else if (part !== '.' && part !== '') parts.push(part);
  }
  if (leaves || parts.length === 0) outOfRange(site, "be that of a file inside the instance's folder", `'${name}'`);
  return parts.join('/');
}

const amount =
  (least: number, isWhole: boolean): Check =>
  (value, site) => {
    if (typeof value !== 'number') wrongType(site, 'a number', value);
    const isValid = isWhole ? value >= least && value === Math.floor(value) : value > least;
    const wanted = isWhole ? `be a whole number, at least ${least}` : `be more than ${least}`;
    if (!isValid) outOfRange(site, wanted, String(value));
    return value === Number.POSITIVE_INFINITY ? undefined : value;
  };

const entriesOf = (value: unknown, site: string): [string, unknown][] =>
  Object.entries(isRecord(value) ? value : wrongType(site, 'an object', value));

const outputChoice: Check = (value, site) =>
  value === 'inherit' || value === 'ignore' || typeof value === 'function'
    ? value
    : wrongType(site, "'inherit', 'ignore' or a function", value);

export function checkedSignal(value: unknown, site: string): AbortSignalLike {
  return value instanceof AbortSignal ? value : wrongType(site, 'an AbortSignal', value);
}

const OPTION_CHECKS: Record<keyof InstanceSettings, Check> = {
  timeout: (value, site) => amount(0, false)(value, site) ?? value,
  files: (value, site) =>
    entriesOf(value, site).map(([name, data]) => [
      fileName(name, `${site}: each name`),
      fileBytes(data, `${site}: ${name}`),
    ]),
  stdin: fileBytes,
  stdout: outputChoice,
  stderr: outputChoice,
  memoryLimit: amount(0, false),
  cwd: plainText,
  env: (value, site) =>
    Object.fromEntries(
      entriesOf(value, site).flatMap(([name, text]) =>
        text === undefined ? [] : [[name, plainText(text, `${site}: ${name}`)]],
      ),
    ),
  args: (value, site) =>
    Array.from(Array.isArray(value) ? value : wrongType(site, 'an array of strings', value), (each) =>
      plainText(each, `${site}: each`),
    ),
  abortSignal: checkedSignal,
  size: (value, site) => amount(1, true)(value, site) ?? outOfRange(site, 'be finite', 'Infinity'),
  maxQueue: amount(0, true),
  reuse: (value, site) => (typeof value === 'boolean' ? value : wrongType(site, 'a boolean', value)),
  setup: (value, site) => (typeof value === 'function' ? value : wrongType(site, 'a function', value)),
};

export const USE_OPTIONS: (keyof InstanceSettings)[] = ['timeout', 'files', 'stdin', 'stdout', 'stderr'];
export const INSTANCE_OPTIONS: (keyof InstanceSettings)[] = [...USE_OPTIONS, 'memoryLimit', 'cwd', 'env', 'args'];

export function settingsOf(options: unknown, site: string, allowed: (keyof InstanceSettings)[]): InstanceSettings {
  const entries = entriesOf(options === undefined ? {} : options, `${site}: the options`).flatMap(([key, value]) => {
    const known = allowed.find((each) => each === key);
    if (!known) throw new TypeError(`${site} has no option '${key}'; it has ${allowed.join(', ')}`);
    return value === undefined ? [] : [[key, OPTION_CHECKS[known](value, `${site}: ${key}`)]];
  });
  return Object.fromEntries(entries);
}
