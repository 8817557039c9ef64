import { join } from 'node:path';
import { userCacheFolder } from '../../tools/platform.js';

/** All that `fbind toolchain wasm` makes is in here. */
export const toolchainFolder = (): string => join(userCacheFolder(), 'wasm');

/** The compilers, where the system lacks some. Its `bin` comes before the `PATH`. */
export const privateFolder = (): string => join(toolchainFolder(), 'compilers');
