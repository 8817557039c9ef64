import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FbindError } from '../diagnostics.js';
import { resolveSettings } from '../options/settings.js';
import type { Options } from '../options/types.js';
import { build } from './build.js';
import type { BuildResult } from './result.js';

const POLL_MS = 200;

/** Polled, because editors replace files and containers mount folders in ways that change events miss. */
async function snapshot(options: Options, known: Set<string>): Promise<Map<string, string>> {
  const named = await resolveSettings(options).then(
    ({ files, linked, manifests, assetFiles }) =>
      [...files, ...linked, ...manifests, ...assetFiles.map(({ file }) => file)].map((file) => resolve(file)),
    () => [],
  );
  const times = [...named, ...known].map((file): [string, string] => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return [file, `${stats?.ctimeMs} ${stats?.size}`];
  });
  return new Map(times);
}

function differ(before: Map<string, string>, after: Map<string, string>): boolean {
  return before.size !== after.size || [...after].some(([file, state]) => before.get(file) !== state);
}

/** Builds now and after each change to an input, giving each result or failure. Ends when `signal` is aborted. */
export async function* watch(options: Options): AsyncGenerator<BuildResult | FbindError, void> {
  const known = new Set<string>();
  try {
    for (;;) {
      const before = await snapshot(options, known);
      const outcome = await build(options).catch((error) => {
        if (error instanceof FbindError && !error.diagnostics.some(({ code }) => code === 'usage')) return error;
        throw error;
      });
      const blamed = outcome.diagnostics.flatMap(({ location }) => (location ? [resolve(location.file)] : []));
      const found = [...blamed, ...('inputs' in outcome ? outcome.inputs : [])].filter((file) => !known.has(file));
      for (const file of found) known.add(file);
      // An edit made during the build still counts, as files that were known keep their earlier state.
      const baseline = new Map([...(await snapshot(options, known)), ...before]);
      yield outcome;
      do await sleep(POLL_MS, undefined, { signal: options.signal });
      while (!differ(baseline, await snapshot(options, known)));
    }
  } catch (error) {
    if (!options.signal?.aborted) throw error;
  }
}
