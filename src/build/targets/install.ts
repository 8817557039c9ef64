// `fbind toolchain TARGET`: compilers of fbind's own, in the user's cache.
import type { ReportingOptions } from '../../options/types.js';
import type { Target } from './targets.js';

/** `say` prints a line for the user. Gives the folder that the toolchain is in. */
export type Installer = (target: Target, say: (line: string) => void, options: ReportingOptions) => Promise<string>;

const INSTALLERS: Record<Target['backend'], Installer> = {
  native: async (...request) => (await import('./install-native.js')).installNativeToolchain(...request),
  wasm: async (...request) => (await import('../wasm/toolchain/install.js')).installWasmToolchain(...request),
};

export const installToolchain: Installer = (target, say, options) => INSTALLERS[target.backend](target, say, options);
