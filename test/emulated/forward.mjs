// Under Wine, stands in for a compiler of Windows: this machine's cross-compiler does the work, and lines end in CRLF.
// Usage: node forward.mjs gfortran|gcc ARGUMENT ...
import { ownPath, runOnHost } from './requests.mjs';

const [compiler, ...args] = process.argv.slice(2);
const outcome = await runOnHost([`x86_64-w64-mingw32-${compiler}-posix`, ...args]).catch((error) => error);
// A line marker names a file as the compiler was given it.
for (const arg of args) outcome.stdout = outcome.stdout.replaceAll(`"${ownPath(arg)}"`, () => JSON.stringify(arg));
for (const stream of ['stdout', 'stderr']) process[stream].write(outcome[stream].replaceAll('\n', '\r\n'));
process.exitCode = outcome instanceof Error ? 1 : 0;
