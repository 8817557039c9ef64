import { call, frame } from './frame.js';
import { single } from './inputs.js';
import { disposeKey } from './objects.js';
import { checkOptions } from './options.js';
import { lengthOf, text } from './strings.js';

/** The first routines of every package, which native/fbind.h lists. */
const [OPEN, CLOSE] = [0, 1];

export interface OpenOptions {
  /** By default, whatever the file allows. */
  action?: 'read' | 'write' | 'readwrite';
  status?: 'old' | 'new' | 'replace' | 'unknown';
  form?: 'formatted' | 'unformatted';
  access?: 'sequential' | 'stream';
  position?: 'asis' | 'rewind' | 'append';
}

export interface FortranUnit extends Record<typeof disposeKey, () => void> {}

/** A file that is open in Fortran, for procedures that take a unit number. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the method is defined below, under a key that old hosts lack
export class FortranUnit {
  private isOpen = true;

  private constructor(readonly number: number) {}

  static open(path: string, options?: OpenOptions): FortranUnit {
    checkOptions(options, 'FortranUnit.open', ['action', 'status', 'form', 'access', 'position']);
    const { action = '', status = 'unknown', access = 'sequential', position = 'asis' } = options ?? {};
    const { form = access === 'stream' ? 'unformatted' : 'formatted' } = options ?? {};
    const words = Object.entries({ path, action, status, form, access, position }).map(([name, value]) =>
      single(value, text(lengthOf(value)), `FortranUnit.open: ${name}`, 'read'),
    );
    frame[0] = OPEN;
    const data = words.map((word, i) => {
      word.describe(2 + 12 * i);
      return word.packed(2 + 12 * i);
    });
    call(...data);
    return new FortranUnit(frame[1]);
  }

  /** Closing it again does nothing, since its number may be another file's by then. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    frame[0] = CLOSE;
    frame[1] = this.number;
    call();
  }
}

Object.defineProperty(FortranUnit.prototype, disposeKey, { value: FortranUnit.prototype.close });
