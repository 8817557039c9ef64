// Turns what compilers and linkers print into diagnostics about the user's own files.
import { type Diagnostic, FbindError, type Location } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import type { Procedure } from '../../tree/nodes.js';
import { walk } from '../../tree/visitor.js';
import type { Workspace } from '../compile/workspace.js';
import { toolchainFolder } from '../targets/private.js';
import { isHost } from '../targets/targets.js';
import { errorsOf } from '../tools/messages.js';
import { installCommand } from '../tools/platform.js';
import { LinkFailure } from './errors.js';
import { knownLibrary } from './known-libraries.js';

const MISSING_MODULE = /(?:Cannot open module file|Module file|module file for module) '([\w@]+)(?:\.s?mod)?'/i;
/** As GNU's linker says it, and then LLVM's or Apple's. */
const MISSING_SYMBOL =
  /undefined reference to [`']([^'\n]+)'|(?:undefined symbol: |^ +"?_(?=\w+"?, referenced from))([^\s",]+)/gm;
const REPEATED_SYMBOL = /(?:multiple definition of [`']([^'\n]+)'|duplicate symbol(?:: | '?_)([^\s']+))/g;
const MISSING_LIBRARY =
  /(?:cannot find|unable to find library|library not found for) -l([^\s:]+)|library '(.+)' not found/g;
const ADVISED_FLAG = /(?:option|enable with|requires|use|see) '?(-f[\w=-]+)/i;
/** Of one file. */
const MOST_REPORTED = 20;

export function lacksModule(output: string): boolean {
  return MISSING_MODULE.test(output);
}

export function missingModule(
  module: string,
  location: Location | undefined,
  { recipe, settings }: Workspace,
): Diagnostic {
  const known = recipe.steps.flatMap(({ provides }) => provides);
  const near = didYouMean(module, [...known, 'iso_c_binding', 'iso_fortran_env', 'fbind_js']);
  const otherwise = `add the file that has it, or -I with the folder of ${module}.mod`;
  const library = knownLibrary(module, settings);
  return {
    severity: 'error',
    message: `no source defines the module '${module}'`,
    location,
    hint: library?.hint ?? (near ? `${near} If not, ${otherwise}` : otherwise),
    missing: module,
    ...(library && { next: { add: library.add } }),
  };
}

export function compileErrors(output: string, workspace: Workspace): Diagnostic[] {
  const errors = errorsOf('the compiler', output).map((error) => {
    const module = MISSING_MODULE.exec(error.message)?.[1]?.toLowerCase();
    const isProvided = workspace.recipe.steps.some(({ provides }) => provides.includes(module ?? ''));
    if (module && !isProvided) return missingModule(module, error.location, workspace);
    const flag = ADVISED_FLAG.exec(error.message)?.[1];
    if (flag) return { ...error, next: { add: [flag] } };
    if (!/(^|[\\/])native[\\/][^\\/]+$/.test(error.location?.file ?? '')) return error;
    const hint = 'this is in generated code: check any C in the signature file, or leave the procedure out with --skip';
    return { ...error, hint };
  });
  return errors.slice(0, MOST_REPORTED);
}

/** The name in Fortran of a symbol from gfortran or flang. */
export function fortranName(symbol: string): string {
  return (/^__\w+?_MOD_(\w+)$/.exec(symbol) ?? /^_QM\w+?[PE](\w+)$/.exec(symbol))?.[1] ?? symbol.replace(/_$/, '');
}

export function quotedList(symbols: Iterable<string>): string {
  const names = [...symbols].map((symbol) => `'${fortranName(symbol)}'`);
  return names.length > 4 ? `${names.slice(0, 3).join(', ')} and ${names.length - 3} more` : names.join(', ');
}

/** What a procedure's wrapper calls, which a signature may give as `fortranname NAME` or `F_FUNC(name,NAME)`. */
export function calledName({ bindName, declaredName, rules }: Procedure): string {
  const given = /^(?:F_\w+\s*\(\s*)?(\w+)/.exec(rules.fortranName ?? '')?.[1];
  return bindName ?? (rules.c ? (given ?? declaredName) : (given ?? declaredName).toLowerCase());
}

function declarationsOf({ tree }: Workspace): Map<string, Procedure> {
  const declarations = new Map<string, Procedure>();
  for (const node of walk(tree)) if (node.node === 'Procedure') declarations.set(calledName(node), node);
  return declarations;
}

/** An error for each symbol, at the first call of it or else at its declaration. */
export function missingSymbols(symbols: string[], workspace: Workspace): Diagnostic[] {
  const { origins, settings } = workspace;
  const units = [...origins.values()];
  const declarations = declarationsOf(workspace);
  const defined = settings.prebuilt ? [] : units.flatMap(({ defines }) => defines);
  return symbols.map((symbol) => {
    const name = declarations.has(symbol) ? symbol : fortranName(symbol);
    const [call] = units.flatMap(({ references }) => references.get(name) ?? references.get(symbol) ?? []);
    const wrapper = call ? undefined : declarations.get(name);
    const library = knownLibrary(name, settings);
    const near = didYouMean(name, defined);
    const way = wrapper
      ? `leave it out with --skip ${wrapper.name}`
      : `supply it from JavaScript with --callback ${name}`;
    const otherwise = `add the source or the library (-l) that has it${call || wrapper ? `, or ${way}` : ''}`;
    return {
      severity: 'error',
      message: `nothing defines '${name}'`,
      location: call ?? wrapper?.location,
      hint: library?.hint ?? (near ? `${near} If not, ${otherwise}` : otherwise),
      missing: name,
      next: { add: library?.add ?? (wrapper ? ['--skip', wrapper.name] : ['--allow-missing']) },
    };
  });
}

export function repeatedSymbols(symbols: string[], workspace: Workspace): Diagnostic[] {
  const declarations = declarationsOf(workspace);
  const hint = 'name only one of the files that define it, or add --prebuilt if the source is already compiled';
  return symbols.map(fortranName).map((name) => ({
    severity: 'error',
    message: `'${name}' is defined twice`,
    location: declarations.get(name)?.location,
    hint,
    ...(workspace.settings.linked.length > 0 && { next: { add: ['--prebuilt'] } }),
  }));
}

function names(output: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(output.matchAll(pattern), ([, first, second]) => first ?? second ?? ''))];
}

function seesSystemLibraries({ settings: { target }, toolchain }: Workspace): boolean {
  return isHost(target) && !toolchain.free.path?.startsWith(toolchainFolder(target));
}

export function linkFailure(output: string, workspace: Workspace): FbindError {
  const libraries = names(output, MISSING_LIBRARY).map((name): Diagnostic => {
    const message = `cannot find the library '${name}'`;
    if (!seesSystemLibraries(workspace)) {
      const hint = `the compiler for ${workspace.settings.target.name} does not take this machine's libraries: give the library's sources, or with -L a copy built for that target`;
      return { severity: 'error', message, hint };
    }
    const hint = 'install its development package, or name its folder with -L';
    const first = installCommand(`-l${name}`);
    const next = first ? { first } : { remove: [`-l${name}`] };
    return { severity: 'error', message, hint, next };
  });
  if (libraries.length > 0) return new FbindError(libraries);

  const [missing, repeated] = [names(output, MISSING_SYMBOL), names(output, REPEATED_SYMBOL)];
  const errors = [...repeatedSymbols(repeated, workspace), ...missingSymbols(missing, workspace)];
  if (errors.length > 0) return new LinkFailure(errors, workspace, { missing, repeated });

  const error: Diagnostic = {
    severity: 'error',
    message: `the link failed:\n${output.trim().split('\n').slice(0, 12).join('\n')}`,
  };
  if (/recompile with -fPIC/.test(output)) error.hint = 'objects and archives must be compiled with -fPIC';
  else if (/relocation truncated to fit/.test(output)) {
    error.hint = 'static data of more than 2 GiB needs -mcmodel=medium';
    error.next = { add: ['--fflags=-mcmodel=medium'] };
  }
  return new FbindError([error]);
}

/** For a back end that prints both in one stream, and keeps its objects to itself. */
export function buildFailure(output: string, workspace: Workspace): FbindError {
  const isLink = /\b(ld|collect2)(\.\w+)?: /.test(output);
  return new FbindError(isLink ? linkFailure(output, workspace).diagnostics : compileErrors(output, workspace));
}
