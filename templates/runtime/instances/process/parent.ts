/** The caller, as an instance in a child process sees it. The child only ever waits for it, so all here blocks. */
import { patiently } from '../../hosts/node.js';
import type { Message } from '../protocol.js';
import { type Served, serve } from '../server/server.js';
import type { Parent } from '../transport.js';
import { CHANNEL, type ChildSettings, framed, LIFELINE, MessageReader, SETTINGS_VARIABLE } from './framing.js';

function parentProcess({ folder, marker, marked }: ChildSettings): Parent {
  const fs = process.getBuiltinModule('node:fs');
  const [chunk, markerBytes] = [Buffer.allocUnsafe(1 << 18), Buffer.from(marker, 'hex')];
  const arrived: Message[] = [];
  const reader = new MessageReader((message) => arrived.push(message));
  let isPrivate = false;

  const write = (descriptor: number, bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; ) at += patiently(() => fs.writeSync(descriptor, bytes, at, bytes.length - at));
  };
  /** Where the caller has ended with no word, the private folder is this process's to remove. */
  const end = (isOrphan: boolean): never => {
    if (isOrphan && isPrivate) fs.rmSync(folder, { recursive: true, force: true });
    return process.exit(0);
  };
  const read = (): Uint8Array => {
    const { room } = reader;
    const into = room.length > chunk.length ? room : chunk;
    try {
      return into.subarray(
        0,
        patiently(() => fs.readSync(CHANNEL, into, 0, Math.min(into.length, 2 ** 30), null)) || end(true),
      );
    } catch {
      return end(true);
    }
  };

  return {
    receive() {
      while (arrived.length === 0) reader.take(read());
      const message = arrived.shift() as Message;
      return message.body ? message : end(false);
    },
    send(message) {
      try {
        for (const descriptor of marked) write(descriptor, markerBytes);
        for (const bytes of framed(message)) write(CHANNEL, bytes);
      } catch (error) {
        if ((error as { syscall?: string }).syscall !== 'write') throw error;
        end(true);
      }
    },
    enterPrivateFolder() {
      if (!isPrivate) fs.mkdirSync(folder, { mode: 0o700 });
      isPrivate = true;
      process.chdir(folder);
    },
    readFile: (name) => fs.readFileSync(name),
    writeFile(name, bytes) {
      fs.mkdirSync(process.getBuiltinModule('node:path').dirname(name), { recursive: true });
      fs.writeFileSync(name, bytes);
    },
    memory: () => process.memoryUsage.rss(),
    collectGarbage: () => (globalThis as { gc?: () => void }).gc?.(),
    pause: () => new Promise((resolve) => setImmediate(resolve)),
  };
}

export async function serveParentProcess(load: () => Promise<Served>): Promise<never> {
  const text = process.env[SETTINGS_VARIABLE];
  if (text === undefined)
    throw new Error('This script is the inside of an instance: use createInstance in instance.js');
  delete process.env[SETTINGS_VARIABLE];
  const settings: ChildSettings = JSON.parse(text);
  const served = await load().catch((error: Error) => error);
  if (!(served instanceof Error)) served.host.watchParent?.(LIFELINE, settings.folder);
  return serve(parentProcess(settings), served);
}
