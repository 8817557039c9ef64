// Arguments of the link that differ between linkers.
import { basename, dirname } from 'node:path';
import { defineUnlessDefined, type System } from './systems.js';

/** Apple's linker has no such flag. */
export function firstDefinitionWins({ hasGnuLinker }: System): string[] {
  return hasGnuLinker ? ['-Wl,--allow-multiple-definition'] : [];
}

/** Given by its path, a library without a soname would be looked for at that very path on every machine. */
export function linkSharedLibrary(file: string, { hasGnuLinker }: System): string[] {
  return hasGnuLinker ? [`-L${dirname(file)}`, `-l:${basename(file)}`] : [file];
}

/** Lets archives that need each other come in any order. */
export function inAnyOrder(libraries: string[], { hasGnuLinker }: System): string[] {
  return hasGnuLinker && libraries.length > 1 ? ['-Wl,--start-group', ...libraries, '-Wl,--end-group'] : libraries;
}

/** `-Wl,` splits a path at its commas, and flang does not know `-Xlinker`. */
export function searchAtLoad(folder: string): string[] {
  return folder.includes(',') ? ['-Xlinker', '-rpath', '-Xlinker', folder] : [`-Wl,-rpath,${folder}`];
}

/** The shim has a weak definition of the routine that `--abort-func` names. */
export function abortRoutine(name: string | undefined, system: System): string[] {
  return name && system.name === 'win32' ? [defineUnlessDefined(`${name.toLowerCase()}_`, 'fbind_throw_abort')] : [];
}
