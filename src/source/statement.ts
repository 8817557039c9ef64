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
  /** Where the next starts, if this one ends in a `;`. */
  end?: number;
}

/** A logical statement, with its continuation lines joined. */
export interface SourceStatement {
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
  readonly statements: SourceStatement[] = [];
  private comments: Comment[] = [];

  comment(comment: Comment): void {
    this.comments.push(comment);
  }

  add(text: string, pieces: Piece[], details?: Partial<SourceStatement>): void {
    const first = pieces[0];
    if (!first || !text) return;
    const before = this.comments;
    this.comments = [];
    const statement = { text, location: startOf(first.line), pieces, before, after: this.comments };
    this.statements.push(details ? { ...statement, ...details } : statement);
  }
}

const isNamePart = (char: string): boolean => (char >= 'a' && char <= 'z') || char === '_' || char === '$';

function columnOf(name: string, text: string): number {
  const lower = text.toLowerCase();
  let [depth, seen] = [0, lower.indexOf('::') + 1];
  for (let at = lower.indexOf(name, seen); at >= 0; at = lower.indexOf(name, at + 1)) {
    // A mention inside parentheses is a bound of another name, and one after `!` is a comment.
    for (; seen < at; seen++) {
      if (lower[seen] === '!') return 0;
      depth += Number(lower[seen] === '(') - Number(lower[seen] === ')');
    }
    const next = lower.charAt(at + name.length);
    if (depth <= 0 && !isNamePart(lower.charAt(at - 1)) && !isNamePart(next) && !(next >= '0' && next <= '9'))
      return at + 1;
  }
  return 0;
}

/** Where a statement declares the lower-case `name`, and the comment on that line. */
export function locate(statement: SourceStatement, name: string): { location: Location; comment?: string } {
  const { pieces } = statement;
  // The search takes time in the square of the length, which no written declaration has.
  if (name && statement.text.length < 20_000) {
    for (const { line, comment } of pieces) {
      const column = columnOf(name, line.text);
      if (column > 0) return { location: { file: line.file, line: line.line, column }, comment };
    }
  }
  return { location: statement.location };
}
