import type { Location } from '../diagnostics.js';
import { type Line, startOf } from './lines.js';

/** A comment line without its first mark (`!`, `C` or `*`); `null` is a blank line. */
export type Comment = string | null;

/** A physical line of a statement, and the comment at its end. */
export interface Piece {
  line: Line;
  comment?: string;
  /** Where in the line it starts, if that is after a `;`. */
  start?: number;
}

/** A logical statement, with its continuation lines joined. */
export interface Statement {
  /** Fortran has no blanks outside strings, which makes both forms alike. A directive keeps them. */
  text: string;
  label?: number;
  /** It is in the language of signature files. */
  directive?: boolean;
  location: Location;
  pieces: Piece[];
  /** The comments since the statement before, and those up to the next. */
  before: Comment[];
  after: Comment[];
}

/** Gathers statements, and the comments between them. */
export class StatementList {
  readonly statements: Statement[] = [];
  private comments: Comment[] = [];

  comment(comment: Comment): void {
    this.comments.push(comment);
  }

  add(text: string, pieces: Piece[], details?: Partial<Statement>): void {
    const first = pieces[0];
    if (!first || !text) return;
    const before = this.comments;
    this.comments = [];
    const statement = { text, location: startOf(first.line), pieces, before, after: this.comments };
    this.statements.push(details ? { ...statement, ...details } : statement);
  }
}

function columnOf(name: string, text: string): number {
  const lower = text.toLowerCase();
  const start = lower.indexOf('::');
  for (let at = lower.indexOf(name, start + 1); at >= 0; at = lower.indexOf(name, at + 1)) {
    if (/[a-z_$]/.test(lower[at - 1] ?? '') || /[\w$]/.test(lower[at + name.length] ?? '')) continue;
    const head = lower.slice(start + 1, at);
    // A mention inside parentheses is a bound of another name, and one after `!` is a comment.
    if (!head.includes('!') && head.split('(').length <= head.split(')').length) return at + 1;
  }
  return 0;
}

/** Where a statement declares the lower-case `name`, and the comment on that line. */
export function locate(statement: Statement, name: string): { location: Location; comment?: string } {
  const { pieces } = statement;
  // The search takes time in the square of the length, which no written declaration has.
  if (statement.text.length < 20_000) {
    for (const { line, comment } of pieces) {
      const column = columnOf(name, line.text);
      if (column > 0) return { location: { file: line.file, line: line.line, column }, comment };
    }
  }
  return { location: statement.location };
}
