import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeAtomically } from '../build/disk.js';
import { fail } from '../diagnostics.js';
import { C_FILE, FORTRAN_FILE } from '../options/sources.js';
import type { Options } from '../options/types.js';
import { failUsage } from '../options/validate.js';
import type { Root } from '../tree/nodes.js';
import { withSettings } from './context.js';
import type { SignatureResult } from './result.js';

/** Reads Fortran into a tree, with every kind, constant and `use` resolved. Writes nothing. */
export function parse(sources: string[], options: Options = {}): Promise<Root> {
  return withSettings({ ...options, sources }, async (settings, toolchain) => {
    const { read } = await import('./read.js');
    return (await read(settings, toolchain)).tree;
  });
}

/** The signature file of the sources, which is also written to `signatureFile` if that names a file. */
export function signature(options: Options): Promise<SignatureResult> {
  return withSettings(options, async (settings, toolchain) => {
    const file = settings.signatureFile === 'stdout' ? undefined : settings.signatureFile;
    if (file && (FORTRAN_FILE.test(file) || C_FILE.test(file))) {
      failUsage(`${file} is the name of a source, not of a signature file`, '-h takes the file to write: -h NAME.pyf');
    }
    if (file && existsSync(file) && !settings.overwriteSignature) {
      fail(`${file} exists, and may hold your edits`, {
        hint: 'add --overwrite-signature to replace it',
        next: { add: ['--overwrite-signature'] },
      });
    }
    const [{ read }, { emitSignature }] = await Promise.all([
      import('./read.js'),
      import('../print/signature/file.js'),
    ]);
    const { tree, inputs, diagnostics } = await read(settings, toolchain);
    const keepCase = settings.naming ? settings.naming !== 'lower' : settings.lower === false;
    const text = emitSignature(tree, settings.name ?? tree.name ?? 'untitled', keepCase);
    if (file) writeAtomically(file, text);
    return { text, inputs: inputs.map((input) => resolve(input)), diagnostics };
  });
}
