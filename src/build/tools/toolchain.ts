import { realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { findExecutable, splitCommand } from '../../../templates/install/toolchain.mjs';
import { fail } from '../../diagnostics.js';
import type { Options, ReportingOptions } from '../../options/types.js';
import { isChosenForNative, privateCompilers } from '../targets/private.js';
import { type Compilers, isHost, type Target } from '../targets/targets.js';
import { type Dialect, FLANG, GFORTRAN } from './dialects.js';
import { howToInstall } from './platform.js';
import { execute } from './process.js';

export type CompilerRole = 'free' | 'fixed' | 'c';

export interface Compiler {
  /** As the user would type it. */
  command: string[];
  /** Where its program is; unset when it is not installed. */
  path?: string;
  /** Changes when the compiler is replaced, and costs no process. */
  identity: string;
}

export type Toolchain = Record<CompilerRole, Compiler>;

const versioned = (name: string, newest: number, oldest: number): string[] =>
  Array.from({ length: newest - oldest + 1 }, (_, age) => `${name}-${newest - age}`);

export const KNOWN_COMPILERS = {
  gfortran: ['gfortran', ...versioned('gfortran', 17, 10)],
  flang: ['flang', 'flang-new', ...versioned('flang', 23, 19), 'flang-new-19'],
};

function locate(chosen: string | undefined, candidates: string[]): Compiler {
  const text = chosen?.trim() || candidates.find((name) => findExecutable(name)) || (candidates[0] ?? '');
  const command = splitCommand(text);
  const path = findExecutable(command[0] ?? '');
  if (!path) return { command, identity: text };
  const { size, mtimeMs } = statSync(path);
  return { command, path, identity: [text, realpathSync(path), size, mtimeMs].join(' ') };
}

type CompilerOptions = Pick<Options, 'f90exec' | 'f77exec' | 'fcompiler' | 'compiler'>;

function hostToolchain(options: CompilerOptions): Toolchain {
  const { f90exec, f77exec, fcompiler, compiler } = options;
  const { FC, F90, F77, CC } = process.env;
  const { gfortran, flang } = KNOWN_COMPILERS;
  const candidates = fcompiler === 'flang' ? flang : fcompiler ? gfortran : [...gfortran, ...flang];
  const free = locate(f90exec ?? f77exec ?? (fcompiler ? undefined : FC || F90 || F77), candidates);
  return {
    free,
    fixed: f77exec ? locate(f77exec, []) : free,
    // `unix` is distutils' name for the usual one.
    c: locate(compiler && compiler !== 'unix' ? compiler : CC, ['cc', 'gcc', 'clang']),
  };
}

function toolchainOf({ fortran, c }: Compilers, { f90exec, f77exec, compiler }: CompilerOptions): Toolchain {
  const free = locate(f90exec ?? f77exec, [fortran]);
  return { free, fixed: f77exec ? locate(f77exec, []) : free, c: locate(compiler, [c]) };
}

/** `FC` and `CC` are for this machine, and so are the options that name compilers, unless there is only one target. */
export function findToolchain(options: CompilerOptions & { target: Target; targets?: Target[] }): Toolchain {
  const { target, targets = [target], f90exec, f77exec, fcompiler } = options;
  const own = privateCompilers(target);
  if (!isHost(target)) {
    const installed = target.cross.find(({ fortran }) => findExecutable(fortran));
    const compilers = own ?? installed ?? target.cross.at(-1) ?? { fortran: '', c: '' };
    return toolchainOf(compilers, targets.length === 1 ? options : {});
  }
  const system = hostToolchain(options);
  const { FC, F90, F77 } = process.env;
  const isNamed = f90exec || f77exec || fcompiler === 'flang' || (target.prefersSystem && (FC || F90 || F77));
  const isPreferred = !target.prefersSystem || !system.free.path || isChosenForNative(target);
  return own && isPreferred && !isNamed ? toolchainOf(own, options) : system;
}

export const BUILD_ELSEWHERE = "build on such a system; 'fbind workflow' has GitHub do that";

/** Fails, saying what would help, unless this machine has compilers for the target. */
export function requireToolchain(target: Target, toolchain: Toolchain): void {
  const { name, cross, debianPackage } = target;
  if (!isHost(target) && !(toolchain.free.path && toolchain.c.path)) {
    const install = ['fbind', 'toolchain', name];
    const message = `this machine has no compiler for ${name}`;
    if (cross.length === 0) fail(message, { hint: BUILD_ELSEWHERE });
    const hint = `install one with: ${install.join(' ')}${debianPackage ? `; Debian's is ${debianPackage}` : ''}`;
    fail(message, { hint, next: { first: install } });
  }
  for (const role of ['free', 'fixed', 'c'] as const) commandOf(toolchain, role);
}

/** The command that starts a compiler from any folder. Fails, saying what to install, when there is none. */
export function commandOf(toolchain: Toolchain, role: CompilerRole): string[] {
  const { command, path } = toolchain[role];
  if (path) return [path, ...command.slice(1)];
  const [language, usual, option] = role === 'c' ? ['C', 'gcc', '--compiler'] : ['Fortran', 'gfortran', '--f90exec'];
  const isUsual = command[0] === usual || command[0] === 'cc';
  const hint = `check ${option} and ${role === 'c' ? 'CC' : 'FC'}; see 'fbind doctor'`;
  const details = isUsual ? howToInstall(usual) : { hint, next: { first: ['fbind', 'doctor'] } };
  fail(`cannot find the ${language} compiler '${command[0]}'`, details);
}

/** Goes by the compiler's name where that tells, and asks a wrapper such as mpif90. */
export async function dialectOf(toolchain: Toolchain, options: ReportingOptions): Promise<Dialect> {
  const { command, path } = toolchain.free;
  const name = command.map((word) => basename(word)).join(' ');
  if (name.includes('flang')) return FLANG;
  if (name.includes('gfortran') || !path) return GFORTRAN;
  const { stdout } = await execute([...commandOf(toolchain, 'free'), '--version'], options);
  if (/flang/i.test(stdout)) return FLANG;
  if (/GNU Fortran|OpenCoarrays/.test(stdout)) return GFORTRAN;
  fail(`'${name}' is neither gfortran nor flang`, { hint: 'fbind can drive these two, also through mpif90 or caf' });
}
