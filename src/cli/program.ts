import { createRequire } from 'node:module';
import type * as commander from 'commander';
import { fbindVersion } from '../build/stamps.js';
import { words } from '../options/settings.js';
import { type Kind, OPTIONS } from '../options/table.js';
import type { Options } from '../options/types.js';
import { normalise } from './arguments.js';
import type { Streams } from './reporter.js';

// `import` would have Node scan it for its exports first.
const { Command, InvalidArgumentError, Option } = createRequire(import.meta.url)('commander') as typeof commander;

/** The flags that choose what the command does, rather than how. */
export interface Actions {
  watch?: boolean;
  dumpTree?: boolean;
  dumpAfter?: string;
  dumpModel?: boolean;
  helpLink?: boolean;
  helpFcompiler?: boolean;
  printIncludeDir?: boolean;
}

const EXAMPLES = `
Examples:
  fbind -m mod src.f90              wrap and build the package ./mod/
  fbind -m nf path/to/src/          every source below a folder
  fbind path/to/fpm.toml            an fpm project
  fbind -m mod -h sig.pyf src.f90   write a signature file to edit
  fbind -c sig.pyf src.f90          build from it
  fbind init                        make this folder a project that is ready to publish
  fbind doctor                      check the compilers and tools
  fbind toolchain TARGET            install a private compiler for a target
  fbind workflow -m mod src.f90     have GitHub build it for every platform
  fbind types src.f90               let editors type a direct import of the file

Exit status: 0 done, 1 the input or the build failed, 2 wrong usage.`;

const asList = (previous: unknown): string[] => (Array.isArray(previous) ? previous : []);
const append = (value: string, previous: unknown): string[] => [...asList(previous), value];
const appendNames = (value: string, previous: unknown): string[] => [
  ...asList(previous),
  ...value.split(/[\s,]+/).filter(Boolean),
];

const PARSERS: Partial<Record<Kind, (value: string, previous: unknown) => unknown>> = {
  list: append,
  paths: append,
  names: appendNames,
  'name or names': appendNames,
  'names or switch': (value, previous) => value === '' || previous === true || appendNames(value, previous),
  flags: (value, previous) => [...asList(previous), ...words(value)],
  count(value) {
    if (!/^[1-9]\d{0,8}$/.test(value)) throw new InvalidArgumentError('It must be a whole number above 0.');
    return Number(value);
  },
  object(value) {
    try {
      return JSON.parse(value);
    } catch {
      throw new InvalidArgumentError('It must be JSON.');
    }
  },
};

/** Adds a flag for each option, and gives the option that each of commander's attributes stands for. */
function addOptions(program: commander.Command): Map<string, keyof Options> {
  const keys = new Map<string, keyof Options>();
  for (const [key, { kind, flag, help, choices, group, unneeded }] of OPTIONS) {
    if (flag === undefined) continue;
    const option = new Option(flag.replace('[no-]', ''), help).helpGroup(`${group}:`).hideHelp(unneeded);
    const parser = PARSERS[kind];
    if (parser) option.argParser(parser);
    if (choices) option.choices(choices);
    program.addOption(option);
    if (flag.includes('[no-]')) {
      const negation = new Option(`--no-${option.name()}`, 'the opposite').helpGroup(`${group}:`);
      program.addOption(negation.hideHelp(unneeded || key.endsWith('Doc')));
    }
    keys.set(option.attributeName(), key);
  }
  return keys;
}

/** Throws commander's error, having printed, on wrong usage, `--help` and `--version`. */
export function parseCommandLine(
  args: string[],
  { stdout, stderr }: Streams,
  cwd: string,
): { operands: string[]; options: Options; actions: Actions } {
  const program = new Command('fbind')
    .description('Turns Fortran into a typed Node.js package.')
    .argument('[sources...]', 'Fortran, .pyf, .c, .o, .a and .so files, folders and fpm.toml, in any order')
    .exitOverride()
    .showHelpAfterError("Run 'fbind --help' for the options.")
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: (text, write) => write(`fbind: ${text}`),
    })
    .addHelpText('after', EXAMPLES);
  const keys = addOptions(program);
  program
    .optionsGroup('Other actions:')
    .option('-w, --watch', 'build again whenever an input changes')
    .option('--dump-tree', 'print what fbind understood of the sources')
    .option('--dump-after <pass>', 'print the tree with its bodies as that pass leaves it; also --dump-tree=PASS')
    .option('--dump-model', 'print how each procedure would be called: its parameters, frame and steps')
    .option('--help-link', 'list the packages that --dep can name, or show the flags of those named')
    .option('--help-fcompiler', 'list the Fortran compilers on this machine')
    .option('--print-include-dir', 'print the folder of the Node-API headers')
    .version(fbindVersion(), '-v, --version', "print fbind's version")
    .helpOption('--help', 'print this');

  const valued = new Set(
    program.options.filter(({ required }) => required).flatMap(({ short, long }) => [short, long]),
  );
  program.parse(
    normalise(args, (flag) => valued.has(flag), cwd),
    { from: 'user' },
  );
  const values = Object.entries(program.opts());
  const options = Object.fromEntries(
    values.flatMap(([name, value]) => (keys.has(name) ? [[keys.get(name), value]] : [])),
  );
  return { operands: program.args, options, actions: program.opts<Actions>() };
}
