import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { findExecutable } from '../../../templates/install/toolchain.mjs';
import type { CompilerQueries } from '../../analyse.js';
import { type Diagnostic, FbindError, fail } from '../../diagnostics.js';
import { readText } from '../../options/config.js';
import type { Settings } from '../../options/settings.js';
import { abiFlags, macroFlags, withoutSourceFlags } from '../staging/flags.js';
import { hash } from '../stamps.js';
import { compilerFlags } from '../wasm/flags.js';
import { flangPreprocessor, GFORTRAN_PREPROCESSOR } from './dialects.js';
import { errorsOf } from './messages.js';
import { howToInstall } from './platform.js';
import { execute } from './process.js';
import { commandOf, dialectOf, findToolchain, type Toolchain } from './toolchain.js';

async function inScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'fbind-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** A file name as a line marker spells it, one byte to a character. */
function markerName(file: string): string {
  return Buffer.from(file.replace(/["\\]/g, '\\$&')).toString('latin1');
}

const LINE_MARKER = /^# \d+ "(.+)"/gm;

/** gfortran blames the line after an `#include` that it cannot find. */
function atInclude(error: Diagnostic): Diagnostic {
  const { location, message } = error;
  const header = /^(.+): No such file or directory$/.exec(message)?.[1];
  if (!location || !header) return error;
  const lines = readText(location.file).split('\n', location.line);
  const line = lines.findLastIndex((text) => /^\s*#\s*include/.test(text)) + 1 || location.line;
  const hint = 'name its folder with -I';
  return { ...error, message: `cannot find ${header}`, location: { ...location, line, column: 1 }, hint };
}

/** fypp gives the cause on a line of its own, with no place. */
function fyppFailure(output: string): FbindError {
  const cause = /^error: (.*) \[\w+\]$/m.exec(output)?.[1];
  const name = /^name '(\w+)' is not defined/.exec(cause ?? '')?.[1];
  const hint = name ? `${name} is not defined: give it with -D${name}=VALUE` : cause;
  return new FbindError(
    errorsOf('fypp', output).map((error) => ({
      ...error,
      hint,
      ...(name && { missing: name, next: { add: [`-D${name}=VALUE`] } }),
    })),
  );
}

export class Queries implements CompilerQueries {
  /** What the preprocessor and fypp read, even where no line came of it. */
  readonly included = new Set<string>();
  readonly #settings: Settings;
  readonly #toolchain: Toolchain;
  readonly #preprocessors = new Map<string, Promise<string[]>>();
  readonly #expanded = new Map<string, string>();
  #systemIncludeDirs?: Promise<string[]>;

  constructor(settings: Settings, toolchain: Toolchain) {
    this.#settings = settings;
    this.#toolchain = toolchain;
  }

  preprocess(text: string, file: string, form: 'fixed' | 'free'): Promise<string> {
    return this.#once(hash(form, file, text), () => this.#preprocess(text, file, form));
  }

  fypp(text: string, file: string): Promise<string> {
    return this.#once(hash('fypp', file, text), () => this.#fypp(text, file));
  }

  /** The sources are read again when the choice of them changes, and expanding them is the slow part of that. */
  async #once(key: string, expand: () => Promise<string>): Promise<string> {
    const text = this.#expanded.get(key) ?? (await expand());
    this.#expanded.set(key, text);
    return text;
  }

  async #preprocess(text: string, file: string, form: 'fixed' | 'free'): Promise<string> {
    const settings = this.#settings;
    const starting = this.#preprocessors.get(form) ?? this.#preprocessor(form);
    this.#preprocessors.set(form, starting);
    const preprocessor = await starting;
    return inScratchFolder(async (folder) => {
      const copy = join(folder, form === 'fixed' ? 'source.F' : 'source.F90');
      writeFileSync(copy, `# 1 "${markerName(file)}"\n${text}\n`, 'latin1');
      const command = [...preprocessor, ...macroFlags(settings, file), ...this.#includeFlags(file), copy];
      const { ok, stdout, stderr } = await execute(command, settings, { encoding: 'latin1' });
      if (!ok) throw new FbindError(errorsOf('the preprocessor', stderr.replaceAll(copy, file)).map(atInclude));
      return this.#noteIncluded(stdout.replaceAll(markerName(copy), () => markerName(file)));
    });
  }

  async probe(program: string): Promise<string | undefined> {
    const settings = this.#settings;
    const { probe } = await dialectOf(this.#toolchain, settings);
    const compiler = commandOf(this.#toolchain, 'free');
    const folders = new Set([...settings.includeDirs, '.', ...settings.files.map((file) => dirname(file))]);
    const flags = [
      ...compilerFlags(abiFlags(settings.flags.free), settings),
      ...[...folders].map((folder) => `-I${resolve(folder)}`),
    ];
    return inScratchFolder(async (cwd) => {
      writeFileSync(join(cwd, 'probe.f90'), program);
      const { ok, stdout } = await execute([...compiler, ...flags, ...probe.flags, 'probe.f90'], settings, { cwd });
      return ok ? Array.from(stdout.matchAll(probe.answer), ([, value]) => value).join('\n') : undefined;
    });
  }

  async #fypp(text: string, file: string): Promise<string> {
    if (!findExecutable('fypp')) fail(`${file} is a fypp template, and fypp is missing`, howToInstall('fypp'));
    const defines = macroFlags(this.#settings, file).filter((flag) => flag.startsWith('-D'));
    const command = ['fypp', '--line-numbering', '--no-folding', ...defines, ...this.#includeFlags(file)];
    const { ok, stdout, stderr } = await execute(command, this.#settings, {
      input: Buffer.from(text, 'latin1'),
      encoding: 'latin1',
      env: { PYTHONIOENCODING: 'utf-8:surrogateescape', PYTHONUTF8: '1' },
    });
    if (!ok) throw fyppFailure(stderr.replaceAll('<stdin>', () => file));
    return this.#noteIncluded(stdout.replaceAll('"<stdin>"', () => `"${markerName(file)}"`));
  }

  systemIncludeDirs(): Promise<string[]> {
    this.#systemIncludeDirs ??= this.#askForIncludeDirs();
    return this.#systemIncludeDirs;
  }

  #noteIncluded(output: string): string {
    for (const name of new Set(Array.from(output.matchAll(LINE_MARKER), ([, name = '']) => name))) {
      const file = Buffer.from(name.replace(/\\(["\\])/g, '$1'), 'latin1').toString();
      if (existsSync(file)) this.included.add(file);
    }
    return output;
  }

  async #preprocessor(form: 'fixed' | 'free'): Promise<string[]> {
    const settings = this.#settings;
    const compiler = commandOf(this.#toolchain, form);
    const flags = withoutSourceFlags(settings.flags[form]);
    const { vendor } = await dialectOf(this.#toolchain, settings);
    if (vendor === 'gfortran') return [...compiler, ...GFORTRAN_PREPROCESSOR, ...flags];
    const { stdout } = await execute([...compiler, '-dumpversion'], settings);
    const openmp = flags.filter((flag) => flag === '-fopenmp');
    return [...commandOf(this.#toolchain, 'c'), ...flangPreprocessor(stdout), ...openmp];
  }

  /** The driver shows the folders that it and any wrapper around it would pass on. */
  async #askForIncludeDirs(): Promise<string[]> {
    if (!this.#toolchain.free.path) return [];
    const { stderr } = await inScratchFolder((cwd) => {
      writeFileSync(join(cwd, 'empty.f90'), 'end\n');
      return execute([...commandOf(this.#toolchain, 'free'), '-###', '-c', 'empty.f90'], this.#settings, { cwd });
    });
    const flags = stderr.matchAll(/[\s"'](?:-I|-fintrinsic-modules-path)["']?[\s=]*["']?(\/[^\s"']+)/g);
    return [...new Set(Array.from(flags, ([, folder = '']) => folder))].filter((folder) => existsSync(folder));
  }

  #includeFlags(file: string): string[] {
    return [dirname(file), ...this.#settings.includeDirs].map((folder) => `-I${folder}`);
  }
}

/** Answers the front end's questions with the compiler and flags that the build will use. */
export function compilerQueries(settings: Settings, toolchain = findToolchain(settings)): Queries {
  return new Queries(settings, toolchain);
}
