import {
  ABSENT,
  GATHER_MOVE,
  GATHER_READ,
  GATHER_WRITE,
  ITEM,
  OBJECT_KIND,
  OBJECT_PROTOTYPE,
  OBJECT_SLOTS,
} from '../../../src/frame.js';
import { LASTING } from '../arguments/modes.js';
import { Operand } from '../arguments/operand.js';
import { describeArray, putOperand } from '../arguments/records.js';
import { sizeOf } from '../arrays/layout.js';
import { elementSite, NestedSource } from '../arrays/sources.js';
import { outOfRange, wrongType } from '../errors.js';
import { frame } from '../frame.js';
import { elements } from '../values/elements.js';
import type { Owner } from './lifetimes.js';
import { inputHandle, putNothing, releaseTemporary } from './object-values.js';
import { changeable, clone, type DerivedType, type FortranObject, type Handle, handle, handleIn } from './objects.js';

/** How C lays the objects of an array side by side: see `fbind_gather`. */
const gatherings = { read: GATHER_READ, write: GATHER_WRITE, move: GATHER_MOVE };
export type Gathering = 'read' | 'write' | 'move';

function addressesOf(handles: Handle[]): Float64Array {
  const addresses = new Float64Array(handles.length);
  for (let i = 0; i < handles.length; i++) addresses[i] = handles[i].address;
  return addresses;
}

/** An array of objects on its way into Fortran. It travels as the list of their addresses. */
export class ObjectArray extends Operand {
  private byAddress: Map<number, Handle> | undefined = undefined;

  constructor(
    readonly handles: Handle[],
    shape: number[],
    site: string,
    readonly gathering: Gathering,
    source: unknown,
  ) {
    super(elements.float64, addressesOf(handles), handles.length, shape, site, LASTING, source);
  }

  put(slot: number): Float64Array | undefined {
    const [first] = this.handles;
    for (const each of this.handles) if (!each.alive) each.check(this.site.replace(': ', ': an element of '));
    if (this.gathering === 'move') for (const each of this.handles) each.owner.disown();
    const data = putOperand(slot + OBJECT_SLOTS, this, true) as Float64Array | undefined;
    describeArray(slot + OBJECT_SLOTS, this, this.size, this.element);
    frame[slot] = first?.address ?? 0;
    frame[slot + OBJECT_PROTOTYPE] = first?.prototype ?? 0;
    frame[slot + OBJECT_KIND] = gatherings[this.gathering];
    frame[slot + OBJECT_SLOTS + ITEM] = first?.item ?? 0;
    return data;
  }

  objectAt(address: number): Handle | undefined {
    this.byAddress ??= new Map(this.handles.map((each) => [each.address, each]));
    return this.byAddress.get(address);
  }

  get owners(): Owner[] {
    return this.handles.map(({ owner }) => owner);
  }

  /** A pointer to a gathered copy would dangle. */
  requireAdjacent(): this {
    const [first] = this.handles;
    if (this.handles.some(({ address }, i) => address !== first.address + i * first.item)) {
      throw new TypeError(
        `${this.site} must be an array that Fortran made, whole and in order, since Fortran may keep pointing to it`,
      );
    }
    return this;
  }

  finish(): void {
    for (const each of this.handles) releaseTemporary(each);
  }
}

export function absentObjects(slot: number): undefined {
  putNothing(slot);
  frame[slot + OBJECT_SLOTS] = ABSENT;
}

export function objectArray(
  value: unknown,
  type: DerivedType,
  rank: number,
  site: string,
  gathering: Gathering,
  polymorphic: boolean,
): ObjectArray {
  if (!Array.isArray(value)) wrongType(site, `an array of ${type.name}`, value);
  const source = new NestedSource(value, rank, site);
  const each = elementSite(site);
  const handles: Handle[] = new Array(sizeOf(source.shape));
  source.each((item, index) => {
    let found = (gathering === 'write' ? handle : inputHandle)(item, type, each);
    if (!polymorphic && found.type !== type) wrongType(each, `a ${type.name}, and not of a type that extends it`, item);
    if (gathering === 'write') changeable(found, each);
    if (gathering === 'move' && !found.temporary) found = handleIn(clone(item as FortranObject)) as Handle;
    handles[index] = found;
  });
  const other = handles.find(({ prototype }) => prototype !== handles[0].prototype);
  if (other && polymorphic)
    throw new TypeError(
      `${site} must hold objects of one type, got a ${handles[0].type.name} and a ${other.type.name}`,
    );
  if (gathering === 'write' && new Set(handles.map(({ address }) => address)).size < handles.length) {
    outOfRange(site, 'hold each object once, since Fortran may write to them', 'one twice');
  }
  return new ObjectArray(handles, source.shape, site, gathering, value);
}

// What an elemental call checks each object of its arrays by, before it starts.

export function inputObjectCheck(type: DerivedType): (value: unknown, site: string) => void {
  return (value, site) => releaseTemporary(inputHandle(value, type, site));
}

export function changedObjectCheck(type: DerivedType): (value: unknown, site: string) => void {
  return (value, site) => changeable(handle(value, type, site), site);
}
