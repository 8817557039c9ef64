// A file tracer, which picks what is deployed, cannot follow a package's search for its files. It reads this list.
import type { GeneratedFile } from '../files.js';
import { BANNER } from '../lines.js';
import { asUrl } from './backends.js';

export const TRACED_FILE = 'traced.js';

const PORTABLE = /^([^/]+\.(js|wasm)|assets\/.*)$/;
const NATIVE = /^((build\/Release\/)?[^/]+\.node|prebuilds\/.*(?<!\.json)|libraries\/.*\.(so(\.\d+)*|dylib|dll))$/;

export function isReadAtRunTime(path: string, withAddons: boolean): boolean {
  return PORTABLE.test(path) || (withAddons && NATIVE.test(path));
}

/** Tracers follow this form. Vite and webpack do not, which would put an addon on a web site. */
function mention(path: string, note = ''): string {
  return `  new URL(${note}${JSON.stringify(asUrl(path))}, \`\${import.meta.url}\`);`;
}

/** `addons` are those that the package may get where it is built or installed. */
export function tracedFile(paths: string[], addons: string[]): GeneratedFile {
  const lines = [
    `// ${BANNER}`,
    '// It tells file tracers what the package needs as it runs, and is never called.',
    'export function files() {',
    ...[...new Set(paths)]
      .filter((path) => isReadAtRunTime(path, true))
      .sort()
      .map((path) => mention(path)),
    ...addons.map((path) => mention(path, '/* turbopackOptional: true */ ')),
    '}',
  ];
  return { path: TRACED_FILE, content: `${lines.join('\n')}\n` };
}
