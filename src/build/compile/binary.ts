// Builds one target's binary, and gives it its place in the package.
import { readFileSync } from 'node:fs';
import type { Diagnostic } from '../../diagnostics.js';
import { prebuiltFiles } from '../prebuild/prebuild.js';
import { librariesOf } from '../prebuild/windows.js';
import type { PackageFile } from '../recipe.js';
import type { Retry } from '../remedies/remedies.js';
import type { Target } from '../targets/targets.js';
import { buildDirectly } from './direct.js';
import { buildWithNodeGyp } from './node-gyp.js';
import { requireOutsideModules } from './outside-modules.js';
import type { Workspace } from './workspace.js';

export interface Binary {
  files: PackageFile[];
  diagnostics: Diagnostic[];
}

type Builder = (workspace: Workspace, installFiles: PackageFile[]) => Promise<Binary | Retry>;

async function buildAddon(workspace: Workspace, installFiles: PackageFile[]): Promise<Binary> {
  const { settings, recipe } = workspace;
  const { addon, warnings } = await (settings.backend === 'node-gyp'
    ? buildWithNodeGyp(workspace, installFiles)
    : buildDirectly(workspace));
  if (settings.target.isPortable) {
    const { files, notes } = await prebuiltFiles(addon, workspace);
    return { files, diagnostics: [...warnings, ...notes] };
  }
  const path = `${recipe.name}.${recipe.fingerprint}.node`;
  const beside = settings.target.system.name === 'win32' ? (await librariesOf(addon, workspace)).files : [];
  return { files: [{ path, content: readFileSync(addon) }, ...beside], diagnostics: warnings };
}

const BUILDERS: Record<Target['backend'], Builder> = {
  native: buildAddon,
  wasm: async (workspace) => (await import('../wasm/backend.js')).buildWasm(workspace),
};

export async function buildBinary(workspace: Workspace, installFiles: PackageFile[]): Promise<Binary | Retry> {
  await requireOutsideModules(workspace);
  return BUILDERS[workspace.settings.target.backend](workspace, installFiles);
}
