import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findExecutable } from '../../templates/install/toolchain.mjs';
import { privateCompilers } from '../build/targets/private.js';
import { GLIBC } from '../build/targets/systems.js';
import { hostTarget, TARGETS, type Target, targetNamed } from '../build/targets/targets.js';
import { installHint } from '../build/tools/platform.js';
import { execute } from '../build/tools/process.js';
import { commandOf, findToolchain, requireToolchain } from '../build/tools/toolchain.js';
import { FbindError } from '../diagnostics.js';
import { messageOf, withConfig } from '../options/config.js';
import type { Options } from '../options/types.js';
import { build } from './build.js';

export interface Check {
  name: string;
  ok: boolean;
  /** Whether every build needs it. */
  required: boolean;
  /** The version that was found, or what is wrong and what to do. */
  detail: string;
}

const OPTIONAL_TOOLS: [program: string, debianPackage: string, use: string][] = [
  ['make', 'make', 'node-gyp'],
  ['python3', 'python3', 'node-gyp'],
  ['c++', 'g++', 'node-gyp'],
  ['pkg-config', 'pkg-config', '--dep and --link-NAME'],
  ['fypp', 'fypp', '.fypp templates'],
];

const TRIAL = 'integer function twice(n)\n  integer, intent(in) :: n\n  twice = 2*n\nend function\n';

export async function versionOf(command: string[]): Promise<string> {
  const { stdout, stderr } = await execute([...command, '--version'], {});
  return (stdout || stderr).trim().split('\n')[0] ?? '';
}

async function attempt(name: string, work: () => Promise<string>): Promise<Check> {
  try {
    return { name, ok: true, required: true, detail: await work() };
  } catch (error) {
    const [first] = error instanceof FbindError ? error.diagnostics : [];
    const detail = first ? [first.message, first.hint].filter(Boolean).join('; ') : messageOf(error);
    return { name, ok: false, required: true, detail };
  }
}

async function trialBuild({ f90exec, f77exec, fcompiler, compiler, backend, signal }: Options): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'fbind-'));
  try {
    writeFileSync(join(folder, 'trial.f90'), TRIAL);
    const places = { name: 'trial', sources: [join(folder, 'trial.f90')], outDir: join(folder, 'trial') };
    const { entry } = await build({ ...places, f90exec, f77exec, fcompiler, compiler, backend, signal });
    const call = 'import(process.argv[1]).then((m) => process.stdout.write(String(m.twice(21))))';
    const { stdout, stderr } = await execute([process.execPath, '-e', call, entry], { signal });
    if (stdout !== '42') throw new Error(`the addon was built and does not work: ${stderr.trim()}`);
    return 'built, loaded and called';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function webAssemblyTools(options: Options): Promise<string> {
  const { findTools } = await import('../build/wasm/toolchain/tools.js');
  const { flang, runtime } = await findTools(findToolchain({ target: targetNamed('wasm') }), options);
  return `${await versionOf(flang)}, with its runtime in ${runtime.folder}`;
}

async function targetCompiler(target: Target): Promise<string> {
  const toolchain = findToolchain({ target });
  requireToolchain(target, toolchain);
  const version = await versionOf(commandOf(toolchain, 'free'));
  const needsOwn = target.system.name === 'linux' && target.condaPlatform && !privateCompilers(target);
  return needsOwn ? `${version}; for glibc ${GLIBC}, run 'fbind toolchain ${target.name}'` : version;
}

/** Checks the tools that fbind uses, and builds and calls a small function with them. */
export async function doctor(given: Options = {}): Promise<Check[]> {
  const options = await withConfig(given);
  const toolchain = findToolchain({ ...options, target: targetNamed('native') });
  const checks = [
    { name: 'Node.js', ok: true, required: true, detail: `${process.version} on ${hostTarget().name}` },
    await attempt('Fortran compiler', () => versionOf(commandOf(toolchain, 'free'))),
    await attempt('C compiler', () => versionOf(commandOf(toolchain, 'c'))),
  ];
  if (checks.every(({ ok }) => ok)) checks.push(await attempt('trial build', () => trialBuild(options)));
  for (const target of TARGETS) {
    const isWasm = target.backend === 'wasm';
    const check = await attempt(`target ${target.name}`, () =>
      isWasm ? webAssemblyTools(options) : targetCompiler(target),
    );
    checks.push({ ...check, required: false });
  }
  for (const [name, debianPackage, use] of OPTIONAL_TOOLS) {
    const ok = findExecutable(name) !== undefined;
    const detail = ok ? await versionOf([name]) : `needed only for ${use}; ${installHint(debianPackage)}`;
    checks.push({ name, ok, required: false, detail });
  }
  return checks;
}
