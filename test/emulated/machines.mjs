// Other platforms' Nodes, as a Debian machine can install and run them.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defaultCacheFolder } from '../../dist/build/tools/platform.js';
import { installFromConda } from './conda.mjs';

const WINE = '/usr/lib/wine/wine64';
const homeOf = (target) => join(defaultCacheFolder(), 'emulated', target);

function windows(home) {
  const env = {
    WINEPREFIX: join(home, 'prefix'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
    LC_ALL: 'C.UTF-8',
  };
  return {
    env,
    node: [WINE, join(home, 'node/node.exe')],
    async install() {
      await installFromConda(['nodejs >=20.19,<21'], 'win-64', join(home, 'node'));
      // Node refuses the version of Windows that Wine starts out as.
      const options = { env: { ...process.env, ...env }, stdio: 'ignore' };
      execFileSync(WINE, ['winecfg', '-v', 'win10'], options);
      execFileSync('/usr/lib/wine/wineserver', ['-w'], options);
    },
  };
}

/** Debian 13, whose glibc refuses executable stacks, and which has no libgfortran here. */
function arm(home) {
  const [root, launcher] = [join(home, 'root'), join(home, 'node')];
  return {
    // A child process has to go through the emulator too.
    env: { FBIND_TEST_NODE: launcher },
    node: [launcher],
    install() {
      const whole = join(home, 'whole');
      execFileSync(
        'mmdebstrap',
        ['--arch=arm64', '--variant=extract', '--include=base-files,nodejs', 'trixie', whole],
        { stdio: 'inherit' },
      );
      // The emulator prefers any path that is under its root, so that must have no /tmp.
      mkdirSync(root);
      for (const folder of ['usr', 'lib']) renameSync(join(whole, folder), join(root, folder));
      rmSync(whole, { recursive: true });
      const script =
        '#!/bin/sh\nroot=$(dirname "$0")/root\nexec qemu-aarch64 -cpu cortex-a72 -L "$root" "$root/usr/bin/node" "$@"\n';
      writeFileSync(launcher, script, { mode: 0o755 });
    },
  };
}

export const MACHINES = { 'win32-x64': windows, 'linux-arm64': arm };

export async function machineFor(target) {
  const home = homeOf(target);
  const machine = MACHINES[target](home);
  if (!existsSync(join(home, 'ready'))) {
    console.error(`Installing the Node of ${target} in ${home}`);
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    await machine.install();
    writeFileSync(join(home, 'ready'), '');
  }
  return machine;
}
