// An output folder as one small file: its text with no path of the machine that wrote it, and none of its machine code.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { brotliCompressSync, brotliDecompressSync } from 'node:zlib';
import { filesIn } from '../support/files.mjs';

const PROJECT = '{{project}}';
/** What the compilers made or brought, which is a cache. */
const COMPILED = /^\.fbind\/objects\/(?!index\.json)/;

export function pack(project, folder) {
  const entries = filesIn(join(project, folder))
    .filter((path) => !COMPILED.test(path))
    .map((path) => [
      `${folder}/${path}`,
      path.endsWith('.node') ? '' : readFileSync(join(project, folder, path), 'utf8').replaceAll(project, PROJECT),
    ]);
  return brotliCompressSync(JSON.stringify(Object.fromEntries(entries)));
}

export function unpack(archive, project) {
  for (const [path, text] of Object.entries(JSON.parse(brotliDecompressSync(archive)))) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text.replaceAll(PROJECT, project));
  }
}
