// The whole way from sources to a package.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Analysis, CompilationUnit } from '../analyse.js';
import { SourceChoice } from '../build/choice/choice.js';
import { reachedUnits } from '../build/choice/reach.js';
import { buildDirectly } from '../build/compile/direct.js';
import { buildWithNodeGyp } from '../build/compile/node-gyp.js';
import { requireOutsideModules } from '../build/compile/outside-modules.js';
import { prebuiltFiles } from '../build/compile/prebuild.js';
import type { Workspace } from '../build/compile/workspace.js';
import { writeIfChanged } from '../build/disk.js';
import { withLock } from '../build/lock.js';
import { claimFolder, publish, rememberResult, requireOwnFolder } from '../build/output.js';
import type { PackageFile } from '../build/recipe.js';
import { type Retry, remedyBuild, remedyFiles } from '../build/remedies/remedies.js';
import { stage } from '../build/stage.js';
import { libraryCandidates } from '../build/staging/carried.js';
import { imageFiles } from '../build/staging/coarrays.js';
import { orderByUse } from '../build/staging/order.js';
import { unusedFlagWarnings } from '../build/staging/unused-flags.js';
import { fbindBuild, hash, stamp } from '../build/stamps.js';
import { requireSupportedPlatform } from '../build/tools/platform.js';
import { commandOf, dialectOf, type Toolchain } from '../build/tools/toolchain.js';
import { type Diagnostic, FbindError } from '../diagnostics.js';
import { describePackage } from '../model/describe.js';
import { defaultOutDir, type Settings } from '../options/settings.js';
import { C_FILE } from '../options/sources.js';
import { failUsage, validate } from '../options/validate.js';
import { referenceOf } from '../print/documents/entries.js';
import { printNative } from '../print/native.js';
import { commandFile } from '../print/package/commands.js';
import { declarationMap } from '../print/package/declaration-map.js';
import { emitDepfile } from '../print/package/depfile.js';
import { emitEntrySources } from '../print/package/entry-sources.js';
import { sampleExports } from '../print/package/import-line.js';
import { emitPackageJson } from '../print/package/manifest.js';
import { printTypeScript } from '../print/typescript/files.js';
import { Identifiers } from '../print/typescript/identifiers.js';
import { assetFiles, documentFiles, installFiles, libraryFiles, packageFields } from './package-files.js';
import { emptyWarning, modelOptions, requireSuccess, withOpenedTypes, withoutFatalRoutines } from './planning.js';
import { readerOf } from './read.js';
import type { BuildResult } from './result.js';

export interface Job {
  settings: Settings;
  toolchain: Toolchain;
  /** Stands for the options, in what is remembered of this build. */
  request: string;
  startedAt: number;
}

function linkedFiles({ linked, libraries, libraryDirs }: Settings): string[] {
  return [...linked, ...libraryCandidates(libraries, libraryDirs)];
}

/** Leaves out this machine's folders and compilers, so that prebuilds made on several machines fit one package. */
function fingerprintOf(
  settings: Settings,
  units: CompilationUnit[],
  generated: PackageFile[],
  inputs: string[],
): string {
  const { flags, defines, undefines, libraries, opt, arch, noopt, noarch, debug, check, prebuilt } = settings;
  return hash(
    fbindBuild(),
    [flags, defines, undefines, libraries, opt, arch, noopt, noarch, debug, check, prebuilt],
    units.map(({ file }) => settings.fileFlags[file]),
    [...linkedFiles(settings), ...inputs].map(stamp),
    ...[...units, ...generated].map(({ content }) => content),
  ).slice(0, 12);
}

async function compileAddon(workspace: Workspace): Promise<{ files: PackageFile[]; diagnostics: Diagnostic[] }> {
  const { settings, recipe } = workspace;
  await requireOutsideModules(workspace);
  const { addon, warnings } = await (settings.backend === 'node-gyp'
    ? buildWithNodeGyp(workspace, installFiles(recipe))
    : buildDirectly(workspace));
  if (settings.prebuild) {
    const { files, notes } = await prebuiltFiles(addon, recipe.name, settings);
    return { files, diagnostics: [...warnings, ...notes] };
  }
  const path = `${recipe.name}.${recipe.fingerprint}.node`;
  return { files: [{ path, content: readFileSync(addon) }], diagnostics: warnings };
}

function checkCombination(settings: Settings, toolchain: Toolchain): void {
  if (settings.prebuild && (!settings.compile || settings.backend === 'node-gyp')) {
    failUsage(`--prebuild cannot go with ${settings.compile ? '--backend node-gyp' : '--no-compile'}`);
  }
  if (!settings.compile) return;
  requireSupportedPlatform();
  for (const role of ['free', 'fixed', 'c'] as const) commandOf(toolchain, role);
}

export async function makePackage(job: Job): Promise<BuildResult> {
  checkCombination(job.settings, job.toolchain);
  const choice = new SourceChoice(job.settings);
  const read = readerOf(choice, job.toolchain);
  for (let analysis = await read(); ; ) {
    const outcome = await attempt(job, analysis, choice).catch((error) => {
      if (!(error instanceof FbindError)) throw error;
      // What was left out on the way is often the cause.
      const isNew = (note: Diagnostic): boolean => !error.diagnostics.some(({ message }) => message === note.message);
      throw new FbindError([...choice.notes.filter(isNew), ...error.diagnostics]);
    });
    if (typeof outcome !== 'string') return outcome;
    if (outcome === 'plan') continue;
    choice.startAfresh();
    analysis = await read();
  }
}

/** Plans and builds the package as the choice now has it. */
async function attempt(job: Job, analysis: Analysis, choice: SourceChoice): Promise<BuildResult | Retry> {
  const { settings, toolchain, request, startedAt } = job;
  const { tree } = analysis;
  const name = settings.name ?? tree.name ?? 'untitled';
  validate({ name });
  const outDir = settings.outDir ?? defaultOutDir(settings, name);
  requireOwnFolder(outDir);

  const { vendor } = await dialectOf(toolchain, settings);
  const model = describePackage(tree, {
    ...modelOptions(name, settings, analysis.units),
    vendor,
    rejected: choice.rejected,
  });
  const [allUnits, notes] = withoutFatalRoutines(analysis, settings);
  const dialect = await dialectOf(toolchain, settings);
  const diagnostics = [
    ...analysis.diagnostics,
    ...choice.linkNotes,
    ...model.diagnostics,
    ...notes,
    ...emptyWarning(model),
    ...unusedFlagWarnings(settings, dialect),
  ];
  requireSuccess(diagnostics, settings);

  // The fingerprint covers the generated code and the headers that it includes, and then goes into that code.
  const added = [...imageFiles(settings, toolchain), ...remedyFiles(choice)];
  const nativeWith = printNative(model);
  const unsigned = [...nativeWith(''), ...added];
  const units = withOpenedTypes(reachedUnits(allUnits, unsigned, choice), model);
  const ingredients = { name, settings, toolchain, units, dialect };
  const draft = stage({ ...ingredients, fingerprint: '', native: unsigned });
  const fingerprint = fingerprintOf(settings, units, draft.files, draft.inputs);
  const native = [...nativeWith(fingerprint), ...added];
  const staging = stage({ ...ingredients, fingerprint, native });
  const identifiers = new Identifiers(model);
  const reference = referenceOf(model, identifiers);
  const documents = documentFiles(name, reference, settings);

  const stateDir = claimFolder(outDir);
  const workDir = settings.buildDir ? resolve(settings.buildDir, `${name}-${hash(stateDir).slice(0, 8)}`) : stateDir;
  const folders = { sourceDir: join(workDir, 'sources'), objectDir: join(workDir, 'objects') };
  return withLock(join(stateDir, 'lock'), settings.signal, async () => {
    const isExpendable = (file: string): boolean => C_FILE.test(file) || !choice.standings.isLibrary(file);
    const workspace = { ...staging, ...folders, settings, toolchain, dialect, tree, isExpendable };
    const built = settings.compile
      ? await compileAddon(workspace).catch((failure) => remedyBuild(failure, allUnits, native, choice))
      : { files: emitEntrySources(name, orderByUse(native)), diagnostics: [] };
    if (typeof built === 'string') return built;
    const script = printTypeScript(model, identifiers, fingerprint);
    const programs = model.programs.map((program) => program.name);
    const published = [
      ...staging.files,
      ...installFiles(staging.recipe),
      ...libraryFiles(staging.recipe),
      ...assetFiles(settings),
      ...documents.files,
      ...script.files,
      ...programs.map(commandFile),
      declarationMap(script.definitions, staging.files),
    ];
    // Only a prebuild is for other machines.
    const paths = [...published, ...(settings.prebuild ? built.files : [])].map(({ path }) => path);
    const manifest = { path: 'package.json', content: emitPackageJson(name, paths, programs, packageFields(settings)) };
    const files = [...built.files, ...published, manifest];
    settings.signal?.throwIfAborted();
    settings.onProgress?.({ stage: 'write' });
    publish(outDir, files, settings.compile ? [] : [`${name}.${fingerprint}.node`]);

    const texts = [settings.intro ?? [], settings.header ?? []].flat();
    const sources = [
      ...settings.files,
      ...settings.standby,
      ...analysis.inputs,
      ...staging.inputs,
      ...settings.manifests,
      ...settings.assetFiles.map(({ file }) => file),
      ...texts,
    ];
    const watched = [...sources, ...choice.missed, ...linkedFiles(settings)].map((file) => resolve(file));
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
      diagnostics: [...diagnostics, ...built.diagnostics],
    };
    rememberResult(outDir, { request, inputs: watched, outputs, startedAt, result });
    return result;
  });
}
