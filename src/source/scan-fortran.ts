import { fail } from '../diagnostics.js';
import type { Layout } from './form.js';
import { type Line, startOf } from './lines.js';
import { scanSignature } from './signature/scan.js';
import { type Piece, type SourceStatement, StatementList } from './statement.js';

const DIRECTIVE = /^(?:f2py|fbind)(?=[\s&+$*>1-9]|$)/i;

/** Joins the code of physical lines into statements, dropping blanks and turning Hollerith constants into strings. */
class Joiner {
  readonly list = new StatementList();
  private parts: string[] = [];
  private pieces: Piece[] = [];
  private directives: Line[] = [];
  private quote = '';
  private hollerith = 0;

  get inString(): boolean {
    return this.quote !== '' || this.hollerith > 0;
  }

  comment(text: string, line: Line, form: Layout['form']): void {
    const sentinel = DIRECTIVE.exec(text)?.[0];
    if (!sentinel) {
      this.list.comment(text);
      return;
    }
    let rest = text.slice(sentinel.length);
    const previous = this.directives.at(-1);
    // In fixed form the column after the sentinel marks a continuation.
    if (form === 'fixed' && previous && /^\S/.test(rest)) {
      if (!/&\s*$/.test(previous.text)) previous.text += '&';
      rest = `&${rest.slice(1)}`;
    }
    this.directives.push({ ...line, text: rest.padStart(line.text.length) });
  }

  /** The count before an `H`, where a constant can stand. `real*8 h` is none, but `data a/2*1h /` has one. */
  private hollerithCount(code: string): string | undefined {
    const recent = this.parts.slice(-2).join('').slice(-8) + code.slice(-8);
    const [, mark, count] = /([(,/=*.])(\d{1,4})$/.exec(recent) ?? [];
    if (mark === '*' && !/^\d*data/i.test(this.parts.slice(0, 2).join('') + code.slice(0, 12))) return undefined;
    return Number(count) > 0 && code.endsWith(count ?? '') ? count : undefined;
  }

  /** Takes the code of one line. Returns whether it ends in the `&` of free form. `text` starts at `offset` in the line. */
  feed(text: string, offset: number, line: Line, form: Layout['form']): boolean {
    let piece: Piece = { line };
    this.pieces.push(piece);
    let code = '';
    if (!this.inString && !/['"!;]|\d\s*h/i.test(text)) code = text.replace(/[ \t\f]+/g, '');
    else {
      for (let i = 0; i < text.length; i++) {
        const char = text.charAt(i);
        const count = !this.inString && (char === 'h' || char === 'H') ? this.hollerithCount(code) : undefined;
        if (this.hollerith > 0) code += (char === "'" ? "''" : char) + (--this.hollerith === 0 ? "'" : '');
        else if (this.quote) {
          code += char;
          if (char === this.quote) this.quote = '';
        } else if (char === '!') {
          const comment = text.slice(i + 1);
          if (DIRECTIVE.test(comment)) this.comment(comment, line, 'free');
          else piece.comment = comment;
          break;
        } else if (char === ';') {
          piece.end = offset + i + 1;
          this.parts.push(code);
          this.endStatement();
          [code, piece] = ['', { line, start: piece.end }];
          this.pieces.push(piece);
        } else if (count) {
          code = `${code.slice(0, -count.length)}'`;
          this.hollerith = Number(count);
        } else if (char !== ' ' && char !== '\t' && char !== '\f') {
          code += char;
          if (char === "'" || char === '"') this.quote = char;
        }
      }
    }
    const continued = form === 'free' && code.trimEnd().endsWith('&');
    this.parts.push(continued ? code.trimEnd().slice(0, -1) : code);
    return continued;
  }

  endStatement(): void {
    if (this.pieces.length === 0) return;
    const text = this.parts.join('');
    const label = /^\d+/.exec(text)?.[0];
    if (label) this.list.add(text.slice(label.length), this.pieces, { label: Number(label) });
    else this.list.add(text, this.pieces);
    this.parts = [];
    this.pieces = [];
    this.quote = '';
    this.hollerith = 0;
  }

  /** Directives stand after the statement that they follow or interrupt. */
  flush(): void {
    this.endStatement();
    if (this.directives.length === 0) return;
    for (const directive of scanSignature(this.directives)) this.list.statements.push(directive);
    this.directives = [];
  }
}

/** A line that is code only under OpenMP, as that code. */
export function withoutOpenMpSentinel(line: string, form: 'fixed' | 'free'): string {
  return form === 'free' ? line.replace(/^(\s*)!\$(?=[\s&])/, '$1  ') : line.replace(/^[!cC*]\$(?=[ \d]{3}|\t)/, '  ');
}

function scanFree(lines: Line[], layout: Layout, joiner: Joiner): void {
  let continued: Line | undefined;
  for (const line of lines) {
    const text = layout.openmp ? withoutOpenMpSentinel(line.text, 'free') : line.text;
    const start = text.search(/[^ \t\f]/);
    if (start < 0 || text[start] === '!') {
      if (start < 0 && !continued) joiner.list.comment(null);
      else if (start >= 0 && (!continued || DIRECTIVE.test(text.slice(start + 1)))) {
        joiner.comment(text.slice(start + 1), line, 'free');
      }
      continue;
    }
    if (!continued) joiner.flush();
    const code = continued && text[start] === '&' ? text.slice(start + 1) : text;
    continued = joiner.feed(code, text.length - code.length, line, 'free') ? line : undefined;
    if (!continued) joiner.endStatement();
  }
  if (continued) fail("the file ends in a statement that is continued with '&'", { location: startOf(continued) });
}

/** The columns of a fixed-form line. A tab ends the label, and a digit just after it marks a continuation. */
function columns(text: string, width: number): { label: string; continues: boolean; code: string; at: number } {
  const tabbed = /^([ \d]{0,5})\t([1-9]?)/.exec(text);
  if (tabbed) {
    const start = tabbed[0].length;
    return {
      label: tabbed[1] ?? '',
      continues: tabbed[2] !== '',
      code: text.slice(start, start + width - 6),
      at: start,
    };
  }
  return { label: text.slice(0, 5), continues: /[^ 0]/.test(text.charAt(5)), code: text.slice(6, width), at: 6 };
}

function scanFixed(lines: Line[], layout: Layout, joiner: Joiner): void {
  // Whether a comment lies inside a statement or after it shows only at the next line of code.
  let pending: [comment: string | null, line: Line][] = [];
  const settle = (inside: boolean): void => {
    if (!inside) joiner.endStatement();
    for (const [comment, line] of pending) {
      if (comment === null) {
        if (!inside) joiner.list.comment(null);
      } else if (!inside || DIRECTIVE.test(comment)) joiner.comment(comment, line, 'fixed');
    }
    pending = [];
    if (!inside) joiner.flush();
  };
  for (const line of lines) {
    let { text } = line;
    if (layout.openmp) text = withoutOpenMpSentinel(text, 'fixed');
    if (layout.debugLines) text = text.replace(/^[dD]/, ' ');
    const start = text.search(/[^ \t\f]/);
    if (start < 0 || start >= layout.width) pending.push([null, line]);
    else if (/^[cCdD*!]/.test(text) || (text[start] === '!' && !text.startsWith('     !'))) {
      pending.push([text.slice(start + 1), line]);
    } else {
      const { label, continues, code, at } = columns(text, layout.width);
      if (/[^\d\s]/.test(label)) {
        fail('in fixed form, columns 1 to 5 hold only a label', {
          location: startOf(line),
          hint: 'start the statement in column 7; if the file is free form, name it .f90 or give -ffree-form',
        });
      }
      settle(continues);
      const padded = Number.isFinite(layout.width) ? code.padEnd(layout.width - 6) : code;
      joiner.feed(continues ? padded : label + padded, continues ? at : at - label.length, line, 'fixed');
    }
  }
  settle(false);
}

/** The statements of Fortran in either form, with its `f2py` and `fbind` directives among them. */
export function scanFortran(lines: Line[], layout: Layout): SourceStatement[] {
  const joiner = new Joiner();
  const code = lines.filter(({ reader, text }) => reader !== 'compiler' && text[0] !== '#');
  (layout.form === 'fixed' ? scanFixed : scanFree)(code, layout, joiner);
  joiner.flush();
  return joiner.list.statements;
}
