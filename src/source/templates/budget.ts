import { fail } from '../../diagnostics.js';
import { LIMITS } from '../limits.js';
import { type Line, startOf } from '../lines.js';

/** What a template may still expand to. It is charged before the text is made. */
export class Budget {
  private lines = LIMITS.lines;
  private bytes = LIMITS.fileBytes;

  spend(at: Line, lines: number, bytes: number): void {
    this.lines -= lines;
    this.bytes -= bytes;
    if (this.lines >= 0 && this.bytes >= 0) return;
    const limit = this.lines < 0 ? `${LIMITS.lines} lines` : `${LIMITS.fileBytes >> 20} MB`;
    fail(`the template expands to more than ${limit}`, { location: startOf(at) });
  }

  /** Gives `text` back, once it is paid for. */
  take(at: Line, text: string): string {
    this.spend(at, 0, text.length);
    return text;
  }
}
