/** The main programs that `--program` builds. Each is a subroutine of the binary, so it runs in this process. */
import { FortranError, quietStops } from './errors.js';
import { host } from './host.js';

const mains = new Map<string, () => void>();

export function registerProgram(name: string, main: () => void): void {
  mains.set(name, main);
}

/** What a shell reports of a process that SIGABRT ended. */
const ABORTED = 134;
const PLACE = /^(At line \d+ of file .+?|In file '.+?', around line \d+): /s;

/** The exit status of an executable that ends so, and what it writes to standard error. */
function ending({ code, message, procedure, stopCode }: FortranError): [status: number, report?: string] {
  const text = message.slice(`${procedure}: `.length);
  if (code === 'STOP') return [stopCode ?? 0, text.startsWith('STOP ') ? text : undefined];
  if (code === 'ERROR_STOP') return [stopCode ?? 1, text === 'ERROR STOP' ? `${text} ` : text];
  if (code === 'ABORT') return [ABORTED, `Program aborted: ${text}`];
  const [prefix = '', place] = PLACE.exec(text) ?? [];
  const reason = text.slice(prefix.length);
  if (/^Error (re)?allocating /.test(reason)) return [1, text];
  return [2, `${place ? `${place}\n` : ''}Fortran runtime error: ${reason}`];
}

/** Runs a program to its end, and gives its exit status. It starts from whatever state the package is in. */
export function runMain(name: string): number {
  const main = mains.get(name);
  if (!main) throw new RangeError(`there is no program '${name}'; the package has ${[...mains.keys()].join(', ')}`);
  try {
    main();
    return 0;
  } catch (error) {
    if (!(error instanceof FortranError)) throw error;
    const [status, report] = ending(error);
    if (report !== undefined && !quietStops.has(error)) host.log(report);
    return status & 0xff;
  }
}
