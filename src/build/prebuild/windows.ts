// What a Windows prebuild carries. Node looks for an addon's libraries in the addon's own folder.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { Workspace } from '../compile/workspace.js';
import type { PackageFile } from '../recipe.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';
import { ownFolders } from './own-folders.js';
import type { Carried, Carrier } from './prebuild.js';
import { stripped } from './strip.js';

const COMPILER_RUNTIME = /^lib(gfortran|quadmath|gomp|gcc_s|winpthread|stdc)/;
const PART_OF_SYSTEM = /^(api-ms-win-.*|(kernel|user|advapi|shell|ole|gdi|ws2_)32|msvcrt|ucrtbase|ntdll|bcrypt)\.dll$/i;

/** The libraries that a 64-bit PE file imports from. */
function importsOf(bytes: Buffer): string[] {
  const [SECTION_BYTES, IMPORT_BYTES] = [40, 20];
  const header = bytes.readUInt32LE(60);
  const firstSection = header + 24 + bytes.readUInt16LE(header + 20);
  const sections = Array.from({ length: bytes.readUInt16LE(header + 6) }, (_, i) => firstSection + SECTION_BYTES * i);
  const follow = (field: number): number => {
    const address = bytes.readUInt32LE(field);
    const section = sections.findLast((at) => bytes.readUInt32LE(at + 12) <= address);
    return section === undefined ? 0 : address - bytes.readUInt32LE(section + 12) + bytes.readUInt32LE(section + 20);
  };
  const names: string[] = [];
  for (let entry = follow(header + 144); entry && follow(entry + 12); entry += IMPORT_BYTES)
    names.push(bytes.toString('latin1', follow(entry + 12), bytes.indexOf(0, follow(entry + 12))));
  return names;
}

/** A DLL is beside its import library, or in the `bin` beside that folder. The compiler's own may be needed by those. */
async function findLibrary(name: string, workspace: Workspace): Promise<string | undefined> {
  const { toolchain, settings } = workspace;
  const { stdout } = await execute([...commandOf(toolchain, 'free'), `-print-file-name=${name}`], settings);
  return [
    ...ownFolders(workspace).flatMap((folder) => [join(folder, name), join(folder, '../bin', name)]),
    stdout.trim(),
    join(dirname(toolchain.free.path ?? ''), name),
  ].find((file) => isAbsolute(file) && existsSync(file));
}

/** The libraries that an addon needs. Windows has no search path, so a build for this machine carries them too. */
export async function librariesOf(addon: string, workspace: Workspace): Promise<Omit<Carried, 'warnings'>> {
  const [users, files, expected] = [[readFileSync(addon)] as Buffer[], [] as PackageFile[], [] as string[]];
  const seen = new Set<string>();
  for (const user of users) {
    for (const name of importsOf(user).filter((each) => !seen.has(each) && !PART_OF_SYSTEM.test(each))) {
      seen.add(name);
      const file = await findLibrary(name, workspace);
      const content = file && (COMPILER_RUNTIME.test(name) ? await stripped(file, workspace) : readFileSync(file));
      if (!content) expected.push(name);
      else {
        users.push(content);
        files.push({ path: name, content });
      }
    }
  }
  return { files, expected };
}

export const carryOnWindows: Carrier = async (addon, workspace) => {
  const { files, expected } = await librariesOf(addon, workspace);
  const content = workspace.settings.debug ? readFileSync(addon) : await stripped(addon, workspace);
  return { files: [{ path: `${workspace.recipe.name}.node`, content }, ...files], expected, warnings: [] };
};
