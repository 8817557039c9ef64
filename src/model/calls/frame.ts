import { AXES, INLINE, MAX_RANK, MAX_SLOTS, ROUTINE } from '../../frame.js';
import type { Frame, Parameter, Port, Slot } from '../data/call.js';
import { refuse } from '../refusal.js';

/** Hands out the slots of a frame. */
export class FrameLayout implements Frame {
  readonly slots: Slot[] = [];
  size: number = ROUTINE + 1;

  take(name: string, count: number, parameter?: Parameter, port?: Port): Slot {
    const slot = { name, at: this.size, count, parameter, port };
    this.size += count;
    if (this.size > MAX_SLOTS) refuse('it has more arguments than a call can carry');
    this.slots.push(slot);
    return slot;
  }

  for(parameter: Parameter, count: number, port?: Port): Slot {
    return this.take(parameter.name, count, parameter, port);
  }

  flagFor(parameter: Parameter, purpose: string, port?: Port): Slot {
    return this.take(`${parameter.name}_${purpose}`, 1, parameter, port);
  }

  /** An array's record starts on 16 bytes. `before` slots come ahead of it. */
  forArray(parameter: Parameter, rank: number, port?: Port, before = 0): Slot {
    this.size += this.size % 2;
    return this.for(parameter, before + AXES + 2 * (rank < 0 ? MAX_RANK : rank), port);
  }

  /** A string's record, with room for so many bytes. */
  forText(parameter: Parameter, room: number, port?: Port): Slot {
    this.size += this.size % 2;
    return this.for(parameter, Math.max(AXES, INLINE + Math.ceil(room / 8)), port);
  }
}
