import { findExecutable, splitWords } from '../../../templates/install/toolchain.mjs';
import { fail } from '../../diagnostics.js';
import { addFlags, type Settings } from '../../options/settings.js';
import type { ReportingOptions } from '../../options/types.js';
import { didYouMean } from '../../suggest.js';
import { installHint } from './platform.js';
import { execute, type Outcome } from './process.js';

/** NumPy's names for what pkg-config knows by another. */
const ALIASES = new Map([
  ['lapack_opt', 'lapack'],
  ['blas_opt', 'blas'],
  ['mpi', 'mpi-fort'],
]);

function ask(args: string[], options: ReportingOptions): Promise<Outcome> {
  const program = process.env.PKG_CONFIG || 'pkg-config';
  if (!findExecutable(program)) fail(`cannot find ${program}`, { hint: installHint('pkg-config') });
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
  const query = (what: string): Promise<Outcome> => ask([what, '--', ALIASES.get(name) ?? name], options);
  const [compile, link] = await Promise.all([query('--cflags'), query('--libs')]);
  if (!compile.ok || !link.ok) {
    const hint = didYouMean(name, (await listPackages(options)).keys());
    fail(`pkg-config does not know '${name}'`, { hint: hint ?? "'fbind --help-link' lists what it knows" });
  }
  return { compile: splitWords(compile.stdout), link: splitWords(link.stdout) };
}

export async function addDependencies(settings: Settings): Promise<void> {
  for (const name of settings.dependencies) {
    const { compile, link } = await packageFlags(name, settings);
    const fortran = compile.filter((flag) => /^-([ID].|pthread|fopenmp)/.test(flag));
    addFlags(settings, { fixed: fortran, free: [...fortran], c: compile, link });
  }
}
