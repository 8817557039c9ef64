/** The objects that a callback gets: the caller's own where it passed them, and otherwise loans of Fortran's. */
import { OBJECT_ITEM, OBJECT_KIND } from '../../../src/frame.js';
import { frozen } from '../arrays/ndarray.js';
import { Region } from '../arrays/regions.js';
import { frame } from '../frame.js';
import { type Handle, handleIn, wrap } from './handles.js';
import { Allocation, Owner } from './lifetimes.js';
import { eachObject, handleAt } from './object-values.js';
import { keptRootAt } from './references.js';

/** An object, or an array of them. */
interface Passed {
  objectAt(address: number): Handle | undefined;
}

/** The arguments of the calls that have not ended, the latest last. */
const passed: Passed[] = [];

export function enterCall(argument: Passed | null | undefined): void {
  if (argument) passed.push(argument);
}

export function leaveCall(argument: Passed | null | undefined): void {
  if (!argument) return;
  if (passed[passed.length - 1] === argument) passed.pop();
  // Asynchronous calls end in any order.
  else passed.splice(passed.lastIndexOf(argument), 1);
}

/** An object shares its address with its first component, and with the part that it inherits. */
function isWhole(handle: Handle | undefined, slot: number): handle is Handle {
  return (
    handle?.alive === true &&
    handle.type.definition.kind === frame[slot + OBJECT_KIND] &&
    handle.item === frame[slot + OBJECT_ITEM]
  );
}

function callersOwn(slot: number, address: number): Handle | undefined {
  for (let i = passed.length - 1; i >= 0; i--) {
    const handle = passed[i].objectAt(address);
    if (isWhole(handle, slot)) return handle;
  }
  const kept = handleIn(keptRootAt(address));
  return isWhole(kept, slot) ? kept : undefined;
}

/** The objects that one run of a callback borrows. */
export class ObjectLoan {
  private region: Region | undefined = undefined;
  private owner: Owner | undefined = undefined;

  borrow<T>(slot: number, isArray: boolean): T {
    if (isArray) return this.borrowArray(slot);
    return frame[slot] === 0 ? (null as T) : wrap<T>(this.handleAt(slot, frame[slot]));
  }

  private borrowArray<T>(slot: number): T {
    return frozen(eachObject<T>(slot, (address) => this.handleAt(slot, address)));
  }

  private handleAt(slot: number, address: number): Handle {
    const own = callersOwn(slot, address);
    if (own) return own;
    this.region ??= new Region();
    this.owner ??= new Owner(new Allocation(0, 0, 0, undefined));
    const made = handleAt(slot, address, this.owner, false);
    made.loan = this.region;
    return made;
  }

  close(): void {
    if (this.owner) this.owner.alive = false;
    this.region?.end();
  }
}
