import { readFileSync } from 'node:fs';
import { libraryCandidates } from '../build/staging/carried.js';
import { fbindBuild, hash, stamp } from '../build/stamps.js';
import type { Settings } from '../options/settings.js';
import { SIGNATURE_FILE } from '../options/sources.js';
import { OPTIONS } from '../options/table.js';

/** Options that name this machine's programs and folders, or say only how to go about the work. */
const LOCAL_OPTIONS = [
  'f90exec',
  'f77exec',
  'fcompiler',
  'compiler',
  'libraryDirs',
  'backend',
  'jobs',
  'transforms',
  'strict',
];

const COMPILERS_OWN = /[\\/](omp_lib|openacc_lib|mpif[\w-]*)\.h$/;

export function linkedFiles(settings: Settings): string[] {
  return [...settings.linked, ...libraryCandidates(settings.libraries, settings)];
}

const isCompiled = (file: string): boolean => !SIGNATURE_FILE.test(file);

/** A checkout on Windows may have other line ends. */
const textOf = (file: string): string => hash(readFileSync(file, 'latin1').replaceAll('\r\n', '\n'));

/** Stands for the sources and the options. It is the same in any folder, on any machine and for any target. */
export function sourceStamp(settings: Settings, inputs: string[], groups = ['Wrapping', 'Compiling']): string {
  const deciding = [...OPTIONS].filter(([key, { group }]) => groups.includes(group) && !LOCAL_OPTIONS.includes(key));
  const { flags, defines, undefines, prebuilt, files, fileFlags } = settings;
  return hash(
    fbindBuild(),
    deciding.map(([key, { kind }]) => (kind === 'flags' && key.endsWith('flags') ? [] : settings[key])),
    [flags, defines, undefines, prebuilt, files.filter(isCompiled).map((file) => fileFlags[file])],
    [...new Set(inputs.filter((file) => !COMPILERS_OWN.test(file)).map(textOf))].sort(),
  );
}

/**
 * A binary fits the scripts that have its fingerprint. Targets whose wrappers are the same share one. Signature files
 * and the options of wrapping count only by the `wrappers` that they led to.
 */
export function fingerprintOf(settings: Settings, inputs: string[], wrappers: (string | Buffer)[]): string {
  const sources = sourceStamp(settings, inputs, ['Compiling']);
  // Each platform has its own copy of a library.
  const libraries = settings.target.isPortable ? [] : linkedFiles(settings).map(stamp);
  return hash(sources, libraries, ...wrappers).slice(0, 12);
}
