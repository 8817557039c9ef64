/** Mistakes in a signature that f2py passes over in silence, so that real files have them. */
import type { Diagnostic, Location } from './diagnostics.js';

const serious = new WeakSet<Diagnostic>();

/** A warning where passing over it cannot change a call, and else an error. */
export function signatureMistake(
  message: string,
  location: Location | undefined,
  hint: string | undefined,
  harmless: boolean,
): Diagnostic {
  if (harmless) return { severity: 'warning', message: `${message}; it is passed over`, location, hint };
  const way = '--trust-signature passes over it, as f2py does';
  const error: Diagnostic = { severity: 'error', message, location, hint: hint ? `${hint} Or ${way}` : way };
  error.next = { add: ['--trust-signature'] };
  serious.add(error);
  return error;
}

/** For `--trust-signature`. */
export function forgiveMistakes(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics.filter((each) => serious.has(each))) {
    diagnostic.severity = 'warning';
    delete diagnostic.next;
    diagnostic.hint = /^.*\?/.exec(diagnostic.hint ?? '')?.[0];
  }
}
