/** Where the package lies, and what to say when its script has been taken out of it. */
import { name } from '../identity.js';

/** A bundler would take a `new URL` of it for a module to include. In a CommonJS bundle it is empty. */
export const packageUrl = String(import.meta.url)
  .replace(/[?#].*/, '')
  .replace(/[^/]*$/, '');

/** Unset where the script is no file. */
export function packageFile(path: string): string | undefined {
  if (!packageUrl.startsWith('file:')) return undefined;
  return process.getBuiltinModule('node:url').fileURLToPath(packageUrl + path);
}

export function exists(file: string | undefined): file is string {
  return file !== undefined && process.getBuiltinModule('node:fs').existsSync(file);
}

export function bundlingAdvice(): string {
  return (
    `If ${name} was bundled, its other files were left behind: add fbind's plugin (fbind/vite, fbind/webpack, ` +
    "fbind/esbuild, ...), or keep the package out of the bundle with the bundler's 'external' option."
  );
}
