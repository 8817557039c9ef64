// The files of a package other than its code.
import { readFileSync } from 'node:fs';
import { extname } from 'node:path';
import type { PackageFile, Recipe } from '../build/recipe.js';
import { readText } from '../options/config.js';
import type { Settings } from '../options/settings.js';
import type { ReferenceEntry } from '../print/documents/entries.js';
import type { Format } from '../print/documents/format.js';
import { latex } from '../print/documents/latex.js';
import { markdown } from '../print/documents/markdown.js';
import { emitReference } from '../print/documents/reference.js';
import { rest } from '../print/documents/rest.js';
import { npmName } from '../print/package/manifest.js';
import { emitReadme } from '../print/package/readme.js';

export function libraryFiles({ carried }: Recipe): PackageFile[] {
  return Object.entries(carried).map(([original, path]) => ({ path, content: readFileSync(original) }));
}

export function assetFiles(settings: Settings): PackageFile[] {
  return settings.assetFiles.map(({ file, name }) => ({ path: `assets/${name}`, content: readFileSync(file) }));
}

export function packageFields({ packageJson, packageName }: Settings): Record<string, unknown> {
  return { ...packageJson, ...(packageName && { name: packageName }) };
}

/** The README and the documents in the package, and the text for `docFilename`. */
export function documentFiles(
  name: string,
  reference: ReferenceEntry[],
  settings: Settings,
): { files: PackageFile[]; named?: string } {
  const specifier = String(packageFields(settings).name ?? npmName(name));
  const front = {
    title: settings.title ?? specifier,
    author: settings.author,
    intro: settings.intro && readText(settings.intro),
    brief: settings.shortDoc,
  };
  const formats: Record<string, Format> = {
    '.md': markdown,
    '.rst': rest,
    '.tex': latex({ short: settings.shortLatex ?? false, preamble: settings.header && readText(settings.header) }),
  };
  const write = (file: string): string =>
    emitReference(reference, formats[extname(file).toLowerCase()] ?? markdown, front);
  const paths = [
    ...(settings.markdownDoc ? [`${name}.md`] : []),
    ...(settings.restDoc ? [`${name}.rst`] : []),
    ...((settings.latexDoc ?? (settings.shortLatex && !settings.docFilename)) ? [`${name}.tex`] : []),
  ];
  return {
    files: [
      { path: 'README.md', content: emitReadme(name, specifier, reference, front) },
      ...paths.map((path) => ({ path, content: write(path) })),
    ],
    named: settings.docFilename && write(settings.docFilename),
  };
}
