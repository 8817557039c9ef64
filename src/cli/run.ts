import { existsSync } from 'node:fs';
import { basename, relative, resolve } from 'node:path';
import { buildPackage } from '../api/build.js';
import { chosenTargets } from '../build/targets/targets.js';
import { FbindError } from '../diagnostics.js';
import { findConfig, withConfig } from '../options/config.js';
import { SIGNATURE_FILE } from '../options/sources.js';
import type { Options, Progress } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import { preloadGrammar } from '../syntax/grammar.js';
import { commandLine, nextSteps } from './next-command.js';
import type { Actions } from './program.js';
import { Reporter, type Streams } from './reporter.js';

export interface RunOptions extends Partial<Streams> {
  /** The folder that the command is run in. */
  cwd?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

interface Invocation {
  args: string[];
  operands: string[];
  options: Options;
  actions: Actions;
  streams: Streams;
  reporter: Reporter;
  cwd: string;
}

const EXIT = { done: 0, failed: 1, usage: 2, interrupted: 130 };

async function watchForever({ reporter, cwd }: Invocation, options: Options): Promise<void> {
  const { watch } = await import('../api/watch.js');
  for await (const outcome of watch(options)) {
    if (outcome instanceof FbindError) reporter.diagnostics(outcome.diagnostics);
    else reporter.result(outcome, cwd);
    reporter.say('Watching for changes; Ctrl+C stops.');
  }
}

async function writeSignature({ streams, reporter }: Invocation, options: Options, file: string): Promise<void> {
  preloadGrammar();
  const { text, diagnostics } = await (await import('../api/parse.js')).signature(options);
  reporter.diagnostics(diagnostics);
  if (file === 'stdout') streams.stdout.write(text);
  else reporter.say(`Wrote ${file}. Edit it, then give it to 'fbind -c' with the sources.`);
}

async function writeTypes({ reporter, options, cwd }: Invocation, files: string[]): Promise<void> {
  if (files.length === 0) failUsage("'fbind types' needs the Fortran files that your program imports");
  const { writeDeclarations } = await import('../api/imports.js');
  for (const file of files) reporter.say(`Wrote ${relative(cwd, await writeDeclarations(file, options))}`);
}

async function installToolchains({ reporter, options }: Invocation, names: string[]): Promise<void> {
  if (names.length === 0) failUsage("'fbind toolchain' needs a target", "'fbind doctor' lists them");
  const { installToolchain } = await import('../build/targets/install.js');
  for (const target of chosenTargets({ target: names })) {
    const folder = await installToolchain(target, (line) => reporter.say(line), options);
    reporter.say(`The toolchain for ${target.name} is in ${folder}`);
  }
}

async function initialise({ reporter, options, cwd }: Invocation, sources: string[]): Promise<void> {
  const { init } = await import('../init/init.js');
  const { built, written, left, notes, missingScripts } = await init({
    ...options,
    ...(sources.length > 0 && { sources }),
  });
  reporter.result(built, cwd);
  reporter.diagnostics(notes);
  if (left.length > 0) reporter.say(`Left as they were: ${left.join(', ')}.`);
  if (written.length > 0) reporter.say(`Wrote ${written.join(', ')}.`);
  const fields = missingScripts.map(([name, text]) => `scripts.${name}=${text}`);
  if (fields.length > 0) reporter.say(`To add the scripts: ${commandLine(['npm', 'pkg', 'set', ...fields])}`);
  if (written.includes('package.json')) reporter.say("  'npm test' builds and tests it; 'npm publish' publishes it.");
}

async function writeWorkflow({ args, reporter, options, cwd }: Invocation, sources: string[]): Promise<void> {
  const given = sources.length > 0 ? { ...options, sources } : options;
  const file = await (await import('./workflow.js')).writeWorkflow(args, given, cwd);
  reporter.say(`Wrote ${file}. It runs 'npm ci', so commit a package-lock.json that has fbind.`);
}

async function perform(invocation: Invocation, signatureFile: string | undefined): Promise<number> {
  const { operands, actions, streams, reporter, cwd } = invocation;
  const options = operands.length > 0 ? { ...invocation.options, sources: operands } : invocation.options;
  const [first = '', ...others] = operands;
  // A folder of the user's with a command's name is a source, if the package has been given a name.
  const command = options.name && existsSync(resolve(cwd, first)) ? undefined : first;
  const information = (): Promise<typeof import('./information.js')> => import('./information.js');

  if (command === 'doctor') return (await information()).printDoctor(invocation.options, streams.stdout);
  if (command === 'toolchain') await installToolchains(invocation, others);
  else if (command === 'init') await initialise(invocation, others);
  else if (command === 'workflow') await writeWorkflow(invocation, others);
  else if (command === 'types') await writeTypes(invocation, others);
  else if (actions.helpLink) await (await information()).printPackages(operands, streams.stdout);
  else if (actions.helpFcompiler) await (await information()).printCompilers(streams.stdout);
  else if (actions.printIncludeDir)
    streams.stdout.write(`${(await import('../build/tools/headers.js')).nodeApiIncludeDir()}\n`);
  else if (actions.dumpTree || actions.dumpAfter !== undefined)
    await (await information()).printTree(options, actions.dumpAfter, streams.stdout, reporter);
  else if (actions.dumpModel) await (await information()).printModel(options, streams.stdout, reporter);
  else if (signatureFile) await writeSignature(invocation, options, signatureFile);
  else if (actions.watch) await watchForever(invocation, options);
  else {
    const result = await buildPackage(options, ({ files }) => !files.every((file) => SIGNATURE_FILE.test(file)));
    reporter.result(result, cwd);
  }
  return EXIT.done;
}

/** The command line. It prints what `fbind` would, and resolves to the exit status. */
export async function run(args: string[], context: RunOptions = {}): Promise<number> {
  const { stdout = process.stdout, stderr = process.stderr, cwd = '.', signal } = context;
  const streams = { stdout, stderr };
  let reporter = new Reporter(stderr, {});
  let configured: Options = {};
  try {
    if (!Array.isArray(args)) failUsage('run() takes a list of arguments, not a line for a shell');
    const { parseCommandLine } = await import('./program.js');
    const config = findConfig(cwd);
    const parsed = parseCommandLine(args, streams, cwd);
    const options: Options = { confFile: config && basename(config), ...parsed.options, cwd, signal };
    const effective = await withConfig(options);
    reporter = new Reporter(stderr, effective);
    const given = { ...parsed.options, ...(parsed.operands.length > 0 && { sources: parsed.operands }) };
    configured = Object.fromEntries(Object.entries(effective).filter(([key]) => !(key in given)));
    options.onProgress = (progress) => {
      reporter.progress(progress);
      effective.onProgress?.(progress);
      context.onProgress?.(progress);
    };
    return await perform({ ...parsed, args, options, streams, reporter, cwd }, effective.signatureFile);
  } catch (error) {
    reporter.clearProgress();
    if (signal?.aborted) return EXIT.interrupted;
    if (error instanceof FbindError) {
      reporter.diagnostics(error.diagnostics);
      reporter.advise(nextSteps(error.diagnostics, { args: Array.isArray(args) ? args : [], cwd, configured }));
      return error.diagnostics.some(({ code }) => code === 'usage') ? EXIT.usage : EXIT.failed;
    }
    // Commander has printed what it had to say.
    if (error instanceof Error && error.name === 'CommanderError' && 'exitCode' in error) {
      return error.exitCode === 0 ? EXIT.done : EXIT.usage;
    }
    const isVerbose = args.includes('--verbose') && error instanceof Error;
    const hint = isVerbose ? undefined : 'this is a fault in fbind or in a transform; --verbose shows where';
    reporter.diagnostics([{ severity: 'error', message: String(isVerbose ? error.stack : error), hint }]);
    if (!isVerbose) reporter.advise(['Try next:', `  ${commandLine(['fbind', '--verbose', ...args])}`]);
    return EXIT.failed;
  }
}
