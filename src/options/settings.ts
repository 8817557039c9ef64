import { join } from 'node:path';
import { splitWords } from '../../templates/install/toolchain.mjs';
import { withConfig } from './config.js';
import type { FpmProject } from './fpm.js';
import { classifySources, withoutExcluded, withoutRepeats } from './sources.js';
import type { Flags, Options } from './types.js';
import { failUsage } from './validate.js';

type Lists = 'includeDirs' | 'defines' | 'undefines' | 'libraries' | 'libraryDirs' | 'dependencies';

/** The options once the config file, the environment, folders and fpm projects have been taken in. */
export interface Settings extends Omit<Options, Lists>, Required<Pick<Options, Lists>> {
  files: string[];
  linked: string[];
  /** Config files and fpm manifests that were read. */
  manifests: string[];
  /** The user's own flags for each kind of file, and for the linker. */
  flags: Record<'fixed' | 'free' | 'c' | 'link', string[]>;
}

export function words(flags: Flags | undefined): string[] {
  return typeof flags === 'string' ? splitWords(flags) : (flags ?? []);
}

export function defaultOutDir({ cwd = '.' }: Settings, name: string): string {
  return join(cwd, name);
}

function withProject(options: Options, project: FpmProject): Options {
  const joined = (key: 'includeDirs' | 'defines' | 'libraries' | 'dependencies'): string[] => [
    ...project[key],
    ...(options[key] ?? []),
  ];
  return {
    ...options,
    name: options.name ?? project.name,
    packageJson: { ...project.packageJson, ...options.packageJson },
    includeDirs: joined('includeDirs'),
    defines: joined('defines'),
    libraries: joined('libraries'),
    dependencies: joined('dependencies'),
    fflags: [...new Set(project.fflags), ...words(options.fflags)],
    openmp: options.openmp ?? project.openmp,
    f90exec: options.f90exec ?? (project.mpi ? 'mpif90' : undefined),
  };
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
  const { fixed = [], free = [], c = [], link = [] } = structuredClone(added);
  const add = (key: Lists, flag: string, ...lists: string[][]): void => {
    settings[key] = [...new Set([...settings[key], ...lists.flatMap((flags) => extract(flags, flag))])];
  };
  add('includeDirs', '-I', fixed, free, c);
  add('defines', '-D', fixed, free);
  add('undefines', '-U', fixed, free);
  add('libraryDirs', '-L', fixed, free, link);
  // Modules go to fbind's own folder; the one that the user named is still searched.
  add('includeDirs', '-J', fixed, free);
  settings.flags.fixed.push(...fixed);
  settings.flags.free.push(...free);
  settings.flags.c.push(...c);
  settings.flags.link.push(...link);
}

export async function resolveSettings(given: Options): Promise<Settings> {
  let options = await withConfig(given);
  if (!options.sources?.length) failUsage('no sources were given', 'for example: fbind -m NAME source.f90');
  const f2cmap = options.sources.find((path) => /f2cmap$/.test(path));
  if (f2cmap) options.f2cmap = f2cmap;
  const { files, linked, manifests } = classifySources(options.sources.filter((path) => path !== f2cmap));
  const read = options.confFile ? [options.confFile] : [];
  for (const manifest of manifests) {
    const project = (await import('./fpm.js')).readFpmProject(manifest);
    options = withProject(options, project);
    files.push(...project.files);
    read.push(...project.manifests);
  }
  const kept = withoutExcluded(files, options.exclude ?? []);
  if (kept.length === 0) failUsage('there is nothing to wrap: name a Fortran or signature file too');

  const { env } = process;
  const copies = env.F2PY_REPORT_ON_ARRAY_COPY;
  const settings: Settings = {
    ...options,
    files: withoutRepeats(kept),
    linked,
    manifests: read,
    includeDirs: options.includeDirs ?? [],
    defines: [...(copies ? [`F2PY_REPORT_ON_ARRAY_COPY=${copies}`] : []), ...(options.defines ?? [])],
    undefines: options.undefines ?? [],
    libraries: options.libraries ?? [],
    libraryDirs: options.libraryDirs ?? [],
    dependencies: options.dependencies ?? [],
    flags: { fixed: [], free: [], c: [], link: [] },
  };
  const openmp = options.openmp ? ['-fopenmp'] : [];
  const fortran = [...openmp, ...words(env.FFLAGS), ...words(options.fflags)];
  addFlags(settings, {
    fixed: [...fortran, ...words(options.f77flags)],
    free: [...fortran, ...words(options.f90flags)],
    c: [...words(env.CFLAGS), ...words(options.cflags)],
    link: [...words(env.LDFLAGS), ...words(options.ldflags)],
  });
  return settings;
}
