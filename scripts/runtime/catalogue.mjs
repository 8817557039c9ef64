// Prepares the runtime for src/print/package/runtime.ts, which links what a package uses without parsing anything.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const CATALOGUE = 'dist/runtime.json';
const BOUNDARY = '\n\n//(next part)\n';

/** Gives the parts back the layout of their sources, by the formatter that those have it from. */
function formatted(catalogue, file) {
  const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
  const input = catalogue.parts.map(({ text }) => text).join(BOUNDARY);
  const output = execFileSync(process.execPath, [biome, 'format', `--stdin-file-path=${file}`], { input });
  const texts = output.toString().split(BOUNDARY);
  if (texts.length !== catalogue.parts.length) throw new Error(`the formatter moved the parts of ${file}`);
  return { ...catalogue, parts: catalogue.parts.map((part, i) => ({ ...part, text: texts[i].trim() })) };
}

function digestOfSources() {
  const entries = ['templates/runtime', 'scripts/runtime'].flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true }),
  );
  const files = entries.flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : [])).sort();
  const digest = createHash('sha256');
  for (const file of [...files, 'src/frame.ts', 'biome.json'])
    digest.update(readFileSync(file, 'utf8').replaceAll('\r', ''));
  return digest.digest('hex');
}

export async function writeRuntimeCatalogue() {
  const sources = digestOfSources();
  if (existsSync(CATALOGUE) && JSON.parse(readFileSync(CATALOGUE, 'utf8')).sources === sources) return;
  // These load TypeScript, which takes as long as all the rest.
  const [{ compileModules }, { split }] = await Promise.all([import('./compile.mjs'), import('./split.mjs')]);
  const modules = compileModules('templates/runtime/index.ts');
  const script = formatted(split(modules, 'script'), 'runtime.js');
  const declarations = formatted(split(modules, 'declarations'), 'runtime.d.ts');
  writeFileSync(CATALOGUE, JSON.stringify({ sources, script, declarations }));
}
