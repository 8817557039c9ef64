/** The operating system. Nothing else in the runtime asks which it is. */

/** The start of a program names its loader. A binary for glibc may load on musl, and then fail at any time. */
function runsOnMusl(): boolean {
  const { closeSync, openSync, readSync } = process.getBuiltinModule('node:fs');
  const start = Buffer.alloc(4096);
  try {
    const file = openSync(process.execPath, 'r');
    readSync(file, start);
    closeSync(file);
  } catch {
    return process.getBuiltinModule('node:fs').existsSync('/etc/alpine-release');
  }
  return start.includes('/ld-musl-');
}

/** This machine, as `--target` names it. */
export function targetName(): string {
  return `${process.platform}-${process.arch}${process.platform === 'linux' && runsOnMusl() ? '-musl' : ''}`;
}

/** On Windows, a process that can outlive this one has no part in its console. */
export function canPassOn(descriptor: number): boolean {
  return process.platform !== 'win32' || !process.getBuiltinModule('node:tty').isatty(descriptor);
}
