// The whole way from sources to a package.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { acquireLock } from '../../templates/install/lock.mjs';
import { writeIfChanged } from '../build/disk.js';
import { claimFolder, publish, rememberResult, requireOwnFolder } from '../build/output.js';
import { recordPath } from '../build/prebuild/records.js';
import { hash } from '../build/stamps.js';
import { TARGETS } from '../build/targets/targets.js';
import { requireToolchain } from '../build/tools/toolchain.js';
import type { Diagnostic } from '../diagnostics.js';
import { FbindError, fail } from '../diagnostics.js';
import type { Model } from '../model/data/package.js';
import { failUsage } from '../options/validate.js';
import { emitDepfile } from '../print/package/depfile.js';
import { sampleExports } from '../print/package/import-line.js';
import { assemble, type Builds, leadingBuild } from './assemble.js';
import type { Context } from './context.js';
import { documentFiles } from './package-files.js';
import type { BuildResult } from './result.js';
import { type Place, TargetBuilder } from './target-build.js';

export interface Job {
  /** One for each target. */
  contexts: [Context, ...Context[]];
  /** Stands for the options, in what is remembered of this build. */
  request: string;
  startedAt: number;
  onModel?: (model: Model) => void;
}

function checkCombination({ settings, toolchain }: Context): void {
  const { target, prebuild, compile, backend } = settings;
  const option = prebuild ? '--prebuild' : `--target ${target.name}`;
  if (target.isPortable && (!compile || backend === 'node-gyp')) {
    failUsage(`${option} cannot go with ${compile ? '--backend node-gyp' : '--no-compile'}`);
  }
  if (!compile) return;
  requireToolchain(target, toolchain);
  if (target.isPortable && target.backend === 'native' && !target.system.prebuildFlags) {
    fail(`${option} cannot carry the Fortran runtime on this system`, { hint: 'publish the sources instead' });
  }
}

/** Says which of several targets a failure is of. */
function blaming({ settings: { target, targets } }: Context): (error: unknown) => never {
  return (error) => {
    if (targets.length === 1 || !(error instanceof FbindError)) throw error;
    throw new FbindError([{ severity: 'note', message: `the build for ${target.name} failed` }, ...error.diagnostics]);
  };
}

export async function makePackage(job: Job): Promise<BuildResult> {
  const [first, ...others] = job.contexts;
  job.contexts.forEach(checkCombination);
  const { buildDir, signal } = first.settings;
  const builder = new TargetBuilder(first);
  const place = await builder.place();
  const { name, outDir } = place;
  requireOwnFolder(outDir);

  let release: (() => void) | undefined;
  const claim = async (): Promise<string> => {
    const stateDir = claimFolder(outDir);
    release ??= await acquireLock(join(stateDir, 'lock'), signal);
    return buildDir ? resolve(buildDir, `${name}-${hash(stateDir).slice(0, 8)}`) : stateDir;
  };
  try {
    const builds: Builds = [await builder.build(name, claim).catch(blaming(first))];
    for (const context of others)
      builds.push(await new TargetBuilder(context).build(name, claim).catch(blaming(context)));
    job.onModel?.(builds[0].model);
    return writePackage(job, place, builds);
  } finally {
    release?.();
  }
}

/** Each once, and with its targets unless it holds for all. */
function diagnosticsOf(builds: Builds): Diagnostic[] {
  const found = new Map<string, [Diagnostic, Set<string>]>();
  for (const { settings, diagnostics } of builds) {
    for (const each of diagnostics) {
      const key = JSON.stringify(each);
      found.set(key, [each, (found.get(key)?.[1] ?? new Set<string>()).add(settings.target.name)]);
    }
  }
  return [...found.values()].map(([each, targets]) =>
    targets.size === builds.length || [...targets].every((target) => each.message.includes(target))
      ? each
      : { ...each, message: `${each.message} (for ${[...targets].join(', ')})` },
  );
}

function writePackage({ request, startedAt }: Job, { name, outDir }: Place, builds: Builds): BuildResult {
  const { settings, model, reference, fingerprint } = leadingBuild(builds);
  const documents = documentFiles(name, reference, settings);
  const { files, kept, replaced, programs, diagnostics } = assemble(outDir, builds, documents.files);
  settings.signal?.throwIfAborted();
  settings.onProgress?.({ stage: 'write' });
  publish(outDir, files, kept, replaced);

  const sources = [
    ...settings.files,
    ...settings.standby,
    ...builds.flatMap((build) => build.watched),
    ...settings.manifests,
    ...settings.assetFiles.map(({ file }) => file),
    ...[settings.intro ?? [], settings.header ?? []].flat(),
  ];
  const watched = sources.map((file) => resolve(file));
  const inputs = [...new Set(watched)].filter((file) => existsSync(file));
  // A prebuild that is copied in from elsewhere calls for a new build too.
  const records = TARGETS.map((target) => recordPath(target.name));
  const outputs = [...files.map(({ path }) => path), ...records].map((path) => join(outDir, path));
  const writeOutside = (file: string | undefined, content: string): void => {
    if (file === undefined) return;
    writeIfChanged(file, content);
    outputs.push(file);
  };
  writeOutside(settings.docFilename, documents.named ?? '');
  writeOutside(settings.depfile, emitDepfile(join(outDir, 'index.js'), inputs));

  const result: BuildResult = {
    name,
    outDir: resolve(outDir),
    entry: pathToFileURL(join(outDir, 'index.js')).href,
    fingerprint,
    compiled: settings.compile ?? true,
    upToDate: false,
    wrapped: model.wrapped,
    programs,
    sampleExports: sampleExports(reference),
    inputs,
    diagnostics: [...diagnosticsOf(builds), ...diagnostics],
  };
  rememberResult(outDir, { request, inputs: watched, outputs, startedAt, result });
  return result;
}
