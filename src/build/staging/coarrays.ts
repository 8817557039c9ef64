import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Settings } from '../../options/settings.js';
import type { NativeFile } from '../../print/files.js';
import { FBIND_ROOT } from '../stamps.js';
import type { Toolchain } from '../tools/toolchain.js';

/** The user's own choice of how coarrays are compiled: by a flag, or by OpenCoarrays' compiler wrapper. */
export function chosenCoarrayFlag({ flags }: Settings, toolchain: Toolchain): string | undefined {
  const byWrapper = /^caf(\.\w+)?$/.test(basename(toolchain.free.command[0] ?? '')) ? '-fcoarray=lib' : undefined;
  return [...flags.fixed, ...flags.free].findLast((flag) => flag.startsWith('-fcoarray')) ?? byWrapper;
}

/** A library of coarrays has to be started and ended, which no main program does here. */
export function imageFiles(settings: Settings, toolchain: Toolchain): NativeFile[] {
  if (chosenCoarrayFlag(settings, toolchain) !== '-fcoarray=lib') return [];
  const path = 'native/images.c';
  const content = readFileSync(join(FBIND_ROOT, 'templates', path), 'utf8');
  return [{ path, content, language: 'c', provides: [], uses: [], runtime: true, hasUserCode: false }];
}
