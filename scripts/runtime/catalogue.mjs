// Prepares the runtime for src/print/package/runtime.ts, which links what a package uses without parsing anything.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileModules } from './compile.mjs';
import { split } from './split.mjs';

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

export function writeRuntimeCatalogue() {
  const modules = compileModules('templates/runtime/index.ts');
  const script = formatted(split(modules, 'script'), 'runtime.js');
  const declarations = formatted(split(modules, 'declarations'), 'runtime.d.ts');
  writeFileSync('dist/runtime.json', JSON.stringify({ script, declarations }));
}
