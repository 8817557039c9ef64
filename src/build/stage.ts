import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { CompilationUnit } from '../analyse.js';
import type { Settings } from '../options/settings.js';
import { CXX_FILE, FIXED_FORM_FILE, SIGNATURE_FILE } from '../options/sources.js';
import type { NativeFile } from '../print/files.js';
import { addFlagSet, type PackageFile, type Recipe, type Step } from './recipe.js';
import { stageC } from './staging/c-sources.js';
import { carriedFiles } from './staging/carried.js';
import { chosenCoarrayFlag } from './staging/coarrays.js';
import * as flagsFor from './staging/flags.js';
import { orderByUse, providersOf } from './staging/order.js';
import type { Dialect } from './tools/dialects.js';
import type { Toolchain } from './tools/toolchain.js';

export interface Staging {
  /** All that the compilers read. */
  files: PackageFile[];
  recipe: Recipe;
  /** The user's file behind each step that has one. */
  origins: Map<Step, CompilationUnit>;
  /** Headers and compiled modules that the build depends on. */
  inputs: string[];
}

export interface StagingRequest {
  name: string;
  fingerprint: string;
  settings: Settings;
  toolchain: Toolchain;
  dialect: Dialect;
  units: CompilationUnit[];
  native: NativeFile[];
}

/** Names for the copies that are safe in any build tool and unique on any file system. */
function stagedNames(): (unit: CompilationUnit) => string {
  const taken = new Set<string>();
  return ({ file, language }) => {
    const stem = basename(file)
      .replace(/(\.[^.]+)(\.src)?$/i, '')
      .replace(/^-|[^\w-]+/g, '_');
    let unique = stem;
    for (let count = 2; taken.has(unique.toLowerCase()); count++) unique = `${stem}_${count}`;
    taken.add(unique.toLowerCase());
    return `fortran/${unique}.${language === 'fixed' ? 'f' : 'f90'}`;
  };
}

/** Which of the user's two sets of flags a file gets, which goes by its name even where a flag changes its form. */
function flagClass({ file }: CompilationUnit): 'fixed' | 'free' {
  return FIXED_FORM_FILE.test(file) ? 'fixed' : 'free';
}

/** With `--prebuilt`: the files whose modules the shims need, and that no folder has compiled. */
function unitsForModules(
  units: CompilationUnit[],
  needed: string[],
  isCompiled: (module: string) => boolean,
): CompilationUnit[] {
  const providers = providersOf(units);
  const chosen = new Set<CompilationUnit>();
  const modules = new Set(needed);
  for (const module of modules) {
    const unit = providers.get(module);
    if (!unit || isCompiled(module)) continue;
    chosen.add(unit);
    for (const { name } of unit.uses) modules.add(name);
  }
  return units.filter((unit) => chosen.has(unit));
}

/** Lays out the sources of a package and decides how each is compiled. */
export function stage({ name, fingerprint, settings, toolchain, dialect, units, native }: StagingRequest): Staging {
  const includeDirs = settings.includeDirs.map((folder) => resolve(folder));
  const moduleDirs = [...new Set([...includeDirs, resolve('.'), ...units.map(({ file }) => resolve(dirname(file)))])];
  const findModule = (module: string, folders = moduleDirs): string | undefined =>
    folders.map((folder) => join(folder, `${module}.mod`)).find((file) => existsSync(file));

  const allFortran = units.filter(({ language }) => language !== 'c');
  const shimUses = native.flatMap(({ uses }) => uses);
  const fortran = settings.prebuilt
    ? unitsForModules(allFortran, shimUses, (module) => findModule(module, includeDirs) !== undefined)
    : allFortran;
  const provided = providersOf<{ provides: string[] }>([...fortran, ...native]);
  const used = new Set([...shimUses, ...fortran.flatMap(({ uses }) => uses.map((use) => use.name))]);
  const outside = [...used].filter((module) => !provided.has(module));
  const compiledModules = outside.flatMap((module) => findModule(module) ?? []);
  // Includes are already in place, so a package names a folder of this machine only when it needs modules from it.
  const fortranDirs = outside.length > 0 ? [...includeDirs, ...compiledModules.map((file) => dirname(file))] : [];

  const cUnits = units.filter(({ language }) => language === 'c');
  const signatureDirs = settings.files.filter((file) => SIGNATURE_FILE.test(file)).map((file) => dirname(file));
  const userCode = native.filter((file) => file.language === 'c' && !file.runtime);
  const hasUserC = cUnits.length > 0 || !!settings.headers?.length || native.some((file) => file.hasUserCode);
  const shimTexts = hasUserC ? userCode.map(({ content }) => content) : [];
  const c = stageC(cUnits, shimTexts, includeDirs, [...signatureDirs, '.']);
  const cDirs = hasUserC ? [...c.includeDirs, ...includeDirs] : [];

  const choosesCoarrays = chosenCoarrayFlag(settings, toolchain);
  const needsCoarrays = allFortran.some((unit) => unit.hasCoarrays);
  const coarrays = choosesCoarrays ? [choosesCoarrays] : needsCoarrays ? dialect.coarrays : [];

  const flags: Recipe['flags'] = {};
  const flagSet = (key: string, words: string[], folders: string[] = []): string =>
    addFlagSet(flags, key, { words, includeDirs: [...new Set(folders)] });

  const files: PackageFile[] = [...native, ...c.files];
  const origins = new Map<Step, CompilationUnit>();
  const nameOf = stagedNames();
  for (const unit of fortran) {
    const source = nameOf(unit);
    const form = unit.language === 'fixed' ? 'fixed' : 'free';
    const own = flagClass(unit);
    const extra = [...coarrays, ...(unit.needsRecursion ? dialect.recursive : [])];
    const key = [`${form} form`, own !== form && `${own} name`, unit.needsRecursion && 'recursive'];
    const given = [...flagsFor.ownFlags(settings, unit.file), ...settings.flags[own]];
    const words = [...flagsFor.userFortranFlags(settings, dialect, form, given), ...extra];
    const step: Step = {
      source,
      compiler: own,
      flags: flagSet(key.filter(Boolean).join(', '), words, fortranDirs),
      provides: unit.provides,
      uses: [...new Set(unit.uses.map((use) => use.name))],
      ...(settings.prebuilt && { modulesOnly: true }),
    };
    files.push({ path: source, content: unit.content });
    origins.set(step, unit);
  }
  cUnits.forEach((unit, i) => {
    const key = flagSet(CXX_FILE.test(unit.file) ? 'C++' : 'C', flagsFor.userCFlags(settings, unit.file), cDirs);
    origins.set({ source: c.sources[i] ?? '', compiler: 'c', flags: key, provides: [], uses: [] }, unit);
  });

  const shimClass = allFortran.length > 0 && allFortran.every((unit) => flagClass(unit) === 'fixed') ? 'fixed' : 'free';
  const nativeFlags = ({ language, runtime }: NativeFile): string => {
    if (language === 'c') {
      if (runtime) return flagSet('C runtime', flagsFor.runtimeCFlags(settings, dialect));
      return flagSet('C shim', flagsFor.shimCFlags(settings), cDirs);
    }
    if (runtime) return flagSet('Fortran runtime', [...flagsFor.runtimeFortranFlags(settings, dialect), ...coarrays]);
    const words = flagsFor.shimFortranFlags(settings, dialect, settings.flags[shimClass]);
    return flagSet('Fortran shim', [...words, ...coarrays], fortranDirs);
  };
  const nativeSteps = native
    .filter(({ language }) => language !== 'other')
    .map((file): Step => {
      const { path: source, provides, uses, runtime } = file;
      const compiler = file.language === 'c' ? 'c' : 'free';
      return { source, compiler, flags: nativeFlags(file), provides, uses, ...(runtime && { runtime }) };
    });

  // The user's C comes last, so that a routine which JavaScript replaces is found in the shims first.
  const [userC, userFortran] = [true, false].map((isC) =>
    [...origins.keys()].filter(({ compiler }) => (compiler === 'c') === isC),
  );
  const steps = orderByUse(
    [userFortran, nativeSteps, userC].flatMap((list) => list ?? []),
    (step, module) => origins.get(step)?.uses.find((use) => use.name === module)?.location,
  );
  const compilers = { free: toolchain.free.command, fixed: toolchain.fixed.command, c: toolchain.c.command };
  const hasCxx = cUnits.some(({ file }) => CXX_FILE.test(file));
  const link = [...flagsFor.linkArguments(settings, dialect), ...(hasCxx ? [settings.target.system.cxxLibrary] : [])];
  return {
    files,
    recipe: { name, fingerprint, compilers, flags, steps, link, carried: carriedFiles(settings, compiledModules) },
    origins,
    inputs: [...c.headers, ...compiledModules],
  };
}
