// Builds one imported file for register-hooks.ts, and answers on descriptor 3.
import { writeFileSync } from 'node:fs';
import { buildForImport } from './api/imports.js';
import { formatDiagnostic } from './cli/diagnostics.js';
import { FbindError } from './diagnostics.js';

const ANSWER = 3;

try {
  const { entry, upToDate, diagnostics } = await buildForImport(process.argv[2] ?? '');
  if (!upToDate) for (const diagnostic of diagnostics) process.stderr.write(formatDiagnostic(diagnostic, false));
  writeFileSync(ANSWER, JSON.stringify({ entry }));
} catch (error) {
  if (!(error instanceof FbindError)) throw error;
  writeFileSync(ANSWER, JSON.stringify({ diagnostics: error.diagnostics }));
}
