import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { FBIND_ROOT } from '../../build/stamps.js';

/**
 * A file of templates/native, with what it includes from the folders below in place, each part once and under a
 * heading. The headers beside it are shared with the shim, and stay files.
 */
export function joinedCSource(file: string, joined = new Set<string>()): string {
  const text = readFileSync(join(FBIND_ROOT, 'templates/native', file), 'utf8');
  return text.replace(/^#include "(.+)"\r?\n+/gm, (line, name: string) => {
    const part = posix.join(posix.dirname(file), name);
    if (!part.includes('/')) return line.replace(name, part);
    if (joined.has(part)) return '';
    joined.add(part);
    return `${`/* ---- ${part} `.padEnd(60, '-')} */\n\n${joinedCSource(part, joined).trimEnd()}\n\n`;
  });
}
