// The back end for WebAssembly. It follows the recipe to IR, retargets that, compiles it and links.
import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { FbindError } from '../../diagnostics.js';
import { joinedCSource } from '../../print/package/c-runtime.js';
import type { Binary } from '../compile/binary.js';
import { compileSteps } from '../compile/compilation.js';
import { objectName } from '../compile/objects.js';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile, Step } from '../recipe.js';
import type { Retry } from '../remedies/remedies.js';
import { libraryFunctions } from './archive.js';
import { objectOf } from './call-graph.js';
import { irEmitter } from './emit.js';
import { type Found, findingWarnings, leaveOutUnable, rejectUnableShims } from './findings.js';
import { flagDiagnostics, optimisationLevel } from './flags.js';
import { chooseLibraries, foreignWarnings } from './libraries.js';
import { licenceFiles } from './licences.js';
import { link } from './link.js';
import { compileUnits, type Unit } from './objects.js';
import { Retargeting, type Source } from './retarget/retarget.js';
import { withSecondOpinion } from './second-opinion.js';
import { findTools, systemLibraries } from './toolchain/tools.js';

/** flang takes the name in a line marker for one in the folder that it runs in. */
function sourceNamer({ objectDir, sourceDir, origins }: Workspace): (path: string) => string | undefined {
  const cwd = realpathSync(objectDir);
  const names = new Map([...origins.values()].map(({ file }) => [resolve(cwd, file), file]));
  return (path) => {
    const folder = [cwd, objectDir, sourceDir].find((each) => path.startsWith(`${each}/`));
    return folder ? path.slice(folder.length + 1) : names.get(path);
  };
}

/** The package's own sources stay those of an addon. */
function withWasmRuntime(workspace: Workspace): Workspace {
  const swapped = (file: PackageFile): PackageFile =>
    file.path === 'native/runtime.c' ? { ...file, content: joinedCSource('wasm.c') } : file;
  return { ...workspace, files: workspace.files.map(swapped) };
}

export async function buildWasm(given: Workspace): Promise<Binary | Retry> {
  const workspace = withWasmRuntime(given);
  const { recipe, settings, toolchain, origins, objectDir } = workspace;
  const flagNotes = flagDiagnostics(settings);
  if (flagNotes.some(({ severity }) => severity === 'error')) throw new FbindError(flagNotes);
  const tools = await findTools(toolchain, settings);
  const warnings = await compileSteps(workspace, irEmitter(tools)).catch(async (failure) => {
    throw await withSecondOpinion(failure, workspace);
  });

  const libraries = chooseLibraries(workspace, tools);
  const functions = libraryFunctions([...libraries.usable, ...systemLibraries(tools)]);
  const retargeting = new Retargeting(functions, sourceNamer(workspace));
  const found: Found[] = [];
  const sourceOf = (step: Step): Source => ({
    read: () => readFileSync(join(objectDir, objectName(step, '.ll')), 'latin1'),
    language: step.compiler !== 'c' ? 'fortran' : step.runtime ? 'runtime c' : 'c',
    report: (finding) => found.push({ ...finding, step }),
  });
  const steps = recipe.steps.filter((step) => !step.modulesOnly);
  const graph = steps.map((step) => objectOf(retargeting.learn(sourceOf(step)), step, origins.get(step)?.file));
  if (leaveOutUnable(found, graph, workspace)) return 'plan';
  rejectUnableShims(found, workspace);

  const units = steps.map(
    (step): Unit => ({
      name: origins.get(step)?.file ?? step.source,
      level: optimisationLevel(recipe.flags[step.flags]?.words ?? []),
      isShared: step.runtime,
      ir: () => retargeting.rewrite(sourceOf(step)),
    }),
  );
  units.push({ name: 'calls through pointers', level: '-O2', ir: () => retargeting.resolvers() });
  const objects = await compileUnits(units, join(dirname(objectDir), 'retargeted'), workspace, tools);
  const content = await link({ objects, graph, libraries }, workspace, tools);
  const licences = licenceFiles(tools);
  return {
    files: [{ path: `${recipe.name}.wasm`, content }, ...licences.files],
    diagnostics: [
      ...flagNotes,
      ...warnings,
      ...findingWarnings(found, workspace),
      ...foreignWarnings(libraries),
      ...licences.notes,
    ],
  };
}
