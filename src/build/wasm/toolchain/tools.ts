// The programs and libraries that build WebAssembly, all of one version of LLVM.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fail } from '../../../diagnostics.js';
import type { ReportingOptions } from '../../../options/types.js';
import { execute } from '../../tools/process.js';
import { commandOf, type Toolchain } from '../../tools/toolchain.js';
import { SOURCE_TARGET } from '../flags.js';
import { cachedRuntime, type Runtime } from './runtime.js';
import { LLVM_VERSION } from './runtime-recipe.js';

export const INSTALL = { hint: "run 'fbind toolchain wasm', once", next: { first: ['fbind', 'toolchain', 'wasm'] } };

export interface Compilers {
  /** Commands, with their targets. */
  flang: string[];
  clang: string[];
  linker: string[];
  /** The folder of wasi-libc's libraries. */
  libraryDir: string;
  builtins: string;
}

export interface Tools extends Compilers {
  runtime: Runtime;
}

async function answer(command: string[], question: string, options: ReportingOptions): Promise<string> {
  return (await execute([...command, question], options)).stdout.trim();
}

async function requireVersion(command: string[], name: string, options: ReportingOptions): Promise<void> {
  const said = await answer(command, '--version', options);
  const version = new RegExp(`\\b${name}(?:-new| version)* (\\d+)\\.`).exec(said)?.[1];
  if (Number(version) === LLVM_VERSION) return;
  const found = said.split('\n')[0] || 'something else';
  fail(`WebAssembly needs ${name} ${LLVM_VERSION}, and ${command[0]} is ${found}`, INSTALL);
}

/** Fails, saying what to do, unless all are there. */
export async function findCompilers(toolchain: Toolchain, options: ReportingOptions): Promise<Compilers> {
  const lacking = Object.values(toolchain).find(({ path }) => !path);
  if (lacking) fail(`WebAssembly needs ${lacking.command[0]}, which is missing`, INSTALL);
  const flang = [...commandOf(toolchain, 'free'), SOURCE_TARGET];
  const clang = [...commandOf(toolchain, 'c'), '--target=wasm32-wasi'];
  await Promise.all([requireVersion(flang, 'flang', options), requireVersion(clang, 'clang', options)]);
  const located = async (what: string, question: string): Promise<string> => {
    const path = await answer(clang, question, options);
    return isAbsolute(path) && existsSync(path) ? path : fail(`WebAssembly needs ${what}, which is missing`, INSTALL);
  };
  const beside = join(dirname(clang[0] ?? ''), `wasm-ld-${LLVM_VERSION}`);
  const [linker, libc, builtins] = await Promise.all([
    existsSync(beside) ? beside : located(`wasm-ld ${LLVM_VERSION}`, '-print-prog-name=wasm-ld'),
    located('wasi-libc', '-print-file-name=libc.a'),
    located("clang's runtime for wasm32", '-print-libgcc-file-name'),
  ]);
  await requireVersion([linker], 'LLD', options);
  return { flang, clang, linker: [linker], libraryDir: dirname(realpathSync(libc)), builtins };
}

export async function findTools(toolchain: Toolchain, options: ReportingOptions): Promise<Tools> {
  const [compilers, runtime] = [await findCompilers(toolchain, options), cachedRuntime()];
  if (!existsSync(runtime.archive)) fail("WebAssembly needs LLVM's Fortran runtime, which is not built yet", INSTALL);
  return { ...compilers, runtime };
}

/** In the order of the link. */
export function systemLibraries({ runtime, libraryDir, builtins }: Tools): string[] {
  const wasi = ['libwasi-emulated-process-clocks.a', 'libc.a'].map((name) => join(libraryDir, name));
  return [runtime.archive, ...wasi, builtins];
}
