import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { splitWords } from '../../../templates/install/toolchain.mjs';
import { type Diagnostic, fail } from '../../diagnostics.js';
import { readText } from '../config.js';
import { outlineOf } from '../outline.js';
import { FIXED_FORM_FILE, FORTRAN_FILE, sourcesBelow } from '../sources.js';
import { type FpmPackage, inFolder, resolvePackages } from './dependencies.js';
import { type FeatureRequest, type FpmPlatform, list, table, text, versionFile, versionOf } from './manifest.js';

/** What an fpm project and its dependencies add to a build. */
export interface FpmProject {
  name?: string;
  packageJson: Record<string, string>;
  manifests: string[];
  /** Each source, with the macros and the source form of its package. */
  files: Record<string, string[]>;
  includeDirs: string[];
  libraries: string[];
  /** `openmp`, `mpi`, `blas`, `hdf5` and `netcdf`. */
  metapackages: string[];
  flags: Record<'fortran' | 'c' | 'cxx' | 'link', string[]>;
  notes: Diagnostic[];
}

/** A comment, or a continuation line, that only fixed form has. */
const FIXED_FORM_LINE = /^(?:\*|[cC](?:\s*$|[ \t]+[^\s=(%:[&]|[-*]))|[^&\s][ \t]*\n {5}[$*+.>&1-9] /m;

/** A setting of a preprocessor, from the package's manifest and from the entry that brought it in. */
function preprocessing({ manifest, preprocess }: FpmPackage, tool: string, key: string): string[] {
  return [manifest.preprocess, preprocess].flatMap((settings) => list(table(table(settings)[tool])[key]));
}

function macroFlags(owner: FpmPackage, tool: string): string[] {
  const version = versionOf(owner.manifest, owner.file) ?? '0';
  // fpm hands them to a shell, so manifests quote for one.
  return preprocessing(owner, tool, 'macros').flatMap((macro) =>
    splitWords(`-D${macro.replace('{version}', version)}`),
  );
}

/** Templates are mostly written for a project's CMake build too, which gives them its version so. */
function versionMacros({ manifest, file }: FpmPackage): string[] {
  const parts = versionOf(manifest, file)?.split('.') ?? [];
  return ['MAJOR', 'MINOR', 'PATCH'].map(
    (part, i) => `-DPROJECT_VERSION_${part}=${Number.parseInt(parts[i] ?? '', 10) || 0}`,
  );
}

/** The files that fpm compiles, and the Fortran beside them whose suffix it does not take. */
function sourcesOf(owner: FpmPackage): { taken: string[]; others: string[] } {
  const named = text(table(owner.manifest.library)['source-dir']);
  const folder = inFolder(dirname(owner.file), named ?? 'src');
  if (!existsSync(folder)) {
    return named ? fail(`cannot find ${folder}, the source-dir of ${owner.file}`) : { taken: [], others: [] };
  }
  const suffixes = ['.f90', '.f', '.c', '.cpp', ...preprocessing(owner, 'cpp', 'suffixes')];
  const isTaken = (file: string): boolean => suffixes.some((end) => file.toLowerCase().endsWith(end.toLowerCase()));
  const all = sourcesBelow(folder, (name) => !/\.(h|hpp)$/i.test(name) && (isTaken(name) || FORTRAN_FILE.test(name)));
  const taken = all.filter(isTaken);
  const stemOf = (file: string): string => basename(file).replace(/\..*/, '');
  // A template beside the file that was made from it is no further source.
  const stems = new Set(taken.map(stemOf));
  return { taken, others: all.filter((file) => !isTaken(file) && !stems.has(stemOf(file))) };
}

/** Whether the package cannot be built without `others`, as when its own build expands templates before fpm runs. */
function needsOthers(taken: string[], others: string[]): boolean {
  if (others.length === 0) return false;
  const outlines = taken.filter((file) => FORTRAN_FILE.test(file)).map(outlineOf);
  const provided = new Set(outlines.flatMap(({ modules }) => modules));
  const lacking = new Set(outlines.flatMap(({ uses }) => uses).filter((name) => !provided.has(name)));
  return outlines.length === 0 || others.some((file) => outlineOf(file).modules.some((name) => lacking.has(name)));
}

function formFlags({ manifest }: FpmPackage, file: string): string[] {
  const form = text(table(manifest.fortran)['source-form']);
  if (form === 'default' || /\.(c|cpp)$/i.test(file)) return [];
  if (form !== undefined) return [form === 'fixed' ? '-ffixed-form' : '-ffree-form'];
  // fpm would take this as free form too, and fail.
  return FIXED_FORM_FILE.test(file) && !FIXED_FORM_LINE.test(readText(file)) ? ['-ffree-form'] : [];
}

/** fpm preprocesses if any of the project's features does, even one that is off. */
function mentionsCpp(features: unknown): boolean {
  return Object.entries(table(features)).some(([key, value]) =>
    key === 'preprocess' ? 'cpp' in table(value) : mentionsCpp(value),
  );
}

function addPackage(project: FpmProject, owner: FpmPackage): void {
  const { file, manifest } = owner;
  project.manifests.push(file, ...[versionFile(manifest, file) ?? []].flat());
  const includeDirs = list(table(manifest.library)['include-dir'] ?? 'include');
  project.includeDirs.push(...includeDirs.map((folder) => inFolder(dirname(file), folder)).filter(existsSync));
  project.libraries.push(...list(table(manifest.build).link));

  const { taken, others } = sourcesOf(owner);
  const takesOthers = needsOthers(taken, others);
  const [cpp, fypp] = [macroFlags(owner, 'cpp'), [...versionMacros(owner), ...macroFlags(owner, 'fypp')]];
  for (const source of takesOthers ? [...taken, ...others] : taken) {
    project.files[source] = [...formFlags(owner, source), ...cpp, ...(/\.fy?pp$/i.test(source) ? fypp : [])];
  }
  if (takesOthers || others.length === 0) return;
  project.notes.push({
    severity: 'note',
    message: `as fpm does, fbind leaves out ${others[0]}${others.length > 1 ? ` and ${others.length - 1} more` : ''}`,
    hint: `name such files beside ${file}, or list their suffix in its preprocess.cpp.suffixes`,
  });
}

export function readFpmProject(file: string, request: FeatureRequest, platform: FpmPlatform): FpmProject {
  const { packages, metapackages } = resolvePackages(file, request, platform);
  const manifest = packages[0]?.manifest ?? {};
  // As in fpm, flags come from the project alone and reach every package, and any package turns the preprocessor on.
  const flagsOf = (key: string, variable: string): string[] =>
    [process.env[variable], text(manifest[key])]
      .flatMap((flags) => splitWords(flags ?? ''))
      .map((flag) => flag.replace(/(?<=^-[IL]).+/, (folder) => inFolder(dirname(file), folder)));
  const usesCpp =
    packages.some((each) => each.preprocess.cpp ?? table(each.manifest.preprocess).cpp) ||
    mentionsCpp(manifest.features);
  const project: FpmProject = {
    name: text(manifest.name)?.replace(/\W/g, '_'),
    packageJson: {},
    manifests: [],
    files: {},
    includeDirs: [],
    libraries: [],
    metapackages,
    flags: {
      fortran: [...(usesCpp ? ['-cpp'] : []), ...flagsOf('flags', 'FPM_FFLAGS')],
      c: flagsOf('c-flags', 'FPM_CFLAGS'),
      cxx: flagsOf('cxx-flags', 'FPM_CXXFLAGS'),
      link: flagsOf('link-time-flags', 'FPM_LDFLAGS'),
    },
    notes: [],
  };
  if (project.name === undefined)
    project.notes.push({ severity: 'warning', message: `${file} has no name, which fpm requires` });
  for (const field of ['license', 'author', 'description', 'homepage']) {
    const value = list(manifest[field]).join(', ');
    if (value) project.packageJson[field] = value;
  }
  const version = versionOf(manifest, file);
  if (version && /^\d+\.\d+\.\d+$/.test(version)) project.packageJson.version = version;
  for (const each of packages) addPackage(project, each);
  if (Object.keys(project.files).length === 0) {
    fail(`${file} describes no library`, { hint: 'its sources belong in src/' });
  }
  return project;
}
