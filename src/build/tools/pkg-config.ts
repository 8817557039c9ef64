import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findExecutable, splitWords } from '../../../templates/install/toolchain.mjs';
import { fail } from '../../diagnostics.js';
import { addFlags, type Settings } from '../../options/settings.js';
import type { ReportingOptions } from '../../options/types.js';
import { nearest } from '../../suggest.js';
import { hostTarget } from '../targets/targets.js';
import { howToInstall } from './platform.js';
import { execute, type Outcome } from './process.js';

const ANY_BLAS = ['mkl-dynamic-lp64-tbb', 'openblas', 'blas', 'flexiblas'];

/** The names of NumPy, Meson and fpm, each with what pkg-config may know it by, the best first. */
const ALIASES = new Map([
  ['lapack', ['lapack', 'openblas', 'flexiblas']],
  ['lapack_opt', ['lapack', 'openblas', 'flexiblas']],
  ['blas', ['blas', 'openblas', 'flexiblas']],
  ['blas_opt', ['blas', 'openblas', 'flexiblas']],
  ['blas_any', ANY_BLAS],
  ['hdf5_any', ['hdf5_hl_fortran', 'hdf5-hl-fortran', 'hdf5_fortran', 'hdf5-fortran', 'hdf5', 'hdf5-serial']],
  ['netcdf', ['netcdf-fortran', 'netcdf']],
  ['mpi', ['mpi-fort', 'ompi-fort']],
]);

/** What Meson's `dependency()`, to which f2py hands `--dep`, knows without pkg-config. */
const BUILT_IN = new Map([
  ['openmp', ['-fopenmp']],
  ['threads', ['-pthread']],
  ['dl', []],
]);

function ask(args: string[], options: ReportingOptions): Promise<Outcome> {
  const program = process.env.PKG_CONFIG || 'pkg-config';
  if (!findExecutable(program)) fail(`cannot find ${program}`, howToInstall('pkg-config'));
  // Fortran compilers do not look in /usr/include for modules unless told to.
  return execute([program, ...args], options, { env: { PKG_CONFIG_ALLOW_SYSTEM_CFLAGS: '1' } });
}

/** What pkg-config knows, as descriptions by name. */
export async function listPackages(options: ReportingOptions = {}): Promise<Map<string, string>> {
  const { stdout } = await ask(['--list-all'], options);
  const rows = Array.from(stdout.matchAll(/^(\S+)\s+(.*)$/gm), ([, name = '', about = '']) => [name, about] as const);
  return new Map(rows.sort(([a], [b]) => a.localeCompare(b)));
}

export async function packageFlags(
  name: string,
  options: ReportingOptions = {},
): Promise<{ compile: string[]; link: string[] }> {
  const own = BUILT_IN.get(name.toLowerCase());
  if (own) return { compile: own, link: own };
  for (const known of ALIASES.get(name.toLowerCase()) ?? [name]) {
    const query = (what: string): Promise<Outcome> => ask([what, '--', known], options);
    const [compile, link] = await Promise.all([query('--cflags'), query('--libs')]);
    if (!compile.ok || !link.ok) continue;
    const flags = splitWords(link.stdout);
    return { compile: splitWords(compile.stdout), link: name === 'hdf5_any' ? withFortranParts(flags) : flags };
  }
  const near = nearest(name, (await listPackages(options)).keys());
  fail(`pkg-config does not know '${name.replace(/_any$/, '')}'`, {
    hint: near ? `did you mean '${near}'?` : "install its development package; 'fbind --help-link' lists what is here",
    ...(!near && { next: { first: ['fbind', '--help-link'] } }),
  });
}

/** Debian's hdf5.pc names only the C library, beside which the Fortran and high-level ones lie. */
function withFortranParts(link: string[]): string[] {
  const folders = link.filter((flag) => flag.startsWith('-L')).map((flag) => flag.slice(2));
  const parts = ['hdf5_hl_fortran', 'hdf5hl_fortran', 'hdf5_fortran', 'hdf5_hl'];
  const there = parts.filter((part) =>
    folders.some((folder) => existsSync(join(folder, `lib${part}.${hostTarget().system.sharedExtension}`))),
  );
  return [...(there.length > 0 ? there : ['hdf5_fortran']).map((part) => `-l${part}`), ...link];
}

export async function addDependencies(settings: Settings): Promise<void> {
  for (const name of settings.dependencies) {
    if (name.toLowerCase() === 'openmp') settings.openmp = true;
    const { compile, link } = await packageFlags(name, settings);
    const fortran = compile.filter((flag) => /^-([ID].|pthread|fopenmp)/.test(flag));
    addFlags(settings, { fixed: fortran, free: [...fortran], c: compile, cxx: compile, link });
  }
}
