/** The system of a page or a worker: files in memory, and output to the console. */
import { MemoryFiles } from './memory-files.js';
import type { System } from './system.js';

interface Request {
  status: number;
  responseText: string;
  response: ArrayBuffer;
  responseType: string;
  open(method: string, url: string, isAsynchronous: boolean): void;
  overrideMimeType(type: string): void;
  send(): void;
}

/** A page may only wait for text, so there each byte comes as a character. */
function fetchAtOnce({ href }: { href: string }): Uint8Array {
  const request = new (globalThis as unknown as { XMLHttpRequest: new () => Request }).XMLHttpRequest();
  const isPage = 'document' in globalThis;
  request.open('GET', href, false);
  if (isPage) request.overrideMimeType('text/plain; charset=x-user-defined');
  else request.responseType = 'arraybuffer';
  request.send();
  if (request.status >= 400) throw new Error(`the server answered with status ${request.status}`);
  if (!isPage) return new Uint8Array(request.response);
  const text = request.responseText;
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** The console takes whole lines. One that is left unfinished is shown when the script has ended. */
function linesTo(show: (line: string) => void): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder();
  let rest = '';
  return (bytes) => {
    const lines = (rest + decoder.decode(bytes, { stream: true })).split('\n');
    rest = lines.pop() as string;
    for (const line of lines) show(line);
    if (rest === '') return;
    setTimeout(() => {
      if (rest !== '') show(rest);
      rest = '';
    });
  };
}

export function consoleStreams(): Pick<System, 'stdout' | 'stderr'> {
  return { stdout: linesTo((line) => console.log('%s', line)), stderr: linesTo((line) => console.error('%s', line)) };
}

export function webSystem(): System {
  return {
    args: [''],
    env: {},
    files: new MemoryFiles(),
    stdin: () => 0,
    ...consoleStreams(),
    exceedMemory() {},
    fetch: fetchAtOnce,
    // A timer would be held back, by 4 ms when nested and by a second in a hidden page.
    later(work) {
      const { port1, port2 } = new MessageChannel();
      (port1 as unknown as { onmessage(): void }).onmessage = () => {
        port1.close();
        work();
      };
      port2.postMessage(0);
    },
    atExit() {},
    releaseWeakTargets() {},
    platform: {
      captureContext: () => (work) => work(),
      forbidTransfer() {},
      utf8Length: (text) => new TextEncoder().encode(text).length,
      log: (text, ...values) => console.error('%s', text, ...values),
      warn: (error) => console.warn(error),
      importModule(name) {
        throw new Error(
          `fbind_js: a browser cannot import '${name}' during a call; put it on globalThis, and use js_global`,
        );
      },
    },
  };
}
