import type { Line } from './lines.js';

export type Form = 'fixed' | 'free';

/** How the compiler's flags make it read lines. */
export interface Layout {
  form: Form;
  /** The last column of fixed form. */
  width: number;
  /** Lines that start with `!$` are code. */
  openmp: boolean;
  /** Lines that start with `D` are code. */
  debugLines: boolean;
}

export function formOfName(file: string): Form {
  return /\.(f|for|ftn|f77|fpp)(\.src)?$/i.test(file) ? 'fixed' : 'free';
}

const isFixedComment = (text: string): boolean => /^(?:[cCdD*#]|\s*(?:!|$))/.test(text);
const isContinued = (text: string): boolean => /&\s*(?:![^'"]*)?$/.test(text);

/** Some line cannot be fixed form: it has code where the label goes, or continues with a last `&` alone. */
function needsFree(lines: Line[]): boolean {
  let continued = false;
  for (const { text } of lines) {
    if (/^(?:contains\s*$|(?:character|complex|double precision)\b.*::)/i.test(text)) return true;
    if (isFixedComment(text)) continue;
    if (/^[ \d]{0,4}[a-z]/i.test(text) && !/^\s*include\b/i.test(text)) return true;
    if (continued && !/^(?: {5}[^ 0]|\t[1-9])/.test(text)) return true;
    continued = /^[^!]*&\s*(?:!.*)?$/.test(text.slice(0, 72)) && !/^(?: {5}&\s*$|[^'"]*['"][^'"]*$)/.test(text);
    if (text.length > 72 && /^[^!]*&\s*$/.test(text) && text.trimEnd().length !== 73) continued = true;
  }
  return false;
}

/** Some line cannot be free form: a comment marked in column 1, or a continuation marked only in column 6. */
function needsFixed(lines: Line[]): boolean {
  let previous = '';
  for (const { text } of lines) {
    if (/^\s*(?:[!#]|$)/.test(text)) continue;
    if (!isContinued(previous)) {
      if (/^(?:\*|[cC](?:\s*$|\s+[^\s=(%:[&]|[-*]|f2py|F2PY)| {5}[&$*+.>])/.test(text)) return true;
      if (/^ {5}[1-9]/.test(text) && /^[^!]*,\s*$/.test(previous)) return true;
    }
    previous = text;
  }
  return false;
}

/** The form that the flags ask for, else that of the name, unless the text is evidently of the other. */
export function detectForm(file: string, lines: Line[], flags: Record<Form, string[]>): Form {
  const named = formOfName(file);
  const forced = flags[named].findLast((flag) => flag === '-ffixed-form' || flag === '-ffree-form');
  if (forced) return forced === '-ffixed-form' ? 'fixed' : 'free';
  const mode = /-\*-\s*(f90|fix)\s*-\*-/i.exec(lines[0]?.text ?? '')?.[1]?.toLowerCase();
  if (mode === 'fix') return 'fixed';
  if (named === 'fixed' && mode !== 'f90') return needsFree(lines) && !needsFixed(lines) ? 'free' : 'fixed';
  return needsFixed(lines) && !needsFree(lines) ? 'fixed' : 'free';
}

export function layoutOf(form: Form, flags: string[]): Layout {
  const length =
    flags
      .findLast((flag) => flag.startsWith('-ffixed-line-length-'))
      ?.split('-')
      .at(-1) ?? '72';
  return {
    form,
    width: Number(length) || Number.POSITIVE_INFINITY,
    openmp: flags.includes('-fopenmp') || flags.includes('-fopenmp-simd'),
    debugLines: flags.includes('-fd-lines-as-code'),
  };
}
