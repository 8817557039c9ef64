// An addon with the libraries that must travel with it: the compiler's, and those that the user gave by path.
import type { Diagnostic } from '../../diagnostics.js';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile } from '../recipe.js';
import type { System } from '../targets/systems.js';
import { carryOnLinux } from './linux.js';
import { carryOnMac } from './macos.js';
import { carryOnWindows } from './windows.js';

export interface Carried {
  /** Relative to the prebuild's folder. */
  files: PackageFile[];
  /** The libraries that the machine which runs it must have. */
  expected: string[];
  warnings: Diagnostic[];
}

export type Carrier = (addon: string, workspace: Workspace) => Promise<Carried>;

const CARRIERS: Partial<Record<System['name'], Carrier>> = {
  linux: carryOnLinux,
  darwin: carryOnMac,
  win32: carryOnWindows,
};

function processorWarnings({ recipe }: Workspace): Diagnostic[] {
  const flag = Object.values(recipe.flags)
    .flatMap(({ words }) => words)
    .find((word) => /^-m(arch|cpu)=native$/.test(word));
  const message = `with ${flag}, the prebuild may crash on any processor but this machine's`;
  return flag ? [{ severity: 'warning', message, hint: 'name the oldest processor that it must run on' }] : [];
}

export async function prebuiltFiles(
  addon: string,
  workspace: Workspace,
): Promise<{ files: PackageFile[]; notes: Diagnostic[] }> {
  const { name, system } = workspace.settings.target;
  const { files, expected, warnings } = await (CARRIERS[system.name] ?? carryOnLinux)(addon, workspace);
  const message = `the prebuilt addon needs these on the machine that runs it: ${expected.join(', ')}`;
  return {
    files: files.map((file) => ({ ...file, path: `prebuilds/${name}/${file.path}` })),
    notes: [
      ...processorWarnings(workspace),
      ...warnings,
      ...(expected.length > 0 ? [{ severity: 'note' as const, message }] : []),
    ],
  };
}
