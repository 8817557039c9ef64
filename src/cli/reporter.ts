import { isAbsolute, relative, sep } from 'node:path';
import type { BuildResult } from '../api/result.js';
import type { Diagnostic } from '../diagnostics.js';
import type { Progress, ReportingOptions } from '../options/types.js';
import { commandPath } from '../print/package/commands.js';
import { importLine } from '../print/package/import-line.js';
import { formatDiagnostic } from './diagnostics.js';
import { summarise } from './grouping.js';
import { commandLine } from './next-command.js';

export interface Output {
  write(text: string): unknown;
  isTTY?: boolean;
  columns?: number;
}

export interface Streams {
  stdout: Output;
  stderr: Output;
}

const STAGES = {
  compile: 'Compiling',
  unpack: 'Unpacking',
  read: 'Reading the sources',
  link: 'Linking',
  write: 'Writing the package',
};
const CLEAR_LINE = '\r\x1b[K';

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

/** Prints progress, diagnostics and the closing summary, all to stderr: stdout is for what was asked for. */
export class Reporter {
  readonly #stderr: Output;
  readonly #options: ReportingOptions;
  #showsProgress = false;

  constructor(stderr: Output, options: ReportingOptions) {
    this.#stderr = stderr;
    this.#options = options;
  }

  progress(progress: Progress): void {
    if (progress.stage === 'command') {
      if (this.#options.verbose) this.say(commandLine(progress.command));
    } else if (this.#stderr.isTTY && !this.#options.quiet) {
      const text =
        'file' in progress
          ? `[${progress.done + 1}/${progress.total}] ${STAGES[progress.stage]} ${progress.file}`
          : STAGES[progress.stage];
      this.#stderr.write(CLEAR_LINE + text.slice(0, (this.#stderr.columns || 80) - 1));
      this.#showsProgress = true;
    }
  }

  clearProgress(): void {
    if (this.#showsProgress) this.#stderr.write(CLEAR_LINE);
    this.#showsProgress = false;
  }

  say(line: string): void {
    this.clearProgress();
    if (!this.#options.quiet) this.#stderr.write(`${line}\n`);
  }

  /** Errors come last, where they are seen. */
  diagnostics(diagnostics: Diagnostic[]): void {
    this.clearProgress();
    const colour = Boolean(this.#stderr.isTTY) && !process.env.NO_COLOR;
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    const others = this.#options.quiet ? [] : diagnostics.filter(({ severity }) => severity !== 'error');
    const shown = [others, errors].flatMap((list) => (this.#options.verbose ? list : summarise(list)));
    for (const diagnostic of shown) this.#stderr.write(formatDiagnostic(diagnostic, colour));
  }

  /** Like errors, this is printed even under `--quiet`. */
  advise(lines: string[]): void {
    for (const line of lines) this.#stderr.write(`${line}\n`);
  }

  result(built: BuildResult, cwd: string): void {
    const { name, outDir, compiled, upToDate, wrapped, programs, sampleExports, diagnostics } = built;
    this.diagnostics(diagnostics);
    const path = relative(cwd, outDir).replaceAll(sep, '/');
    const folder = path.startsWith('../..') || isAbsolute(path) ? outDir : path.startsWith('../') ? path : `./${path}`;
    const parts = [
      count(wrapped.procedures, 'procedure'),
      ...(wrapped.types > 0 ? [count(wrapped.types, 'type')] : []),
      ...(wrapped.variables > 0 ? [count(wrapped.variables, 'variable')] : []),
      ...(programs.length > 0 ? [count(programs.length, 'program')] : []),
    ];
    const left = diagnostics.filter(({ code }) => code === 'not-wrapped').length;
    const what = `${parts.join(', ')}${left > 0 ? `; ${left} not wrapped, as listed above` : ''}`;
    const done = upToDate ? `${folder} is up to date` : `${compiled ? 'Built' : 'Wrote the sources of'} ${folder}`;
    this.say(`${done}: ${what}.`);
    if (!compiled) {
      this.say("  'npm run install' in that folder compiles it, as does fbind with -c.");
      return;
    }
    const [program] = programs;
    if (sampleExports.length > 0 || !program) this.say(`  ${importLine(sampleExports, name, `${folder}/index.js`)}`);
    if (program) this.say(`  node ${folder}/${commandPath(program)}`);
  }
}
