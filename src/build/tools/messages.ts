import type { Diagnostic } from '../../diagnostics.js';

const MESSAGE =
  /^(?:(.+?):(\d+)(?::(\d+)(?:-\d+)?)?|[\w./+-]+): (fatal error|internal compiler error|error|warning): (.*)$/i;
/** How flang places what it has not implemented. */
const LOWERING = /^error: loc\("(.+)":(\d+:\d+)\): (?:\S+\.cpp:\d+: )?/;

/** What gfortran, flang or a C compiler printed, as diagnostics. */
export function parseMessages(output: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let otherPlace: string | undefined;
  for (const line of output.split('\n')) {
    const [, file, row, column, level = '', said = ''] = MESSAGE.exec(line.replace(LOWERING, '$1:$2: error: ')) ?? [];
    if (said === '') continue;
    const text = /^internal/i.test(level) ? `the compiler crashed: ${said}` : said;
    // gfortran gives the first of two places a line of its own.
    if (/^\(\d\)$/.test(text)) {
      otherPlace = `${file}:${row}`;
      continue;
    }
    diagnostics.push({
      severity: /warning/i.test(level) ? 'warning' : 'error',
      message: otherPlace ? text.replace('(1)', otherPlace).replace(' at (2)', ' here') : text.replace(' at (1)', ''),
      ...(file && { location: { file, line: Number(row), column: Math.max(1, Number(column ?? 1)) } }),
    });
    otherPlace = undefined;
  }
  return diagnostics;
}

/** The errors of a program that failed; all that it printed, when none can be picked out. */
export function errorsOf(program: string, output: string): Diagnostic[] {
  const errors = parseMessages(output).filter(({ severity }) => severity === 'error');
  const located = errors.filter(({ location }) => location);
  if (errors.length > 0) return located.length > 0 ? located : errors;
  return [{ severity: 'error', message: `${program} failed:\n${output.trim().split('\n').slice(-30).join('\n')}` }];
}
