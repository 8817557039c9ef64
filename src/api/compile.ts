import { join } from 'node:path';
import { hasContent, writeAtomically } from '../build/disk.js';
import { hash } from '../build/stamps.js';
import { userCacheFolder } from '../build/tools/platform.js';
import type { Options } from '../options/types.js';
import { failUsage, validate } from '../options/validate.js';
import { build } from './build.js';

export interface CompileOptions extends Options {
  /** The extension that the text would have as a file, such as `.f` for fixed form. The default is `.f90`. */
  extension?: string;
}

/** What a package exports, when nothing more is known of it. */
export type Exports = Record<string, ((...args: unknown[]) => unknown) & Record<string, unknown>>;

/** Builds source text and loads it. The build is cached for each text and set of options, across processes. */
export async function compile<Module = Exports>(text: string, options: CompileOptions = {}): Promise<Module> {
  if (typeof text !== 'string') failUsage('compile() takes Fortran source text; build() takes files');
  const { extension = '.f90', ...others } = options;
  if (!/^(\.?\w+)+$/.test(extension)) failUsage(`'${extension}' is not the extension of a file`);
  const { signal, onProgress, ...deciding } = validate(others);
  const usesPaths = Object.keys(deciding).some((key) => key !== 'name');
  const folder = join(userCacheFolder(), 'compiled', hash(text, extension, deciding, usesPaths && process.cwd()));
  const source = join(folder, `source.${extension.replace(/^\./, '')}`);
  if (!hasContent(source, text)) writeAtomically(source, text);

  const sources = [source, ...(others.sources ?? [])];
  const defaults = { name: 'inline', outDir: join(folder, 'package') };
  const { entry } = await build({ ...defaults, ...others, sources, compile: true });
  return import(entry);
}
