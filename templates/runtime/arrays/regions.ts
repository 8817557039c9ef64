/** JavaScript's side of native/runtime/memory.c: what refers to each watched address of Fortran's. */
import { ON_LOST } from '../../../src/frame.js';
import { host, type Window } from '../host.js';
import type { Element, TypedArray } from '../values/elements.js';
import { columnMajor, reach, sameLayout } from './layout.js';
import { frozen, present } from './ndarray.js';
import { copyOf } from './results.js';
import type { Place } from './transfer.js';

export class Region {
  alive = true;
  /** The buffers that are views of it, by their range. */
  readonly buffers: Map<string, WeakRef<Window>> = new Map();

  end(): void {
    this.alive = false;
    for (const reference of this.buffers.values()) {
      const buffer = reference.deref();
      if (buffer) host.detach(buffer);
    }
  }
}

const regions = new Map<number, Region>();

/** The region of an address that a call has asked to be watched. It may have been freed since. */
export function regionAt(address: number): Region {
  let region = regions.get(address);
  if (region) return region;
  region = new Region();
  if (host.watched(address)) regions.set(address, region);
  else region.end();
  return region;
}

host.listen(ON_LOST, (address) => {
  regions.get(address)?.end();
  regions.delete(address);
});

/** What has to outlive each view: by its buffer, or by the array itself where all views have one buffer. */
const anchors = new WeakMap<object, Set<unknown>>();

/** The buffers of the `BriefView`s that have not ended. */
const briefWindows: Window[] = [];

export function isFortranMemory(buffer: ArrayBufferLike): boolean {
  return anchors.has(buffer) || briefWindows.includes(buffer as Window);
}

function arrayOver(window: Window, bytes: number, { Storage }: Element): TypedArray {
  return ArrayBuffer.isView(window)
    ? new Storage(window.buffer, window.byteOffset, bytes / Storage.BYTES_PER_ELEMENT)
    : new Storage(window);
}

/** A view of packed elements that is sure to be ended, and so needs none of the weak references that others have. */
export class BriefView {
  readonly data: TypedArray;
  private readonly window: Window;

  constructor(address: number, size: number, element: Element) {
    this.window = host.view(address, size * element.bytes);
    this.data = arrayOver(this.window, size * element.bytes, element);
    briefWindows.push(this.window);
  }

  end(): void {
    host.detach(this.window);
    briefWindows.splice(briefWindows.lastIndexOf(this.window), 1);
  }
}

/** A mirror that was collected would lose what was written to it since the last call. */
const mirrors = new WeakMap<object, Window[]>();

function keepMirror(buffer: Window, keeper: object): void {
  const others = (mirrors.get(keeper) ?? []).filter((each) => each !== buffer && each.byteLength > 0);
  mirrors.set(keeper, [...others, buffer]);
}

/** An array over Fortran's own memory, which is detached when `region` ends. That memory ends with `owner`, if given. */
export function viewOf(
  place: Place,
  element: Element,
  region: Region,
  anchor: unknown[],
  owner?: object,
): { value: unknown; buffer?: Window } {
  const { address, shape } = place;
  if (shape.includes(0) || !region.alive)
    return {
      value: present(
        element,
        new element.Storage(0),
        shape.map((extent) => (region.alive ? extent : 0)),
      ),
    };
  // The elements of `p => points%x` need not be a whole number of elements apart.
  if (place.stride.some((step) => step % element.bytes !== 0))
    return { value: frozen(present(element, copyOf(place, element), shape)) };
  const stride = place.stride.map((step) => step / element.bytes);
  const [least, most] = [reach(shape, stride, -1), reach(shape, stride, 1)];
  const [start, bytes] = [address + least * element.bytes, (most - least + 1) * element.bytes];
  const key = `${start}+${bytes}`;
  let buffer = region.buffers.get(key)?.deref();
  if (!buffer?.byteLength) {
    buffer = host.view(start, bytes);
    region.buffers.set(key, new WeakRef(buffer));
  }
  if (host.mirrorsViews) keepMirror(buffer, owner ?? region);
  const data = arrayOver(buffer, bytes, element);
  const holder = data.buffer === buffer ? buffer : data;
  const held = anchors.get(holder) ?? new Set();
  for (const each of [...anchor, buffer]) held.add(each);
  anchors.set(holder, held);
  const packed = sameLayout(shape, stride, columnMajor(shape));
  return {
    value: present(element, data, shape, packed ? undefined : stride, 0 - least),
    buffer,
  };
}
