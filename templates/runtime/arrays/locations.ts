/** Where typed arrays lie. To ask Node-API for one's address costs as much as all the rest of a small call. */
import { host } from '../host.js';
import { storageBuffer, storageLength, type TypedArray } from '../values/elements.js';

/** Finding the address of a small array moves it off V8's heap, which pays only if it is passed often. */
export const USES_BEFORE_LOCATING = 8;

export class Location {
  constructor(
    /** The address as a record has it: negated. */
    readonly place: number,
    /** A byte of the same buffer. Being of one class for all arrays, it is quick to look at. */
    private readonly witness: Uint8Array,
  ) {}

  get isAttached(): boolean {
    return this.witness[0] !== undefined;
  }
}

/** WebAssembly has a copy of each array, and no use for its address. */
export const isAddon: boolean = host.backend === 'native';

/** For the first byte of a buffer that fbind has made. */
export function locateFixed(first: Uint8Array): Location {
  return new Location(isAddon ? -host.addressOf(first) : 0, first);
}

/** For an array that stays where it is until it is detached. */
export function locate(data: TypedArray): Location | undefined {
  if (!isAddon || storageLength.call(data) === 0) return undefined;
  const buffer = storageBuffer.call(data) as ArrayBuffer & { resizable?: boolean; growable?: boolean };
  if (buffer.resizable || buffer.growable) return undefined;
  return new Location(-host.addressOf(data), new Uint8Array(buffer, 0, 1));
}
