import { dirname, join } from 'node:path';
import { splitWords } from '../../templates/install/toolchain.mjs';
import { chosenTargets, hostTarget, type Target } from '../build/targets/targets.js';
import type { Diagnostic } from '../diagnostics.js';
import { type Asset, findAssets } from './assets.js';
import { withConfig } from './config.js';
import type { FpmProject } from './fpm/project.js';
import { classifySources, type Sources, withoutExcluded, withoutRepeats } from './sources.js';
import type { Flags, Options } from './types.js';
import { failUsage } from './validate.js';

type Lists = 'includeDirs' | 'defines' | 'undefines' | 'libraries' | 'libraryDirs' | 'dependencies';

/** The options once the config file, the environment, folders and fpm projects have been taken in. */
export interface Settings
  extends Omit<Options, Lists | 'target'>,
    Required<Pick<Options, Lists>>,
    Omit<Sources, 'manifests'> {
  /** The one that these settings are for. */
  target: Target;
  /** All that the package is built for. */
  targets: Target[];
  /** What `exclude` took out of the sources. */
  excluded: string[];
  /** The files that `assets` stands for. */
  assetFiles: Asset[];
  /** Config files and fpm manifests that were read. */
  manifests: string[];
  /** The user's own flags for each kind of file, and for the linker. */
  flags: Record<'fixed' | 'free' | 'c' | 'cxx' | 'link', string[]>;
  /** Further flags of single files, macros too. */
  fileFlags: Record<string, string[]>;
  /** What settling all this has to report. */
  notes: Diagnostic[];
}

export function words(flags: Flags | undefined): string[] {
  return typeof flags === 'string' ? splitWords(flags) : (flags ?? []);
}

export function defaultOutDir({ cwd = '.' }: Settings, name: string): string {
  return join(cwd, name);
}

/** What `--dep` calls each of fpm's metapackages that is a library. */
const METAPACKAGES: Record<string, string> = { blas: 'blas_any', hdf5: 'hdf5_any', netcdf: 'netcdf-fortran' };

function withProject(options: Options, project: FpmProject): Options {
  const { flags, metapackages } = project;
  const dependencies = metapackages.flatMap((name) => METAPACKAGES[name] ?? []);
  return {
    ...options,
    name: options.name ?? project.name,
    packageJson: { ...project.packageJson, ...options.packageJson },
    includeDirs: [...project.includeDirs, ...(options.includeDirs ?? [])],
    libraries: [...project.libraries, ...(options.libraries ?? [])],
    dependencies: [...dependencies, ...(options.dependencies ?? [])],
    fflags: [...flags.fortran, ...words(options.fflags)],
    cflags: [...flags.c, ...words(options.cflags)],
    cxxflags: [...flags.cxx, ...words(options.cxxflags)],
    ldflags: [...flags.link, ...words(options.ldflags)],
    openmp: options.openmp ?? metapackages.includes('openmp'),
    f90exec: options.f90exec ?? (metapackages.includes('mpi') ? process.env.MPIFC || 'mpif90' : undefined),
  };
}

async function readProject(manifest: string, options: Options, { system }: Target): Promise<FpmProject> {
  const { profile, features, f90exec, fcompiler } = options;
  const compiler = /flang/.test(f90exec ?? fcompiler ?? process.env.FC ?? '') ? 'flang' : 'gfortran';
  const { readFpmProject } = await import('./fpm/project.js');
  return readFpmProject(manifest, { profile, features }, { compiler, system: system.fpmName });
}

/** Moves each `-Ivalue` or `-I value` out of the flags: paths and macros matter to more than the compiler. */
function extract(flags: string[], flag: string): string[] {
  const values: string[] = [];
  for (let i = 0; i < flags.length; i++) {
    const word = flags[i] ?? '';
    if (!word.startsWith(flag)) continue;
    const taken = flags.splice(i--, word === flag ? 2 : 1);
    values.push(taken[1] ?? word.slice(flag.length));
  }
  return values.filter((value) => value !== '');
}

/** Adds compiler and linker flags, keeping their folders, macros and libraries apart. */
export function addFlags(settings: Settings, added: Partial<Settings['flags']>): void {
  const { fixed = [], free = [], c = [], cxx = [], link = [] } = structuredClone(added);
  const add = (key: Lists, flag: string, ...lists: string[][]): void => {
    settings[key] = [...new Set([...settings[key], ...lists.flatMap((flags) => extract(flags, flag))])];
  };
  add('includeDirs', '-I', fixed, free, c, cxx);
  add('defines', '-D', fixed, free);
  add('undefines', '-U', fixed, free);
  add('libraryDirs', '-L', fixed, free, link);
  // Modules go to fbind's own folder; the one that the user named is still searched.
  add('includeDirs', '-J', fixed, free);
  settings.flags.fixed.push(...fixed);
  settings.flags.free.push(...free);
  settings.flags.c.push(...c);
  settings.flags.cxx.push(...cxx);
  settings.flags.link.push(...link);
}

/** The settings for one of the targets, by default the first. */
export async function resolveSettings(given: Options, chosen?: Target): Promise<Settings> {
  let options = await withConfig(given);
  if (!options.sources?.length) failUsage('no sources were given', 'for example: fbind -m NAME source.f90');
  const targets = chosenTargets(options);
  const target = chosen ?? targets[0] ?? hostTarget();
  const f2cmap = options.sources.find((path) => /f2cmap$/.test(path));
  if (f2cmap) options.f2cmap = f2cmap;
  const { files, folders, found, standby, linked, manifests } = classifySources(
    options.sources.filter((path) => path !== f2cmap),
  );
  if (manifests.length === 0 && (options.profile ?? options.features)) {
    failUsage('--profile and --features are for fpm projects', "name the project's fpm.toml");
  }
  const projects = await Promise.all(manifests.map((manifest) => readProject(manifest, options, target)));
  options = projects.reduce(withProject, options);
  const fileFlags: Settings['fileFlags'] = Object.assign({}, ...projects.map((project) => project.files));
  const all = [...files, ...Object.keys(fileFlags)];
  const read = projects.flatMap((project) => project.manifests);
  const roots = [...folders, ...[...files, ...read].map((file) => dirname(file))];
  const left = new Set(withoutExcluded([...all, ...standby], options.exclude ?? [], [...new Set(roots)]));
  const kept = all.filter((file) => left.has(file));
  if (kept.length === 0) failUsage('there is nothing to wrap: name a Fortran or signature file too');

  const { env } = process;
  const copies = env.F2PY_REPORT_ON_ARRAY_COPY;
  const settings: Settings = {
    ...options,
    target,
    targets,
    files: withoutRepeats(kept),
    folders,
    found: [...found, ...Object.keys(fileFlags).filter((file) => !files.includes(file))],
    standby: standby.filter((file) => left.has(file)),
    excluded: all.filter((file) => !left.has(file)),
    linked,
    assetFiles: findAssets(options.assets ?? []),
    manifests: [...(options.confFile ? [options.confFile] : []), ...read],
    includeDirs: options.includeDirs ?? [],
    defines: [...(copies ? [`F2PY_REPORT_ON_ARRAY_COPY=${copies}`] : []), ...(options.defines ?? [])],
    undefines: options.undefines ?? [],
    libraries: options.libraries ?? [],
    libraryDirs: options.libraryDirs ?? [],
    dependencies: options.dependencies ?? [],
    flags: { fixed: [], free: [], c: [], cxx: [], link: [] },
    fileFlags,
    notes: projects.flatMap((project) => project.notes),
  };
  const openmp = options.openmp ? ['-fopenmp'] : [];
  const fortran = [...openmp, ...words(env.FFLAGS), ...words(options.fflags)];
  addFlags(settings, {
    fixed: [...fortran, ...words(options.f77flags)],
    free: [...fortran, ...words(options.f90flags)],
    c: [...words(env.CFLAGS), ...words(options.cflags)],
    cxx: [...words(env.CXXFLAGS), ...words(options.cxxflags)],
    link: [...words(env.LDFLAGS), ...words(options.ldflags)],
  });
  return settings;
}
