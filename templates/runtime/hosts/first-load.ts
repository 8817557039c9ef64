/** The last resort of a package that has no binary for this machine: it builds its sources, once. */
import { fingerprints, name } from '../identity.js';
import { bundlingAdvice, exists, packageFile, packageUrl } from './package-folder.js';

/** Tells an instance, whose environment may lead to no cache and no compiler, what its caller has built. */
export const BUILT_VARIABLE = 'FBIND_BUILT_ADDON';

export function builtByCaller(): string[] {
  const file = process.env[BUILT_VARIABLE];
  return file?.includes(`${name}.${fingerprints[0]}.`) ? [file] : [];
}

/** Code is loaded from there, so no one else may be able to write to it. */
function privateTemporaryFolder(): string[] {
  const { lstatSync, mkdirSync } = process.getBuiltinModule('node:fs');
  const user = process.getuid?.();
  const folder = `${process.getBuiltinModule('node:os').tmpdir()}/fbind-${user ?? 'packages'}`;
  try {
    if (!exists(folder)) mkdirSync(folder, { recursive: true, mode: 0o700 });
    const found = lstatSync(folder);
    return user === undefined || (found.isDirectory() && found.uid === user && !(found.mode & 0o022)) ? [folder] : [];
  } catch {
    return [];
  }
}

function cacheFolder(): string[] {
  const { FBIND_CACHE_DIR, XDG_CACHE_HOME, HOME, LOCALAPPDATA } = process.env;
  const usual = LOCALAPPDATA || (HOME && `${HOME}/${process.platform === 'darwin' ? 'Library/Caches' : '.cache'}`);
  const cache = FBIND_CACHE_DIR || ((XDG_CACHE_HOME || usual) && `${XDG_CACHE_HOME || usual}/fbind`);
  return cache ? [`${cache}/packages`] : [];
}

/** Where the addon may be built, best first. One outside the package names the package's libraries by their path. */
export function buildPlaces(target: string): string[] {
  const { createHash } = process.getBuiltinModule('node:crypto');
  const { resolve } = process.getBuiltinModule('node:path');
  const stem = `${name}.${fingerprints[0]}`;
  const own = exists(packageFile('libraries')) ? createHash('sha256').update(packageUrl).digest('hex') : '';
  const folders = [...cacheFolder(), ...privateTemporaryFolder()];
  const outside = folders.map((folder) => resolve(folder, `${stem}.${target}${own.slice(0, 8)}.node`));
  return [packageFile(`${stem}.node`) ?? [], outside].flat();
}

/** Builds the addon as the first of `places` that can be written. Gives what to do if that fails. */
export function buildAddon(places: string[]): string | undefined {
  const script = packageFile('install/build.mjs');
  if (!exists(script)) return bundlingAdvice();
  if (process.getBuiltinModule('node:tty').isatty(2)) console.error(`Building ${name} from its sources, once ...`);
  const flags = process.versions.deno ? ['run', '--allow-all'] : [];
  // A script that NODE_OPTIONS preloads may itself load the package.
  const env = { ...process.env, NODE_OPTIONS: '', ELECTRON_RUN_AS_NODE: '1' };
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const options = { env, encoding: 'utf8', maxBuffer: 2 ** 28, windowsHide: true } as const;
  const { status, signal, stderr, error } = spawnSync(process.execPath, [...flags, script, ...places], options);
  if (status === 0) return undefined;
  const reason = stderr?.trim() || error?.message || `The build was ended by ${signal ?? 'a signal'}.`;
  return `Building its sources failed:\n${reason}\nMend that and load it again, or run fbind on its Fortran.`;
}
