import type { ModelOptions } from '../../model/options.js';
import type { GeneratedFile } from '../files.js';
import type { Needs } from '../typescript/variants.js';
import { backendIdentity, browserScripts } from './backends.js';
import { linkRuntime } from './runtime.js';
import { runtimeEntries } from './runtime-entries.js';

/** The runtime for scripts with these needs, which takes the binaries that have one of the fingerprints. */
export function printRuntime(options: ModelOptions, needs: Needs, fingerprints: string[]): GeneratedFile[] {
  const { name, backends, poolResults, reportCopiesOver = Number.POSITIVE_INFINITY } = options;
  const { values, types, prints, programs } = needs;
  const identity = { name, fingerprints, prints, poolsResults: poolResults, reportCopiesOver, programs };
  return [
    ...linkRuntime(runtimeEntries(values, types, backends), { ...identity, ...backendIdentity(options) }),
    ...browserScripts(backends),
  ];
}
