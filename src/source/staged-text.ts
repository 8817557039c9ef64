import { joinLines, type Line } from './lines.js';
import type { Piece, SourceStatement } from './statement.js';

interface Position {
  index: number;
  column: number;
}

/** The text for the compiler, which can be cut between any two statements. */
export class StagedText {
  private readonly indices: Map<Line, number>;
  private readonly parts: string[] = [];
  /** The line and the column up to which the text has been taken or left out. */
  private next: Position = { index: 0, column: 0 };

  constructor(private readonly lines: Line[]) {
    this.indices = new Map(lines.map((line, index) => [line, index]));
  }

  private startOf(statement: SourceStatement | undefined): Position {
    const piece = statement?.pieces[0];
    return { index: (piece && this.indices.get(piece.line)) ?? this.lines.length, column: piece?.start ?? 0 };
  }

  private endOf({ pieces }: SourceStatement): Position {
    const { line, end } = pieces.at(-1) as Piece;
    const index = this.indices.get(line) as number;
    return end === undefined ? { index: index + 1, column: 0 } : { index, column: end };
  }

  private take(to: Position): void {
    const from = this.next;
    const lines = this.lines.slice(from.index, to.index + Number(to.column > 0));
    const [first, last] = [lines[0], lines.at(-1)];
    if (last && to.column > 0) lines[lines.length - 1] = { ...last, text: last.text.slice(0, to.column - 1) };
    // Blanks keep the rest of a line in its columns.
    if (first && from.column > 0)
      lines[0] = { ...first, text: ' '.repeat(from.column) + (lines[0] as Line).text.slice(from.column) };
    const text = lines.length > 0 ? joinLines(lines) : '';
    this.parts.push(text);
    this.next = to;
  }

  /** Takes the text before a statement, or all that is left. It starts with a line marker. */
  takeUpTo(statement?: SourceStatement): void {
    this.take(this.startOf(statement));
  }

  /** Takes a statement too, but no comment after it, which may be a directive about the next. */
  takeThrough(statement: SourceStatement): void {
    this.take(this.endOf(statement));
  }

  /** Takes the text before a statement, and goes on after it. */
  leaveOut(statement: SourceStatement): void {
    this.takeUpTo(statement);
    this.next = this.endOf(statement);
  }

  /** Adds a short statement, in a way that suits either form. The compiler's messages about it lead to `near`. */
  insert(code: string, near: SourceStatement, label?: number): void {
    const { file, line } = near.location;
    this.add(joinLines([{ text: String(label ?? '').padEnd(6) + code, file, line }]));
  }

  /** Adds whole lines. */
  add(text: string): void {
    this.parts.push(text);
  }

  /** Leaves out the text before a statement, or all that is left. */
  skipTo(statement?: SourceStatement): void {
    this.next = this.startOf(statement);
  }

  toBuffer(): Buffer {
    return Buffer.from(this.parts.join(''), 'latin1');
  }
}
