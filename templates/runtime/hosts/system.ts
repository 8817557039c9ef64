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

/** Windows has no signals: a fault ends a process with a status that no other system can give. */
export function signalOf(status: number | null): string | undefined {
  if (status === 0xc0000005 || status === 0xc00000fd) return 'SIGSEGV';
  if (status === 0xc000001d) return 'SIGILL';
  return status !== null && status >= 0xc000008d && status <= 0xc0000095 ? 'SIGFPE' : undefined;
}
