// Decides whether there is anything to do. All else is loaded only when there is.

import { readFileSync } from 'node:fs';
import { unchangedResult } from '../build/output.js';
import { fbindInstallation, hash } from '../build/stamps.js';
import { defaultOutDir, type Settings } from '../options/settings.js';
import { SIGNATURE_FILE } from '../options/sources.js';
import type { Options } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import { preloadGrammar } from '../syntax/grammar.js';
import { type Context, withTargets } from './context.js';
import { withFreshEntry } from './entry.js';
import type { BuildResult } from './result.js';

/** Where the package is likely to go, at the cost of a glance at the signature files. */
function likelyOutDir(settings: Settings): string {
  const { outDir, name, files } = settings;
  if (outDir) return outDir;
  if (name) return defaultOutDir(settings, name);
  const texts = files.filter((file) => SIGNATURE_FILE.test(file)).map((file) => readFileSync(file, 'latin1'));
  const declared = /^[ \t]*python\s+module\s+(?!\w*__user__)(\w+)/im.exec(texts.join('\n'))?.[1];
  return defaultOutDir(settings, declared ?? 'untitled');
}

/** All that decides a build, other than what its files hold. */
function requestOf({ settings, toolchain }: Context): string {
  const { quiet, jobs, signal, onProgress, transforms, ...deciding } = settings;
  return hash(fbindInstallation(), process.cwd(), deciding, toolchain, transforms?.length);
}

/** `byDefault` says whether to compile when the options do not. */
export function buildPackage(options: Options, byDefault: (settings: Settings) => boolean): Promise<BuildResult> {
  return withTargets(options, async (contexts) => {
    const [{ settings }] = contexts;
    if (settings.signatureFile) failUsage("'signatureFile' is an option of signature(), which builds no package");
    for (const each of contexts) each.settings.compile ??= byDefault(settings);
    const request = hash(contexts.map(requestOf));
    const outDir = likelyOutDir(settings);
    // What a transform will do cannot be known without running it.
    const last = settings.transforms?.length ? undefined : unchangedResult<BuildResult>(outDir, request);
    if (last) return { ...last, upToDate: true };

    const startedAt = Date.now() + 1;
    preloadGrammar();
    return (await import('./make.js')).makePackage({ contexts, request, startedAt });
  });
}

/** Wraps the sources and builds the package. Does only what has changed since the last time. */
export async function build(options: Options): Promise<BuildResult> {
  return withFreshEntry(await buildPackage(options, () => true));
}

/** Writes the package's sources and compiles nothing. */
export function generate(options: Options): Promise<BuildResult> {
  return build({ ...options, compile: false });
}
