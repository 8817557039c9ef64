// Flags that come along in a project's FFLAGS and cannot do their job in an addon.
import type { Diagnostic } from '../../diagnostics.js';
import type { Settings } from '../../options/settings.js';
import type { Dialect } from '../tools/dialects.js';
import { RUNTIME_ONLY_FLAG } from './main-program.js';

const UNUSED: [flag: RegExp, why: string][] = [
  [/^-static(-libgfortran|-libquadmath)?$/, 'an addon needs the shared runtime; --prebuild carries it in the package'],
  [/^-M(M?D|P)$/, '--depfile lists the files that were read'],
];

export function isUnused(flag: string): boolean {
  return UNUSED.some(([pattern]) => pattern.test(flag));
}

export function unusedFlagWarnings({ flags: { fixed, free, link } }: Settings, { vendor }: Dialect): Diagnostic[] {
  const unused: typeof UNUSED = vendor === 'gfortran' ? UNUSED : [...UNUSED, [RUNTIME_ONLY_FLAG, "it is gfortran's"]];
  return [...new Set([...fixed, ...free, ...link])].flatMap((flag) =>
    unused
      .filter(([pattern]) => pattern.test(flag))
      .map(([, why]): Diagnostic => ({ severity: 'warning', message: `${flag} has no effect: ${why}` })),
  );
}
