import type { Suspension } from './suspension.js';
import type { System } from './system/system.js';

/**
 * What takes the place of the platform's own, for a script that runs ahead of the package. All but `module` and `args`
 * may also change between calls. With `isChosen`, a package that has an addon too runs its WebAssembly.
 */
export const wasmSettings: Partial<System> & { isChosen?: boolean; suspension?: Suspension } = {};
