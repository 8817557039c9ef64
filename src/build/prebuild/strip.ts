import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Workspace } from '../compile/workspace.js';
import { execute } from '../tools/process.js';
import { commandOf } from '../tools/toolchain.js';

/** A library without its debugging information, which is most of its size and names its author's folders and compiler. */
export async function stripped(library: string, { toolchain, settings, objectDir }: Workspace): Promise<Buffer> {
  const { stdout } = await execute([...commandOf(toolchain, 'c'), '-print-prog-name=strip'], settings);
  const copy = join(objectDir, 'stripped');
  const { ok } = await execute(
    [stdout.trim() || 'strip', '--strip-unneeded', '-R', '.comment', '-o', copy, library],
    settings,
  );
  return readFileSync(ok ? copy : library);
}
