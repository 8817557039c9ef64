import type { ReferenceEntry } from '../documents/entries.js';
import { markdown } from '../documents/markdown.js';
import { type DocumentSettings, describeEntry, prose } from '../documents/reference.js';
import { importLine, sampleExports } from './import-line.js';

export function emitReadme(
  name: string,
  npmName: string,
  entries: ReferenceEntry[],
  settings: DocumentSettings,
): string {
  return markdown.document(settings, [
    ...prose(settings.intro ?? 'A Fortran library for Node.js, wrapped by fbind.', markdown),
    markdown.verbatim(importLine(sampleExports(entries), name, npmName), 'js'),
    'Each function `f` also has `fAsync`, which runs off the main thread. Where Fortran would end the process, ' +
      'a `FortranError` is thrown. `index.d.ts` has the exact types, and the Fortran declaration of each argument.',
    markdown.heading(1, 'Installing'),
    'It needs Node.js 20.19 or later. Unless it has a binary for your system or WebAssembly, it compiles itself once, ' +
      'when first loaded. That takes gfortran and a C compiler, which `FC` and `CC` choose.',
    markdown.heading(1, 'API'),
    ...entries.flatMap((entry) => describeEntry(entry, 2, markdown, true)),
  ]);
}
