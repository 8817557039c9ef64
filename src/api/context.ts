import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findToolchain, type Toolchain } from '../build/tools/toolchain.js';
import { type Diagnostic, FbindError, fail } from '../diagnostics.js';
import { resolveSettings, type Settings } from '../options/settings.js';
import type { Options } from '../options/types.js';

/** A whole fpm project also holds tests and examples, and its manifest may have macros and flags. */
function projectNotes({ sources = [] }: Settings): Diagnostic[] {
  return sources
    .filter((source) => statSync(source, { throwIfNoEntry: false })?.isDirectory())
    .map((folder) => ({ folder, manifest: join(folder, 'fpm.toml') }))
    .filter(({ manifest }) => existsSync(manifest))
    .map(({ folder, manifest }) => ({
      severity: 'note',
      message: `to wrap only this project's library, as fpm builds it, name ${manifest}`,
      next: { replace: { [folder]: manifest } },
    }));
}

/** What one target is built from. */
export interface Context {
  settings: Settings;
  toolchain: Toolchain;
}

async function contextOf(settings: Settings, notes: Diagnostic[]): Promise<Context> {
  settings.signal?.throwIfAborted();
  settings.notes.push(...notes);
  if (settings.dependencies.length > 0) await (await import('../build/tools/pkg-config.js')).addDependencies(settings);
  return { settings, toolchain: findToolchain(settings) };
}

/** Runs `work` for the first of the targets. */
export function withSettings<T>(
  options: Options,
  work: (settings: Settings, toolchain: Toolchain) => Promise<T>,
): Promise<T> {
  return withTargets(options, ([{ settings, toolchain }]) => work(settings, toolchain));
}

/** Checks the options and settles all that follows from them for each target, then runs `work`. */
export async function withTargets<T>(
  options: Options,
  work: (contexts: [Context, ...Context[]]) => Promise<T>,
): Promise<T> {
  try {
    const first = await resolveSettings(options);
    const notes = projectNotes(first);
    const contexts: [Context, ...Context[]] = [await contextOf(first, notes)];
    for (const target of first.targets.slice(1))
      contexts.push(await contextOf(await resolveSettings(options, target), notes));
    return await work(contexts).catch((error) => {
      throw error instanceof FbindError ? new FbindError([...notes, ...error.diagnostics]) : error;
    });
  } catch (error) {
    // A full disk or a missing permission is a failed build like any other.
    if (error instanceof Error && 'syscall' in error) fail(error.message.replace(/^E[A-Z]+: /, ''));
    throw error;
  }
}
