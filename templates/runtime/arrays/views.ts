/** Live views of module variables and components. */
import { host } from '../host.js';
import { packageOwner } from '../objects/lifetimes.js';
import type { Handle } from '../objects/objects.js';
import type { Element } from '../values/elements.js';
import { frozen, present } from './ndarray.js';
import { regionAt, viewOf } from './regions.js';
import { copyOf, placeAt } from './results.js';

/** The view of each allocatable module variable, by its getter, that C checks for moves after each call. */
const tracked = new Map<number, WeakRef<ArrayBuffer>>();
const untrack = new FinalizationRegistry<number>((getter) => {
  if (tracked.get(getter)?.deref()?.byteLength) return;
  tracked.delete(getter);
  host.track(getter, 0);
});

/** What has to outlive a view. A pointer's target may be an array that JavaScript passed earlier. */
function anchorsOf(parent: Handle | undefined, isPointer: boolean): unknown[] {
  const owners = isPointer ? [parent?.owner, packageOwner] : [];
  const arrays = owners.flatMap((owner) => [...(owner?.kept?.values() ?? [])].filter(ArrayBuffer.isView));
  return [parent?.owner, parent?.anchors, ...arrays];
}

/** The array that a getter has just shown. `getter` is that routine's number, where `move_alloc` could move the array. */
export function view<T>(
  slot: number,
  element: Element,
  parent: Handle | undefined,
  isPointer: boolean,
  getter?: number,
): T {
  const place = placeAt(slot);
  if (place.address === 0) return null as T;
  if (parent?.readOnly && !isPointer) return frozen(present(element, copyOf(place, element), place.shape)) as T;
  const { value, buffer } = viewOf(place, element, regionAt(place.address), anchorsOf(parent, isPointer));
  // A lent object may be on the stack, where nothing is ever freed.
  if (buffer) parent?.loan?.buffers.set(`${place.address}`, new WeakRef(buffer));
  if (buffer && getter !== undefined && tracked.get(getter)?.deref() !== buffer) {
    tracked.set(getter, new WeakRef(buffer));
    untrack.register(buffer, getter);
    host.track(getter, place.address);
  }
  return value as T;
}
