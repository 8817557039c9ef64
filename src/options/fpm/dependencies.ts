// Finds the packages that a project needs where fpm has put them. Nothing is downloaded.
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import { fail } from '../../diagnostics.js';
import {
  type FeatureRequest,
  type FpmPlatform,
  list,
  readManifest,
  readToml,
  type Table,
  table,
  text,
} from './manifest.js';

export interface FpmPackage {
  /** Its fpm.toml. */
  file: string;
  manifest: Table;
  /** The `preprocess` table of the entry that brought it in. */
  preprocess: Table;
}

interface Entry {
  name: string;
  source: unknown;
  /** The manifest that has it. */
  file: string;
}

/** fpm's names for what the system provides. Its other metapackages are downloaded like any dependency. */
const SYSTEM_METAPACKAGES = ['openmp', 'mpi', 'blas', 'hdf5', 'netcdf'];

export function inFolder(folder: string, path: string): string {
  return isAbsolute(path) ? path : join(folder, path);
}

function entriesOf(dependencies: unknown, file: string): Entry[] {
  return Object.entries(table(dependencies)).map(([name, source]) => ({ name, source, file }));
}

function isFromSystem({ name, source }: Entry): boolean {
  return typeof source === 'string' && SYSTEM_METAPACKAGES.includes(name);
}

/** In the local registry of fpm's config file, or else in its cache: the version that is asked for, or the newest. */
function registryFolder(namespace: string, name: string, version: string | undefined): string {
  const home = join(homedir(), '.local', 'share', 'fpm');
  const config = join(home, 'config.toml');
  const registry = table(existsSync(config) && readToml(config).registry);
  const root = inFolder(home, text(registry.path) ?? text(registry.cache_path) ?? 'dependencies');
  const folder = join(root, namespace, name);
  const versions = existsSync(folder) ? readdirSync(folder).filter((each) => /^\d/.test(each)) : [];
  return join(folder, version ?? versions.sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))[0] ?? '');
}

function manifestOf({ name, source, file }: Entry, root: string): string {
  const { path, namespace, v } = table(source);
  const download = join(inFolder(dirname(root), process.env.FPM_BUILD_DIR || 'build'), 'dependencies', name);
  const registered = typeof namespace === 'string' && !existsSync(download) && registryFolder(namespace, name, text(v));
  const found = join(typeof path === 'string' ? inFolder(dirname(file), path) : registered || download, 'fpm.toml');
  if (existsSync(found)) return found;
  const message = `cannot find ${found}, for the dependency '${name}' of ${file}`;
  if (path) fail(message);
  // `fpm update` passes over metapackages.
  const action = typeof source === 'string' ? 'build' : 'update';
  const hint = `fbind downloads nothing: run 'fpm ${action}' in the project first`;
  fail(message, { hint, next: { first: ['fpm', action, '--directory', dirname(root)] } });
}

/** The project's own package and then all that its library needs, with the system's metapackages that they name. */
export function resolvePackages(
  root: string,
  request: FeatureRequest,
  platform: FpmPlatform,
): { packages: FpmPackage[]; metapackages: string[] } {
  const own = readManifest(root, request, platform);
  const packages: FpmPackage[] = [{ file: root, manifest: own, preprocess: {} }];
  const metapackages = new Set<string>();

  // As in fpm, the entry nearest the project decides for a name, even if it is only there for a test or a program.
  const targets = [own.executable, own.example, own.test].flat().map((target) => table(target).dependencies);
  const nearest = [own.dependencies, own['dev-dependencies'], ...targets].flatMap((each) => entriesOf(each, root));
  const taken = new Set([text(own.name)]);
  for (const { file, manifest } of packages) {
    for (const needed of entriesOf(manifest.dependencies, file)) {
      if (isFromSystem(needed)) metapackages.add(needed.name);
      if (isFromSystem(needed) || taken.has(needed.name)) continue;
      taken.add(needed.name);
      const entry = nearest.find(({ name }) => name === needed.name) ?? needed;
      const found = manifestOf(entry, root);
      if (packages.some((known) => realpathSync(known.file) === realpathSync(found))) continue;
      const { profile, features, preprocess } = table(entry.source);
      const asked = { profile: text(profile), features: features === undefined ? undefined : list(features) };
      packages.push({
        file: found,
        manifest: readManifest(found, asked, platform),
        preprocess: entry.name === 'stdlib' && entry.source === '*' ? stdlibSettings(own) : table(preprocess),
      });
    }
  }
  return { packages, metapackages: [...metapackages] };
}

/** With both metapackages, stdlib calls the system's BLAS and LAPACK instead of its own. */
function stdlibSettings(project: Table): Table {
  if (typeof table(project.dependencies).blas !== 'string') return {};
  return { cpp: { macros: ['STDLIB_EXTERNAL_BLAS', 'STDLIB_EXTERNAL_LAPACK'] } };
}
