import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Diagnostic,
  FbindError,
  type Options,
  type Procedure,
  parse,
  type Root,
  signature,
} from '../../dist/index.js';
import { printDeclaration } from '../../dist/tree/print.js';
import { root, scratchFolder } from './helpers.js';

export type Files = Record<string, string | Buffer>;

export const fixture = (name: string): string => join(root, 'fixtures/reading', name);

/** Writes the files into a folder, and gives the paths of those that are not include files. */
function saved(files: Files): string[] {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return Object.keys(files).flatMap((name) => (/\.(inc|h)$/.test(name) ? [] : join(folder, name)));
}

export const treeOf = (files: Files, options: Options = {}): Promise<Root> => parse(saved(files), options);

/** The declarations of a procedure's arguments, and then of its result. */
export function declarations(procedure: Procedure | undefined): string[] {
  return [...(procedure?.arguments ?? []), ...(procedure?.result ? [procedure.result] : [])].map(printDeclaration);
}

/** What reading the files says, each as `file:line severity: message (hint)`. */
export async function messages(files: Files, options: Options = {}): Promise<string[]> {
  let diagnostics: Diagnostic[];
  try {
    ({ diagnostics } = await signature({ ...options, name: 'm', sources: saved(files) }));
  } catch (error) {
    if (!(error instanceof FbindError)) throw error;
    ({ diagnostics } = error);
  }
  return diagnostics.map(({ location, severity, message, hint }) =>
    `${location?.file}:${location?.line} ${severity}: ${message}${hint ? ` (${hint})` : ''}`.replace(/\/\S*\//g, ''),
  );
}
