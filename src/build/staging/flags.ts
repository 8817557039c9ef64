import { dirname, resolve } from 'node:path';
import { type Settings, words } from '../../options/settings.js';
import { CXX_FILE, SHARED_LIBRARY } from '../../options/sources.js';
import { abortRoutine, inAnyOrder, linkSharedLibrary, searchAtLoad } from '../targets/linking.js';
import type { Dialect } from '../tools/dialects.js';
import { mainProgramMacros, RUNTIME_ONLY_FLAG } from './main-program.js';
import { isUnused } from './unused-flags.js';

/** Staged files are already preprocessed, their extension gives their form, and messages about them are parsed. */
const SOURCE_FLAG = /^-(cpp|nocpp|f(fixed|free)-form|fdiagnostics-.*)$/;
/** Flags about style, checking and speed, which are meant for the user's own code. */
const OWN_CODE_FLAG = new RegExp(
  `^-(${[
    'O.*|W.*|w|std=.*|pedantic.*',
    'f(fixed|free)-line-length.*|fd-lines-as-.*|fbackslash|fmax-identifier-length.*',
    'f(no-)?(check|bounds-check|implicit-none|module-private|automatic|recursive|realloc-lhs|range-check).*',
    'finit-.*|fmax-stack-var-size.*|fstack-arrays|ffast-math|ffinite-math-only|funroll.*|fvisibility.*',
  ].join('|')})$`,
);
/** Flags that every object of a program must share, and its link too. */
const WHOLE_PROGRAM_FLAG = /^-(f(no-)?sanitize.*|-param=asan-.*|fno-omit-frame-pointer|g\d?|m32|m64)$/;
/** These change even a kind that is written as a number, and the shims are written in the kinds that result. */
const PROMOTION_FLAG = /^-f(integer-4-integer|real-\d+-real)-\d+$/;
const LINK_FLAG = /^-(fopenmp.*|fopenacc|flto.*|fprofile-.*|-coverage|pg|pthread|static-lib.*|l.+|Wl,.*)$/;

const GENERATED_C_FLAGS = ['-fPIC', '-fvisibility=hidden', '-pthread', '-std=gnu11'];

const isMacroFlag = (flag: string): boolean => /^-[DU]/.test(flag);

/** The flags, other than macros, that only this file has. */
export function ownFlags({ fileFlags }: Settings, file: string): string[] {
  return fileFlags[file]?.filter((flag) => !isMacroFlag(flag)) ?? [];
}

export function withoutSourceFlags(flags: string[]): string[] {
  return flags.filter((flag) => !SOURCE_FLAG.test(flag) && !RUNTIME_ONLY_FLAG.test(flag) && !isUnused(flag));
}

/** Those of the user's flags that code which calls theirs must share, such as `-fdefault-real-8`. */
export function abiFlags(flags: string[]): string[] {
  return withoutSourceFlags(flags).filter((flag) => !OWN_CODE_FLAG.test(flag));
}

/** With `file`, its package's own macros come first, so that the user's override them. */
export function macroFlags({ defines, undefines, fileFlags }: Settings, file = ''): string[] {
  const own = fileFlags[file]?.filter(isMacroFlag) ?? [];
  return [...own, ...defines.map((macro) => `-D${macro}`), ...undefines.map((macro) => `-U${macro}`)];
}

export function optimisationFlags({ opt, arch, noopt, noarch, debug, check }: Settings): string[] {
  const level = noopt ? ['-O0'] : opt === undefined ? ['-O3'] : words(opt);
  return [...level, ...(noopt || noarch ? [] : words(arch)), ...(debug || check ? ['-g'] : [])];
}

export function userFortranFlags(
  settings: Settings,
  dialect: Dialect,
  form: 'fixed' | 'free',
  own: string[],
): string[] {
  return [
    ...dialect.speed,
    ...optimisationFlags(settings),
    ...dialect.common,
    ...dialect.sections,
    ...dialect.tolerant[form],
    ...(settings.check ? dialect.checks : []),
    ...withoutSourceFlags(own),
    ...(own.some((flag) => /^-fcheck=.*all/.test(flag)) ? dialect.afterAllChecks : []),
  ];
}

export function shimFortranFlags(settings: Settings, dialect: Dialect, own: string[]): string[] {
  const debug = settings.debug ? ['-g'] : [];
  const shared = abiFlags([...optimisationFlags(settings), ...own]).filter(
    (flag) => flag !== '-g' && !PROMOTION_FLAG.test(flag),
  );
  return [
    settings.noopt ? '-O0' : '-O1',
    ...debug,
    ...dialect.common,
    ...dialect.recursive,
    ...dialect.shim,
    ...shared,
  ];
}

export function runtimeFortranFlags({ flags }: Settings, dialect: Dialect): string[] {
  const shared = flags.free.filter((flag) => WHOLE_PROGRAM_FLAG.test(flag));
  return ['-O1', ...dialect.common, ...dialect.recursive, ...shared];
}

function mainProgramFlags({ flags, check, opt }: Settings, { vendor, checks }: Dialect): string[] {
  const given = [...words(opt), ...(check ? checks : []), ...flags.fixed, ...flags.free];
  return vendor === 'gfortran' ? mainProgramMacros(given) : [];
}

function generatedCFlags({ debug, flags }: Settings): string[] {
  return [...GENERATED_C_FLAGS, ...(debug ? ['-g'] : []), ...flags.c];
}

/** `-O2` makes calls no faster, and a machine's first build a quarter slower. */
export function runtimeCFlags(settings: Settings, dialect: Dialect): string[] {
  return ['-O1', '-foptimize-sibling-calls', ...generatedCFlags(settings), ...mainProgramFlags(settings, dialect)];
}

export function shimCFlags(settings: Settings): string[] {
  return [settings.noopt ? '-O0' : '-O1', ...generatedCFlags(settings), ...macroFlags(settings)];
}

export function userCFlags(settings: Settings, file: string): string[] {
  const { noopt, debug, openmp, flags } = settings;
  const switches = [...(debug ? ['-g'] : []), ...(openmp ? ['-fopenmp'] : [])];
  const own = [...macroFlags(settings, file), ...(CXX_FILE.test(file) ? flags.cxx : flags.c)];
  return [noopt ? '-O0' : '-O3', '-fPIC', '-pthread', '-ffunction-sections', ...switches, ...own];
}

/** The user's objects and libraries, with the paths that find them again at load time. */
export function libraryArguments({ linked, libraries, libraryDirs, flags, target }: Settings): string[] {
  const files = linked.map((file) => resolve(file));
  const folders = libraryDirs.map((folder) => resolve(folder));
  const loadFolders = new Set([...folders, ...files.filter((file) => SHARED_LIBRARY.test(file)).map(dirname)]);
  return [
    ...folders.map((folder) => `-L${folder}`),
    ...[...loadFolders].flatMap(searchAtLoad),
    ...inAnyOrder(
      [
        ...files.flatMap((file) => (SHARED_LIBRARY.test(file) ? linkSharedLibrary(file, target.system) : file)),
        ...libraries.map((name) => `-l${name}`),
      ],
      target.system,
    ),
    ...flags.link,
  ];
}

/** All that follows the objects when the addon is linked. */
export function linkArguments(settings: Settings, dialect: Dialect): string[] {
  const { fixed, free, c } = settings.flags;
  const compiled = [...words(settings.opt), ...fixed, ...free, ...c];
  const shared = compiled.filter((flag) => WHOLE_PROGRAM_FLAG.test(flag) || LINK_FLAG.test(flag));
  return [
    ...libraryArguments(settings),
    ...new Set(shared),
    ...abortRoutine(settings.abortFunc, settings.target.system),
    ...dialect.runtime,
    ...settings.target.system.libraries,
  ].filter((flag) => !isUnused(flag));
}
