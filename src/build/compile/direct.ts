// The default back end: fbind runs the compilers itself.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { responseFile } from '../../../templates/install/toolchain.mjs';
import type { Diagnostic } from '../../diagnostics.js';
import { linkFailure } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { findBindingHeader, nodeApiIncludeDir } from '../tools/headers.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { compileSteps } from './compilation.js';
import { objectName } from './objects.js';
import type { Workspace } from './workspace.js';

/** Files that others wait for go alone, so that those can start. */
function canShareRun(first: Step, other: Step): boolean {
  const isLeaf = ({ source, provides }: Step): boolean => source.startsWith('fortran/') && provides.length === 0;
  return first.flags === other.flags && isLeaf(first) && isLeaf(other);
}

async function link(workspace: Workspace): Promise<string> {
  const { recipe, settings, toolchain, objectDir } = workspace;
  const { system, isPortable } = settings.target;
  settings.onProgress?.({ stage: 'link' });
  const objects = recipe.steps.filter((step) => !step.modulesOnly).map((step) => `./${objectName(step)}`);
  writeFileSync(join(objectDir, 'objects.rsp'), responseFile(objects));
  const command = [
    ...commandOf(toolchain, 'free'),
    '-shared',
    ...system.addonFlags,
    ...((isPortable && system.prebuildFlags) || []),
    ...['-o', 'addon.node', '@objects.rsp'],
    ...recipe.link,
  ];
  const { ok, stderr } = await execute(command, settings, { cwd: objectDir });
  if (!ok) throw linkFailure(stderr, workspace);
  return join(objectDir, 'addon.node');
}

/** Compiles what has changed and links. Gives the addon's path and the compilers' warnings. */
export async function buildDirectly(workspace: Workspace): Promise<{ addon: string; warnings: Diagnostic[] }> {
  const { settings, toolchain } = workspace;
  const headerPath = await findBindingHeader(toolchain, settings);
  const warnings = await compileSteps(workspace, {
    extension: '.o',
    output: ['-c'],
    bindingHeader: readFileSync(headerPath),
    headerDirs: [nodeApiIncludeDir()],
    compiler: ({ compiler }) => commandOf(toolchain, compiler),
    flags: (_, words) => words,
    canShareRun,
  });
  return { addon: await link(workspace), warnings };
}
