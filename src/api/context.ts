import { findToolchain, type Toolchain } from '../build/toolchain.js';
import { fail } from '../diagnostics.js';
import { resolveSettings, type Settings } from '../options/settings.js';
import type { Options } from '../options/types.js';

/** Checks the options and settles all that follows from them, then runs `work`. */
export async function withSettings<T>(
  options: Options,
  work: (settings: Settings, toolchain: Toolchain) => Promise<T>,
): Promise<T> {
  try {
    const settings = await resolveSettings(options);
    settings.signal?.throwIfAborted();
    if (settings.dependencies.length > 0) await (await import('../build/pkg-config.js')).addDependencies(settings);
    return await work(settings, findToolchain(settings));
  } catch (error) {
    // A full disk or a missing permission is a failed build like any other.
    if (error instanceof Error && 'syscall' in error) fail(error.message.replace(/^E[A-Z]+: /, ''));
    throw error;
  }
}
