import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFailure, lacksModule } from '../failures/explain.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import type { Workspace } from './workspace.js';

/**
 * Asks the compiler for each module that neither a source nor a folder has. A build would find them missing one at a
 * time, and only after compiling all that comes before.
 */
export async function requireOutsideModules(workspace: Workspace): Promise<void> {
  const { recipe, settings, toolchain, origins, objectDir } = workspace;
  const settled = new Set(recipe.steps.flatMap(({ provides }) => provides));
  const cwd = join(objectDir, 'probes');
  const complaints: string[] = [];
  for (const step of origins.keys()) {
    const { words = [], includeDirs = [] } = recipe.flags[step.flags] ?? {};
    for (const module of step.uses.filter((name) => !settled.has(name) && !name.includes('@'))) {
      settled.add(module);
      if (includeDirs.some((folder) => existsSync(join(folder, `${module}.mod`)))) continue;
      mkdirSync(cwd, { recursive: true });
      writeFileSync(join(cwd, 'probe.f90'), `use ${module}\nend\n`);
      const command = [...commandOf(toolchain, step.compiler), ...words, '-fsyntax-only', 'probe.f90'];
      const { stderr } = await execute(command, settings, { cwd });
      if (lacksModule(stderr)) complaints.push(stderr);
    }
  }
  if (complaints.length > 0) throw compileFailure(complaints.join('\n'), workspace);
}
