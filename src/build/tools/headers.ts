import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { BINDING_HEADER_QUERY, bindingHeader } from '../../../templates/install/toolchain.mjs';
import { fail } from '../../diagnostics.js';
import type { ReportingOptions } from '../../options/types.js';
import { execute } from './process.js';
import { commandOf, type Toolchain } from './toolchain.js';

/** The folder of node_api.h. */
export function nodeApiIncludeDir(): string {
  return join(dirname(createRequire(import.meta.url).resolve('node-api-headers')), 'include');
}

/** The path of the Fortran compiler's ISO_Fortran_binding.h. */
export async function findBindingHeader(toolchain: Toolchain, options: ReportingOptions): Promise<string> {
  const command = commandOf(toolchain, 'free');
  const { stdout } = await execute([...command, ...BINDING_HEADER_QUERY], options);
  return (
    bindingHeader(command[0] ?? '', stdout) ??
    fail(`cannot find the ISO_Fortran_binding.h of ${toolchain.free.command.join(' ')}`, {
      hint: 'fbind needs gfortran 10 or later, or flang with its development files',
    })
  );
}
