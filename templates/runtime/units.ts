import {
  AXES,
  BYTES,
  CLOSE_UNIT,
  ITEM,
  OPEN_UNIT,
  RANK,
  ROUTINE,
  UNIT_NUMBER,
  UNIT_STRINGS,
  WIDTH,
} from '../../src/frame.js';
import { checkOptions } from './calls/options.js';
import { disposeKey } from './dispose-key.js';
import { wrongType } from './errors.js';
import { call, frame } from './frame.js';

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
    const strings = Object.entries({ path, action, status, form, access, position }).map(([name, value]) =>
      new TextEncoder().encode(
        typeof value === 'string' ? value : wrongType(`FortranUnit.open: ${name}`, 'a string', value),
      ),
    );
    frame[ROUTINE] = OPEN_UNIT;
    strings.forEach(({ length }, i) => {
      const slot = UNIT_STRINGS + AXES * i;
      frame[slot] = frame[slot + RANK] = 0;
      frame[slot + BYTES] = frame[slot + ITEM] = length;
      frame[slot + WIDTH] = 1;
    });
    call(...strings);
    return new FortranUnit(frame[UNIT_NUMBER]);
  }

  /** Closing it again does nothing, since its number may be another file's by then. */
  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    frame[ROUTINE] = CLOSE_UNIT;
    frame[UNIT_NUMBER] = this.number;
    call();
  }
}

Object.defineProperty(FortranUnit.prototype, disposeKey, { value: FortranUnit.prototype.close });
