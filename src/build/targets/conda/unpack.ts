// Fetches one of conda's packages, and unpacks it.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { unzipSync } from 'fflate';
import { extract } from 'tar';
import { ZSTDDecoder } from 'zstddec/stream';
import { fail } from '../../../diagnostics.js';
import { messageOf } from '../../../options/config.js';
import { readJson } from '../../stamps.js';
import type { CondaPackage } from './solve.js';

interface Paths {
  paths: { _path: string; prefix_placeholder?: string; file_mode?: 'text' | 'binary' }[];
}

/** A sysroot's files are written through its own links, such as lib to lib64, which takes `preservePaths`. */
const EXTRACTION = {
  strict: true,
  preserveOwner: false,
  preservePaths: true,
  filter: (path: string): boolean => !isAbsolute(path) && !path.split(/[\\/]/).includes('..'),
};

export async function download({ name, url, sha256 }: CondaPackage, signal?: AbortSignal): Promise<Uint8Array> {
  const fetchBytes = async (): Promise<Uint8Array> => {
    const response = await fetch(url, { signal });
    if (!response.ok) throw new Error(`the answer was ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  };
  const bytes = await fetchBytes().catch((error) => {
    signal?.throwIfAborted();
    fail(`cannot fetch ${name}: ${messageOf(error.cause ?? error)}`, { hint: 'check the network, and try again' });
  });
  if (createHash('sha256').update(bytes).digest('hex') !== sha256)
    fail(`${name} is not what its checksum says`, { hint: 'try again' });
  return bytes;
}

/** A package that only names others has an archive of zeros, which `tar` takes for a damaged one. */
function holdsNoFile(part: Uint8Array, decoder: ZSTDDecoder): boolean {
  return part.length < 256 && [...decoder.decodeStreaming([part])].every((chunk) => chunk.every((byte) => byte === 0));
}

/** Unpacks into `folder`, which is later to be moved to `home`. GCC's programs find their files by their own place. */
export async function unpack(archive: Uint8Array, folder: string, home: string, signal?: AbortSignal): Promise<void> {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  for (const part of Object.values(unzipSync(archive, { filter: ({ name }) => name.endsWith('.tar.zst') }))) {
    if (holdsNoFile(part, decoder)) continue;
    const tar = Readable.from(decoder.decodeStreaming([part]), { objectMode: false });
    await pipeline(tar, extract({ cwd: folder, ...EXTRACTION }), { signal });
  }
  for (const { _path, prefix_placeholder, file_mode } of readJson<Paths>(join(folder, 'info/paths.json'))?.paths ??
    []) {
    if (!prefix_placeholder || file_mode !== 'text') continue;
    const file = join(folder, _path);
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replaceAll(prefix_placeholder, () => home),
    );
  }
  rmSync(join(folder, 'info'), { recursive: true, force: true });
}
