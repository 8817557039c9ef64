// Turns what compilers and linkers print into diagnostics about the user's own files.
import { type Diagnostic, FbindError } from '../../diagnostics.js';
import { didYouMean } from '../../suggest.js';
import type { Procedure } from '../../tree/nodes.js';
import { walk } from '../../tree/visitor.js';
import type { Workspace } from '../compile/workspace.js';
import { errorsOf } from '../tools/messages.js';

const MISSING_MODULE = /(?:Cannot open module file|Module file|module file for module) '([\w@]+)(?:\.s?mod)?'/i;
const MISSING_SYMBOL = /undefined (?:reference to [`']([^'\n]+)'|symbol: (\S+))/g;
const REPEATED_SYMBOL = /(?:multiple definition of [`']([^'\n]+)'|duplicate symbol: (\S+))/g;
const MISSING_LIBRARY = /(?:cannot find|unable to find library|library not found for) -l([^\s:]+)/g;
const MOST_REPORTED = 20;

/** What to add for names that well-known libraries define. */
const LIBRARY_HINTS: [RegExp, string][] = [
  [/^mpi(_|$)/, 'build with --f90exec=mpif90'],
  [/^_gfortran_caf_/, 'build with --f90exec=caf, from OpenCoarrays'],
  [/^(omp_|gomp_)/, 'add --openmp'],
  [/^d?fftw/, 'add -lfftw3'],
  [/^(nf(90)?_|netcdf$)/, 'add --dep netcdf-fortran'],
  [
    /^(lsame|ilaenv|i[sdcz]amax|[sdcz](dot[cu]?|axpy|copy|scal|swap|nrm2|asum|rot[gm]?))$/,
    'if it is from BLAS or LAPACK, add -llapack -lblas',
  ],
  [
    /^[sdcz](ge|gb|gg|gt|sy|sp|sb|st|he|hp|po|pb|pt|tr|tp|or|un|la)[a-z0-9]{1,3}$/,
    'if it is from BLAS or LAPACK, add -llapack -lblas',
  ],
];

function libraryHint(name: string): string | undefined {
  return LIBRARY_HINTS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1];
}

export function lacksModule(output: string): boolean {
  return MISSING_MODULE.test(output);
}

function missingModule(module: string, { origins, recipe }: Workspace): Diagnostic {
  const uses = [...origins.values()].flatMap((unit) => unit.uses);
  const known = recipe.steps.flatMap(({ provides }) => provides);
  const near = didYouMean(module, [...known, 'iso_c_binding', 'iso_fortran_env', 'fbind_js']);
  const otherwise = `add the file that has it, or -I with the folder of ${module}.mod`;
  return {
    severity: 'error',
    message: `no source defines the module '${module}'`,
    location: uses.find(({ name }) => name === module)?.location,
    hint: libraryHint(module) ?? (near ? `${near} If not, ${otherwise}` : otherwise),
  };
}

export function compileFailure(output: string, workspace: Workspace): FbindError {
  const errors = errorsOf('the compiler', output).map((error) => {
    const module = MISSING_MODULE.exec(error.message)?.[1]?.toLowerCase();
    const isProvided = workspace.recipe.steps.some(({ provides }) => provides.includes(module ?? ''));
    if (module && !isProvided) return missingModule(module, workspace);
    if (!/(^|[\\/])native[\\/][^\\/]+$/.test(error.location?.file ?? '')) return error;
    const hint = 'this is in generated code: check any C in the signature file, or leave the procedure out with --skip';
    return { ...error, hint };
  });
  return new FbindError(errors.slice(0, MOST_REPORTED));
}

/** The name in Fortran of a symbol from gfortran or flang. */
function fortranName(symbol: string): string {
  return (/^__\w+?_MOD_(\w+)$/.exec(symbol) ?? /^_QM\w+?[PE](\w+)$/.exec(symbol))?.[1] ?? symbol.replace(/_$/, '');
}

/** What a procedure's wrapper calls, which a signature may give as `fortranname NAME` or `F_FUNC(name,NAME)`. */
function calledName({ bindName, declaredName, rules }: Procedure): string {
  const given = /^(?:F_\w+\s*\(\s*)?(\w+)/.exec(rules.fortranName ?? '')?.[1];
  return bindName ?? (rules.c ? (given ?? declaredName) : (given ?? declaredName).toLowerCase());
}

function names(output: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(output.matchAll(pattern), ([, first, second]) => first ?? second ?? ''))];
}

export function linkFailure(output: string, { origins, tree, settings }: Workspace): FbindError {
  const units = [...origins.values()];
  const declarations = new Map<string, Procedure>();
  for (const node of walk(tree)) if (node.node === 'Procedure') declarations.set(calledName(node), node);
  const skippable: string[] = [];
  const missing = names(output, MISSING_SYMBOL).map((symbol): Diagnostic => {
    const name = declarations.has(symbol) ? symbol : fortranName(symbol);
    const [call] = units.flatMap(({ references }) => references.get(name) ?? references.get(symbol) ?? []);
    const near = didYouMean(name, settings.prebuilt ? [] : units.flatMap(({ defines }) => defines));
    const wrapper = call ? undefined : declarations.get(name);
    if (wrapper) skippable.push(wrapper.name);
    const otherwise = `add the source or the library (-l) that has it${wrapper ? `, or use --skip ${wrapper.name}` : ''}`;
    const location = call ?? wrapper?.location;
    return {
      severity: 'error',
      message: `nothing defines '${name}'`,
      location,
      hint: libraryHint(name) ?? near ?? otherwise,
    };
  });
  const repeated = names(output, REPEATED_SYMBOL).map((symbol): Diagnostic => {
    const name = fortranName(symbol);
    const hint = 'name only one of the files that define it, or add --prebuilt if the source is already compiled';
    return {
      severity: 'error',
      message: `'${name}' is defined twice`,
      location: declarations.get(name)?.location,
      hint,
    };
  });
  const libraries = names(output, MISSING_LIBRARY).map((name): Diagnostic => {
    const hint = 'install its development package, or name its folder with -L';
    return { severity: 'error', message: `cannot find the library '${name}'`, hint };
  });
  const errors = [...libraries, ...repeated, ...missing];
  if (errors.length > MOST_REPORTED) {
    const rest = errors.splice(MOST_REPORTED).map(({ message }) => /'(.*)'/.exec(message)?.[1]);
    errors.push({ severity: 'error', message: `and likewise: ${rest.join(', ')}` });
  }
  if (skippable.length > 1) {
    const hint = `to build the rest, add --skip ${skippable.join(',')}`;
    errors.push({ severity: 'error', message: `${skippable.length} wrapped procedures have no code`, hint });
  }
  if (errors.length > 0) return new FbindError(errors);
  const hint = /recompile with -fPIC/.test(output) ? 'objects and archives must be compiled with -fPIC' : undefined;
  return new FbindError([{ severity: 'error', message: `the link failed:\n${output.trim()}`, hint }]);
}

/** For a back end that prints both in one stream. */
export function buildFailure(output: string, workspace: Workspace): FbindError {
  const isLink = /\b(ld|collect2)(\.\w+)?: /.test(output);
  return (isLink ? linkFailure : compileFailure)(output, workspace);
}
