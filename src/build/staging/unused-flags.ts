// Flags that come along in a project's FFLAGS and cannot do their job in an addon.
import type { Diagnostic } from '../../diagnostics.js';
import type { Settings } from '../../options/settings.js';

const UNUSED: [flag: RegExp, why: string][] = [
  [/^-static(-libgfortran|-libquadmath)?$/, 'an addon needs the shared runtime; --prebuild carries it in the package'],
  [/^-ffpe-trap=./, 'a trap would end Node; test with ieee_get_flag, or for NaN'],
  [/^-f(record-marker|max-subrecord-length)=/, 'gfortran applies it only in a main program'],
  [/^-M(M?D|P)$/, '--depfile lists the files that were read'],
];

export function isUnused(flag: string): boolean {
  return UNUSED.some(([pattern]) => pattern.test(flag));
}

export function unusedFlagWarnings({ flags: { fixed, free, link } }: Settings): Diagnostic[] {
  return [...new Set([...fixed, ...free, ...link])].flatMap((flag) =>
    UNUSED.filter(([pattern]) => pattern.test(flag)).map(
      ([, why]): Diagnostic => ({ severity: 'warning', message: `${flag} has no effect: ${why}` }),
    ),
  );
}
