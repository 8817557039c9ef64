// The whole way from sources to a package.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { writeIfChanged } from '../build/disk.js';
import { acquireLock } from '../build/lock.js';
import { claimFolder, publish, rememberResult, requireOwnFolder } from '../build/output.js';
import { hash } from '../build/stamps.js';
import { requireToolchain } from '../build/tools/toolchain.js';
import { fail } from '../diagnostics.js';
import { failUsage } from '../options/validate.js';
import { commandFile } from '../print/package/commands.js';
import { declarationMap } from '../print/package/declaration-map.js';
import { emitDepfile } from '../print/package/depfile.js';
import { sampleExports } from '../print/package/import-line.js';
import { emitPackageJson } from '../print/package/manifest.js';
import type { Context } from './context.js';
import { assetFiles, documentFiles, installFiles, libraryFiles, packageFields } from './package-files.js';
import type { BuildResult } from './result.js';
import { type Place, type TargetBuild, TargetBuilder } from './target-build.js';

export interface Job {
  /** One for each target. */
  contexts: [Context, ...Context[]];
  /** Stands for the options, in what is remembered of this build. */
  request: string;
  startedAt: number;
}

function checkCombination({ settings, toolchain }: Context): void {
  const { target, prebuild, compile, backend } = settings;
  const option = prebuild ? '--prebuild' : `--target ${target.name}`;
  if (target.isPortable && (!compile || backend === 'node-gyp')) {
    failUsage(`${option} cannot go with ${compile ? '--backend node-gyp' : '--no-compile'}`);
  }
  if (!compile) return;
  if (target.isPortable && target.backend === 'native' && !target.system.prebuildFlags) {
    fail(`${option} cannot carry the Fortran runtime on this system`, { hint: 'publish the sources instead' });
  }
  requireToolchain(target, toolchain);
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
    const builds: [TargetBuild, ...TargetBuild[]] = [await builder.build(name, claim)];
    for (const context of others) builds.push(await new TargetBuilder(context).build(name, claim));
    return writePackage(job, place, builds);
  } finally {
    release?.();
  }
}

function writePackage(
  { request, startedAt }: Job,
  { name, outDir }: Place,
  builds: [TargetBuild, ...TargetBuild[]],
): BuildResult {
  const [{ settings, model, staging, script, reference, fingerprint }] = builds;
  const other = builds.find((build) => build.fingerprint !== fingerprint);
  if (other) fail(`the wrappers for ${other.settings.target.name} differ from those for ${settings.target.name}`);
  const documents = documentFiles(name, reference, settings);
  const programs = model.programs.map((program) => program.name);
  const published = [
    ...staging.files,
    ...installFiles(staging.recipe),
    ...libraryFiles(staging.recipe),
    ...assetFiles(settings),
    ...documents.files,
    ...script.runtimeWith(fingerprint),
    ...script.files,
    ...programs.map(commandFile),
    declarationMap(script.definitions, staging.files),
  ];
  const portable = builds.flatMap(({ settings, binary }) => (settings.target.isPortable ? binary.files : []));
  const paths = [...published, ...portable].map(({ path }) => path);
  const manifest = { path: 'package.json', content: emitPackageJson(name, paths, programs, packageFields(settings)) };
  const files = [...builds.flatMap(({ binary }) => binary.files), ...published, manifest];
  settings.signal?.throwIfAborted();
  settings.onProgress?.({ stage: 'write' });
  publish(outDir, files, settings.compile ? [] : [`${name}.${fingerprint}.node`]);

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
  const outputs = files.map(({ path }) => join(outDir, path));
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
    diagnostics: [
      ...new Map(builds.flatMap((build) => build.diagnostics).map((each) => [JSON.stringify(each), each])).values(),
    ],
  };
  rememberResult(outDir, { request, inputs: watched, outputs, startedAt, result });
  return result;
}
