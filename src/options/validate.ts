import { existsSync } from 'node:fs';
import { type Diagnostic, fail } from '../diagnostics.js';
import { didYouMean } from '../suggest.js';
import { flagName, type Kind, OPTIONS } from './table.js';
import type { Options } from './types.js';

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isSwitch: Test = (value) => typeof value === 'boolean';
const isList: Test = (value) => Array.isArray(value) && value.every((item) => isText(item) && item !== '');
const isObject: Test = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const isFunction: Test = (value) => typeof value === 'function';
const isTransform: Test = (value) =>
  typeof value === 'function' ? !isFunction(value.prototype?.visit) : isFunction(Object(value).visit);

const EXPECTED: Record<Kind, [description: string, test: Test]> = {
  switch: ['true or false', isSwitch],
  text: ['a string', isText],
  path: ['a path', (value) => isText(value) && value !== ''],
  count: ['a whole number above 0', (value) => Number.isSafeInteger(value) && Number(value) > 0],
  list: ['a list of strings', isList],
  names: ['a list of names', isList],
  'name or names': ['a name or a list of names', (value) => isList([value].flat())],
  'names or switch': ['a list of names, true or false', (value) => isList(value) || isSwitch(value)],
  paths: ['a list of paths', isList],
  flags: ['a string or a list of strings', (value) => isText(value) || isList(value)],
  object: ['an object', isObject],
  function: ['a function', isFunction],
  transforms: [
    'a list of functions, or of instances of Visitor or Transformer',
    (value) => Array.isArray(value) && value.every(isTransform),
  ],
  signal: ['an AbortSignal', (value) => value instanceof AbortSignal],
};

export function failUsage(message: string, hint?: string): never {
  fail(message, { code: 'usage', hint });
}

/** Checks options that came from a program or a file; `origin` names that file. */
export function validate(options: unknown, origin?: string): Options {
  const where = origin ? ` in ${origin}` : '';
  if (!isObject(options)) failUsage(`the options${where} must be an object`);
  const entries = Object.entries(options as object).filter(([, value]) => value !== undefined);
  for (const [key, value] of entries) {
    const spec = OPTIONS.get(key as keyof Options);
    if (!spec) failUsage(`unknown option '${key}'${where}`, suggestOption(key));
    const [description, test] = EXPECTED[spec.kind];
    if (!test(value)) failUsage(`option '${key}'${where} must be ${description}`);
    if (spec.choices && !spec.choices.includes(value)) {
      const choices = spec.choices.join(', ');
      failUsage(`option '${key}'${where} must be one of ${choices}, not '${value}'`, didYouMean(value, spec.choices));
    }
  }
  const checked: Options = Object.fromEntries(entries);
  checkNames(checked);
  return checked;
}

function suggestOption(key: string): string | undefined {
  const keys = [...OPTIONS.keys()];
  const sameFlag = keys.find((known) => flagName(known).replaceAll('-', '') === key.replace(/[-_]/g, '').toLowerCase());
  return sameFlag ? `did you mean '${sameFlag}'?` : didYouMean(key, keys);
}

function checkNames({ name, prefix, docFilename }: Options): void {
  if (name !== undefined && !/^[A-Za-z_]\w*$/.test(name)) {
    failUsage(
      `'${name}' cannot name a package: use letters, digits and underscores, and no digit first`,
      '--out-dir sets its folder and --package-name its name on npm',
    );
  }
  if (prefix !== undefined && !/^[A-Za-z]\w{0,19}$/.test(prefix)) {
    failUsage(`the prefix '${prefix}' must be a Fortran name of at most 20 characters`);
  }
  if (docFilename !== undefined && !/\.(md|rst|tex)$/i.test(docFilename)) {
    failUsage(`the document '${docFilename}' must end in .md, .rst or .tex`);
  }
}

/** A note for each habit from f2py or f90wrap that has no effect here. */
export function unneededNotes(options: Omit<Options, 'target'>): Diagnostic[] {
  const reasons = [...OPTIONS]
    .filter(([key, { unneeded }]) => unneeded && key !== 'target' && options[key] !== undefined)
    .map(([key, { help }]) => [flagName(key), help]);
  if (options.f2cmap === undefined && existsSync('.f2py_f2cmap')) {
    reasons.push(['.f2py_f2cmap', OPTIONS.get('f2cmap')?.help]);
  }
  if (options.defines?.some((macro) => macro.startsWith('F2PY_REPORT_ATEXIT'))) {
    reasons.push(['-DF2PY_REPORT_ATEXIT', 'node --cpu-prof shows the time spent in each wrapper and in Fortran']);
  }
  if (options.backend === 'meson' || options.backend === 'distutils') {
    reasons.push([`--backend ${options.backend}`, 'fbind runs the compilers itself']);
  }
  return reasons.map(([what, why]) => ({ severity: 'note', message: `${what} is not needed: ${why}` }));
}
