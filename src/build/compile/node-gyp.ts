// The other back end, which builds the package just as installing it does.
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { localHeaderArguments } from '../../../templates/install/toolchain.mjs';
import { type Diagnostic, fail } from '../../diagnostics.js';
import { buildFailure } from '../failures/explain.js';
import type { PackageFile } from '../recipe.js';
import { parseMessages } from '../tools/messages.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { layOut, type Workspace } from './workspace.js';

export async function buildWithNodeGyp(
  workspace: Workspace,
  buildFiles: PackageFile[],
): Promise<{ addon: string; warnings: Diagnostic[] }> {
  const { files, recipe, settings, toolchain, sourceDir } = workspace;
  const env = {
    // These are in the recipe already.
    CFLAGS: undefined,
    LDFLAGS: undefined,
    FC: undefined,
    CC: commandOf(toolchain, 'c').join(' '),
    JOBS: String(settings.jobs ?? availableParallelism()),
  };
  commandOf(toolchain, 'free');
  layOut(sourceDir, [...files, ...buildFiles]);
  settings.onProgress?.({ stage: 'compile', file: 'binding.gyp', done: 0, total: 1 });
  const nodeGyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
  const command = [process.execPath, nodeGyp, 'rebuild', '--loglevel=error', ...localHeaderArguments()];
  const { ok, stderr } = await execute(command, settings, { cwd: sourceDir, env });
  if (!ok && stderr.includes('gyp ERR! configure error')) {
    const hint =
      "it needs Python, and Node's headers beside Node or from the network; the default back end needs neither";
    fail(`node-gyp cannot start: ${/gyp ERR! stack (.*)/.exec(stderr)?.[1]}`, { hint });
  }
  if (!ok) throw buildFailure(stderr, workspace);
  const addon = join(sourceDir, 'build/Release', `${recipe.name}.node`);
  return { addon, warnings: settings.verbose ? parseMessages(stderr) : [] };
}
