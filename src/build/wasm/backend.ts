// The back end for WebAssembly. It follows the recipe to IR, retargets that, compiles it and links.
import { dirname, join } from 'node:path';
import { FbindError } from '../../diagnostics.js';
import { joinedCSource } from '../../print/package/c-runtime.js';
import type { Binary } from '../compile/binary.js';
import { compileSteps } from '../compile/compilation.js';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile } from '../recipe.js';
import type { Retry } from '../remedies/remedies.js';
import { libraryFunctions } from './archive.js';
import { cTypeErrors } from './c-types.js';
import { objectOf } from './call-graph.js';
import { irEmitter } from './emit.js';
import { type Found, findingWarnings, leaveOutUnable, rejectUnableShims } from './findings.js';
import { flagDiagnostics, optimisationLevel } from './flags.js';
import { irSources } from './ir-sources.js';
import { chooseLibraries, foreignWarnings } from './libraries.js';
import { licenceFiles } from './licences.js';
import { withMarkersBetweenStatements } from './line-markers.js';
import { link } from './link.js';
import { compileUnits, type Unit } from './objects.js';
import { onOneThread } from './one-thread.js';
import { Retargeting } from './retarget/retarget.js';
import { withSecondOpinion } from './second-opinion.js';
import { findTools, systemLibraries } from './toolchain/tools.js';

/** The package's own sources stay those of an addon. */
function withWasmRuntime(workspace: Workspace): Workspace {
  const swapped = (file: PackageFile): PackageFile =>
    file.path === 'native/runtime.c' ? { ...file, content: joinedCSource('wasm.c') } : file;
  return { ...workspace, files: workspace.files.map(swapped) };
}

export async function buildWasm(given: Workspace): Promise<Binary | Retry> {
  const serial = onOneThread(withWasmRuntime(given));
  const workspace = { ...serial, files: serial.files.map(withMarkersBetweenStatements) };
  const { recipe, settings, toolchain, origins, objectDir } = workspace;
  const flagNotes = flagDiagnostics(settings);
  if (flagNotes.some(({ severity }) => severity === 'error')) throw new FbindError(flagNotes);
  const tools = await findTools(toolchain, settings);
  const emitter = irEmitter(tools);
  const warnings = await compileSteps(workspace, emitter).catch(async (failure) => {
    throw await withSecondOpinion(failure, workspace);
  });

  const libraries = chooseLibraries(workspace, tools);
  const functions = libraryFunctions([...libraries.usable, ...systemLibraries(tools)]);
  const retargeting = new Retargeting(functions);
  const found: Found[] = [];
  const sourceOf = irSources(workspace, found);
  const steps = recipe.steps.filter((step) => !step.modulesOnly);
  const graph = steps.map((step) => objectOf(retargeting.learn(sourceOf(step)), step, origins.get(step)?.file));
  const unshareable = await cTypeErrors(graph, workspace, emitter);
  if (unshareable.length > 0) throw new FbindError(unshareable);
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
