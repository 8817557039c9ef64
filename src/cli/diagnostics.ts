import { type Diagnostic, headline, type Location } from '../diagnostics.js';
import { readText } from '../options/config.js';

const COLOURS = { error: 31, warning: 33, note: 36 };
const WIDEST_EXCERPT = 160;

function sourceLine({ file, line }: Location): string | undefined {
  try {
    return readText(file).split('\n', line)[line - 1];
  } catch {
    return undefined;
  }
}

function excerpt(location: Location): string[] {
  const line = sourceLine(location);
  if (!line?.trim()) return [];
  const start = location.column > WIDEST_EXCERPT ? location.column - WIDEST_EXCERPT / 2 : 0;
  // Control characters in a source file must not drive the terminal.
  const text = line.slice(start, start + WIDEST_EXCERPT).replace(/[^\P{Cc}\t]/gu, '?');
  const number = String(location.line).padStart(5);
  const indent = text.slice(0, Math.max(0, location.column - 1 - start)).replace(/[^\t]/g, ' ');
  return [`${number} | ${text}`, `${' '.repeat(number.length)} | ${indent}^`];
}

/** An error shows its line of source. Warnings do not, since a large library can have hundreds. */
export function formatDiagnostic(diagnostic: Diagnostic, colour: boolean): string {
  const { severity, location, hint } = diagnostic;
  const plain = headline(diagnostic);
  const lines = [
    colour ? plain.replace(` ${severity}:`, ` \x1b[1;${COLOURS[severity]}m${severity}:\x1b[0m`) : plain,
    ...(location && severity === 'error' ? excerpt(location) : []),
    ...(hint ? [`  hint: ${hint}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}
