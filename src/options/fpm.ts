import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { parse, TomlError } from 'smol-toml';
import { fail } from '../diagnostics.js';
import { readText } from './config.js';
import { sourcesBelow } from './sources.js';

type Table = Record<string, unknown>;

/** What an fpm project and its dependencies add to a build. */
export interface FpmProject {
  name?: string;
  packageJson: Record<string, string>;
  manifests: string[];
  files: string[];
  includeDirs: string[];
  defines: string[];
  libraries: string[];
  /** For pkg-config. */
  dependencies: string[];
  fflags: string[];
  openmp: boolean;
  mpi: boolean;
}

function table(value: unknown): Table {
  return typeof value === 'object' && value !== null ? (value as Table) : {};
}

function text(value: unknown): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

/** fpm takes one string wherever it takes a list. */
function list(value: unknown): string[] {
  return [value].flat().filter((item) => typeof item === 'string');
}

function readManifest(file: string): Table {
  try {
    return parse(readText(file));
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    fail(error.message.split('\n')[0] ?? '', { location: { file, line: error.line, column: error.column } });
  }
}

/** The version may be the name of a file that holds it. */
function versionOf(manifest: Table, file: string): string | undefined {
  const version = text(manifest.version);
  const holder = version && join(dirname(file), version);
  return holder && existsSync(holder) ? readText(holder).trim() : version;
}

export function readFpmProject(file: string): FpmProject {
  const manifest = readManifest(file);
  const project: FpmProject = {
    name: text(manifest.name)?.replace(/\W/g, '_'),
    packageJson: {},
    manifests: [],
    files: [],
    includeDirs: [],
    defines: [],
    libraries: [],
    dependencies: [],
    fflags: [],
    openmp: false,
    mpi: false,
  };
  for (const field of ['license', 'author', 'description', 'homepage']) {
    const value = text(manifest[field]);
    if (value) project.packageJson[field] = value;
  }
  const version = versionOf(manifest, file);
  if (version && /^\d+\.\d+\.\d+$/.test(version)) project.packageJson.version = version;
  addPackage(project, file, join(dirname(file), 'build', 'dependencies'));
  // A flag would reach the dependencies too, so with those each file goes by its name and its text.
  const form = project.manifests.length === 1 && text(table(manifest.fortran)['source-form']);
  if (form === 'fixed' || form === 'free') project.fflags.push(`-f${form}-form`);
  if (project.files.length === 0) fail(`${file} describes no library`, { hint: 'its sources belong in src/' });
  return project;
}

function addPackage(project: FpmProject, file: string, downloads: string): void {
  if (project.manifests.some((known) => realpathSync(known) === realpathSync(file))) return;
  project.manifests.push(file);
  const manifest = readManifest(file);
  const inPackage = (path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));

  const library = table(manifest.library);
  const sourceDir = inPackage(text(library['source-dir']) ?? 'src');
  if (existsSync(sourceDir)) project.files.push(...sourcesBelow(sourceDir));
  else if (library['source-dir']) fail(`cannot find ${sourceDir}, the source-dir of ${file}`);
  project.includeDirs.push(
    ...list(library['include-dir'] ?? 'include')
      .map(inPackage)
      .filter(existsSync),
  );
  project.libraries.push(...list(table(manifest.build).link));

  const preprocess = table(manifest.preprocess);
  if (preprocess.cpp) project.fflags.push('-cpp');
  for (const macro of Object.values(preprocess).flatMap((settings) => list(table(settings).macros))) {
    project.defines.push(macro.replace('{version}', versionOf(manifest, file) ?? '0'));
  }

  for (const [name, source] of Object.entries(table(manifest.dependencies))) {
    if (typeof source === 'string' && addMetapackage(project, name)) continue;
    const path = text(table(source).path);
    const dependency = join(path ? inPackage(path) : join(downloads, name), 'fpm.toml');
    if (!existsSync(dependency)) {
      fail(`cannot find ${dependency}, for the dependency '${name}' of ${file}`, {
        hint: path ? undefined : "fbind downloads nothing: run 'fpm update' in the project first",
      });
    }
    project.defines.push(...list(table(table(table(source).preprocess).cpp).macros));
    addPackage(project, dependency, downloads);
  }
}

/** fpm's names for what the system provides. Others, such as stdlib, are downloaded like any dependency. */
function addMetapackage(project: FpmProject, name: string): boolean {
  if (name === 'openmp' || name === 'mpi') project[name] = true;
  else if (name === 'blas') project.dependencies.push('blas');
  else if (name === 'netcdf') project.dependencies.push('netcdf-fortran');
  else if (name === 'hdf5') {
    project.dependencies.push('hdf5');
    project.libraries.push('hdf5_fortran');
  } else return false;
  return true;
}
