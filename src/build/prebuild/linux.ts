// What a Linux prebuild carries, and what it then asks of the machine that runs it.
import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { type Diagnostic, fail } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import { hash } from '../stamps.js';
import { GLIBC } from '../targets/systems.js';
import { isSystemPath } from '../tools/platform.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { Elf } from './elf.js';
import { ownFolders } from './own-folders.js';
import type { Carrier } from './prebuild.js';
import { stripped } from './strip.js';

/** Wherever Node runs, these are there. */
const PART_OF_SYSTEM = /^(ld-|lib(c|m|dl|rt|pthread|mvec|util|gcc_s|stdc\+\+)\.)/;
const GCC_RUNTIME = /^lib(gfortran|quadmath|gomp)\.so\.\d$/;
const COMPILER_RUNTIME = /^lib(gfortran|quadmath|gomp|omp|atomic|Fortran\w*|flang_rt[\w.]*)\./;

async function runtimeLibrary(name: string, user: Elf, workspace: Workspace): Promise<Buffer> {
  const { toolchain, settings } = workspace;
  const { stdout } = await execute([...commandOf(toolchain, 'free'), `-print-file-name=${name}`], settings);
  const candidates = [stdout.trim(), ...user.searchPath.map((folder) => join(folder, name))];
  const file = candidates.find((path) => isAbsolute(path) && existsSync(path));
  return stripped(file ?? fail(`cannot find the compiler's ${name}, which a prebuild carries`), workspace);
}

/**
 * The first library of a name serves a whole process, though it may be too old for the next package. So each copy is
 * named after its bytes.
 */
function privateNames(carried: Map<string, Elf>): Map<string, string> {
  const runtime = [...carried].filter(([name]) => GCC_RUNTIME.test(name));
  return new Map(runtime.map(([name, { bytes }]) => [name, name.replace(/so\.\d$/, hash(bytes).slice(0, 4))]));
}

function portabilityWarnings(all: Map<string, Elf>, { settings: { target } }: Workspace): Diagnostic[] {
  const minorOf = (version: string): number => Number(/^GLIBC_2\.(\d+)/.exec(version)?.[1] ?? 0);
  const newest = Math.max(...[...all.values()].flatMap(({ versions }) => versions.map(minorOf)));
  const glibc: Diagnostic = {
    severity: target.prefersSystem ? 'note' : 'warning',
    message: `the prebuild for ${target.name} needs glibc 2.${newest}, so older systems cannot load it`,
    hint: `for ${GLIBC}, run 'fbind toolchain ${target.name}', and build it and your own libraries for --target ${target.name}`,
  };
  return [
    ...(newest > minorOf(`GLIBC_${GLIBC}`) ? [glibc] : []),
    ...[...all]
      .filter(([, { hasExecutableStack }]) => hasExecutableStack)
      .map(
        ([name]): Diagnostic => ({
          severity: 'warning',
          message: `${name} needs an executable stack, which glibc 2.41 and later refuse`,
          hint: 'link it with -Wl,-z,noexecstack, or give fbind its sources',
        }),
      ),
  ];
}

export const carryOnLinux: Carrier = async (addon, workspace) => {
  const { recipe, settings } = workspace;
  const bytes = settings.debug ? readFileSync(addon) : await stripped(addon, workspace);
  if (!Elf.fits(bytes))
    fail('a prebuild must be for a 64-bit, little-endian system', { hint: 'publish the sources instead' });
  const carried = new Map([[`${recipe.name}.node`, new Elf(bytes)]]);
  const expected = new Set<string>();
  const folders = ownFolders(workspace);
  for (const user of carried.values()) {
    for (const name of user.needed.filter((each) => !carried.has(each) && !PART_OF_SYSTEM.test(each))) {
      const own = folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
      if (own) carried.set(name, new Elf(readFileSync(own)));
      else if (COMPILER_RUNTIME.test(name)) carried.set(name, new Elf(await runtimeLibrary(name, user, workspace)));
      else expected.add(name);
    }
  }
  // A library of the system's must share units, and the hooks that catch its `stop`, with the addon.
  const names = expected.size > 0 ? new Map<string, string>() : privateNames(carried);
  const isKept = (folder: string): boolean => expected.size > 0 && isSystemPath(folder) && !folders.includes(folder);
  for (const library of carried.values()) {
    library.rename(names);
    library.keepInSearchPath(isKept);
  }
  return {
    files: [...carried].map(([name, { bytes: content }]) => ({ path: names.get(name) ?? name, content })),
    expected: [...expected],
    warnings: portabilityWarnings(carried, workspace),
  };
};
