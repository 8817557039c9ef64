// An addon with the libraries that must travel with it: the compiler's, and those that the user gave by path.
import type { Diagnostic } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile } from '../recipe.js';
import type { System } from '../targets/systems.js';
import { carryOnLinux } from './linux.js';
import { stripped } from './strip.js';

export interface Carried {
  /** Relative to the prebuild's folder. */
  files: PackageFile[];
  /** The libraries that the machine which runs it must have. */
  expected: string[];
  warnings: Diagnostic[];
}

export type Carrier = (addon: string, workspace: Workspace) => Promise<Carried>;

const alone: Carrier = async (addon, workspace) => ({
  files: [{ path: `${workspace.recipe.name}.node`, content: await stripped(addon, workspace) }],
  expected: [],
  warnings: [],
});

const CARRIERS: Partial<Record<System['name'], Carrier>> = { linux: carryOnLinux };

export async function prebuiltFiles(
  addon: string,
  workspace: Workspace,
): Promise<{ files: PackageFile[]; notes: Diagnostic[] }> {
  const { name, system } = workspace.settings.target;
  const { files, expected, warnings } = await (CARRIERS[system.name] ?? alone)(addon, workspace);
  const message = `the prebuilt addon needs these on the machine that runs it: ${expected.join(', ')}`;
  return {
    files: files.map((file) => ({ ...file, path: `prebuilds/${name}/${file.path}` })),
    notes: [...warnings, ...(expected.length > 0 ? [{ severity: 'note' as const, message }] : [])],
  };
}
