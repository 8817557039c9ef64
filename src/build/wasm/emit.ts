// The first half of compiling: flang and clang emit IR that LLVM has not yet optimised, which the rules rely on.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Translator } from '../compile/compilation.js';
import { clangFlags, FEATURES, flangFlags, optimisationLevel } from './flags.js';
import type { Tools } from './toolchain/tools.js';

/** The limit keeps flang's own optimisations, and stops LLVM's. */
const FLANG_ONLY = ['-mllvm', '-opt-bisect-limit=0'];
const ASSUMED_RANK = ['-mmlir', '-allow-assumed-rank'];
const C_FLAGS = [...FEATURES, '-fno-exceptions', '-D_WASI_EMULATED_PROCESS_CLOCKS', '-Xclang', '-disable-llvm-passes'];

export function irEmitter({ flang, clang, runtime }: Tools): Translator {
  return {
    extension: '.ll',
    bindingHeader: readFileSync(join(runtime.includeDir, 'ISO_Fortran_binding.h')),
    headerDirs: [],
    output: ['-S', '-emit-llvm'],
    compiler: ({ compiler }) => (compiler === 'c' ? clang : flang),
    flags: ({ compiler }, words) => {
      if (compiler === 'c') return [...C_FLAGS, ...clangFlags(words)];
      return [optimisationLevel(words) === '-O0' ? '-O0' : '-O2', ...FLANG_ONLY, ...ASSUMED_RANK, ...flangFlags(words)];
    },
    canShareRun: () => false,
    messages: (stderr) => stderr.replace(/^BISECT: .*\n/gm, ''),
  };
}
