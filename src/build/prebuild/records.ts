// What a package's folder says of each binary in it, by which builds on several machines add up to one package.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Variant } from '../../print/typescript/variants.js';
import type { PackageFile } from '../recipe.js';
import { readJson } from '../stamps.js';
import type { Target } from '../targets/targets.js';

export const PREBUILDS = 'prebuilds';
export const RECORD_FILE = 'fbind-target.json';

export interface TargetRecord {
  backend: Target['backend'];
  /** Stands for the sources, the options and the version of fbind. */
  sources: string;
  /** The binary, and what travels with it. */
  paths: string[];
  variant: Variant;
}

export interface Present {
  target: string;
  /** A folder that an older fbind wrote has none. */
  record?: TargetRecord;
  paths: string[];
}

export const recordPath = (target: string): string => `${PREBUILDS}/${target}/${RECORD_FILE}`;

export function recordFile(target: string, record: TargetRecord): PackageFile {
  return { path: recordPath(target), content: JSON.stringify(record) };
}

/** The targets that the folder has binaries for, whichever build put them there. */
export function presentTargets(outDir: string): Present[] {
  const root = join(outDir, PREBUILDS);
  const folders = existsSync(root)
    ? readdirSync(root, { withFileTypes: true }).filter((entry) => entry.isDirectory())
    : [];
  return folders
    .map(({ name }) => name)
    .sort()
    .flatMap((target) => {
      const read = readJson<TargetRecord>(join(outDir, recordPath(target)));
      const isWhole = Array.isArray(read?.paths) && read.paths.every((path) => existsSync(join(outDir, path)));
      const record = isWhole ? read : undefined;
      const beside = readdirSync(join(root, target)).map((name) => `${PREBUILDS}/${target}/${name}`);
      return beside.length > 0 ? { target, record, paths: [...new Set([...beside, ...(record?.paths ?? [])])] } : [];
    });
}
