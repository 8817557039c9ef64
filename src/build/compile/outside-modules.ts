import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Diagnostic } from '../../diagnostics.js';
import { CompileFailure } from '../failures/errors.js';
import { lacksModule, missingModule } from '../failures/explain.js';
import type { Step } from '../recipe.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { compilerFlags } from '../wasm/flags.js';
import type { Workspace } from './workspace.js';

async function isMissing(
  module: string,
  step: Step,
  { recipe, settings, toolchain, objectDir }: Workspace,
): Promise<boolean> {
  const { words = [], includeDirs = [] } = recipe.flags[step.flags] ?? {};
  if (includeDirs.some((folder) => existsSync(join(folder, `${module}.mod`)))) return false;
  const cwd = join(objectDir, 'probes');
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, 'probe.f90'), `use ${module}\nend\n`);
  const command = [
    ...commandOf(toolchain, step.compiler),
    ...compilerFlags(words, settings),
    '-fsyntax-only',
    'probe.f90',
  ];
  return lacksModule((await execute(command, settings, { cwd })).stderr);
}

/**
 * Asks the compiler for each module that neither a source nor a folder has. A build would find them missing one at a
 * time, and only after compiling all that comes before.
 */
export async function requireOutsideModules(workspace: Workspace): Promise<void> {
  const missing = new Map(workspace.recipe.steps.flatMap(({ provides }) => provides.map((name) => [name, false])));
  const errors = new Map<string, Diagnostic[]>();
  for (const [step, { file, uses }] of workspace.origins) {
    for (const module of step.uses.filter((name) => !name.includes('@'))) {
      missing.set(module, missing.get(module) ?? (await isMissing(module, step, workspace)));
      if (!missing.get(module)) continue;
      const error = missingModule(module, uses.find(({ name }) => name === module)?.location, workspace);
      errors.set(file, [...(errors.get(file) ?? []), error]);
    }
  }
  if (errors.size > 0) throw new CompileFailure(errors);
}
