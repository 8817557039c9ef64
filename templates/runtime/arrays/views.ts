/** Live views of module variables and components. */
import { hasPendingJobs } from '../calls/jobs.js';
import { frame } from '../frame.js';
import { host, type Window } from '../host.js';
import { packageOwner } from '../objects/lifetimes.js';
import type { Handle } from '../objects/objects.js';
import { type Element, storageLength, type TypedArray } from '../values/elements.js';
import { frozen, type NDArray, present } from './ndarray.js';
import { regionAt, viewOf } from './regions.js';
import { copyOf, placeAt } from './results.js';
import { axesOf, hasAxes } from './transfer.js';

/** The view of each allocatable module variable, by its getter, that C checks for moves after each call. */
const tracked = new Map<number, WeakRef<Window>>();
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

/** What a getter gave when it was last read. It is given again while its record and its memory stay the same. */
export interface Shown {
  getter: number;
  address: number;
  /** The extents and strides, where they can change. */
  axes: number[];
  /** Of an `NDArray` as it was given: its offset, its shape and its stride. */
  layout: number[];
  /** Weak for a view that keeps a pointer's target alive, or that makes each call look for moves. */
  held: ArrayView | WeakRef<ArrayView>;
}

type ArrayView = TypedArray | NDArray;

/** By their getters. */
const moduleViews: (Shown | undefined)[] = [];

function shownBy(getter: number, { views }: Handle): Shown | undefined {
  for (let i = 0; views !== undefined && i < views.length; i++) if (views[i].getter === getter) return views[i];
  return undefined;
}

const layoutOf = (value: ArrayView): number[] =>
  ArrayBuffer.isView(value) ? [] : [value.offset, ...value.shape, ...value.stride];

/** A program may have reshaped what it was given, which the next read must not show. */
function hasLayout({ offset, shape, stride }: NDArray, layout: number[]): boolean {
  const rank = layout.length >> 1;
  if (offset !== layout[0] || shape?.length !== rank || stride?.length !== rank) return false;
  for (let axis = 0; axis < rank; axis++)
    if (shape[axis] !== layout[1 + axis] || stride[axis] !== layout[1 + rank + axis]) return false;
  return true;
}

function isIntact(value: ArrayView, { layout }: Shown): boolean {
  if (ArrayBuffer.isView(value)) return storageLength.call(value) > 0;
  return hasLayout(value, layout) && storageLength.call(value.data) > 0;
}

function currentView(shown: Shown, slot: number, isWeak: boolean): ArrayView | undefined {
  const { address, axes, held } = shown;
  if (address !== frame[slot] || !hasAxes(slot, axes)) return undefined;
  const value = isWeak ? (held as WeakRef<ArrayView>).deref() : (held as ArrayView);
  return value !== undefined && isIntact(value, shown) ? value : undefined;
}

/** The view of a variable that never moves, unless a call is needed: to wait for others, or to reconcile a mirror. */
export function fixedView(getter: number): unknown {
  const shown = moduleViews[getter];
  if (shown === undefined || hasPendingJobs() || !host.isAlone()) return undefined;
  return isIntact(shown.held as ArrayView, shown) ? shown.held : undefined;
}

/** Each host has a limit of its own on the length of a buffer, and of a typed array. */
function namingFailure<T>(getter: number, makeView: () => T): T {
  try {
    return makeView();
  } catch (cause) {
    throw new RangeError(`${host.nameOf(getter)}: ${(cause as Error).message}`, { cause });
  }
}

function newView(
  slot: number,
  getter: number,
  element: Element,
  parent: Handle | undefined,
  isPointer: boolean,
  mayMove: boolean,
): unknown {
  const place = placeAt(slot);
  if (parent?.readOnly && !isPointer) return frozen(present(element, copyOf(place, element), place.shape));
  const { value, buffer } = namingFailure(getter, () =>
    viewOf(
      place,
      element,
      regionAt(place.address),
      anchorsOf(parent, isPointer),
      isPointer ? undefined : parent?.owner,
    ),
  );
  if (!buffer) return value;
  // A lent object may be on the stack, where nothing is ever freed.
  parent?.loan?.buffers.set(`${place.address}`, new WeakRef(buffer));
  if (mayMove && tracked.get(getter)?.deref() !== buffer) {
    tracked.set(getter, new WeakRef(buffer));
    untrack.register(buffer, getter);
    host.track(getter, place.address);
  }
  const shown = {
    getter,
    address: place.address,
    axes: parent || isPointer || mayMove ? axesOf(place) : [],
    layout: layoutOf(value as ArrayView),
    held: isPointer || mayMove ? new WeakRef(value as ArrayView) : (value as ArrayView),
  };
  if (parent) parent.views = [...(parent.views ?? []).filter((each) => each.getter !== getter), shown];
  else moduleViews[getter] = shown;
  return value;
}

/** The array that the routine `getter` has just shown. `mayMove` is set where `move_alloc` could move it. */
export function view<T>(
  slot: number,
  getter: number,
  element: Element,
  parent: Handle | undefined,
  isPointer: boolean,
  mayMove: boolean,
): T {
  if (frame[slot] === 0) return null as T;
  const shown = parent === undefined ? moduleViews[getter] : parent.readOnly ? undefined : shownBy(getter, parent);
  const known = shown === undefined ? undefined : currentView(shown, slot, isPointer || mayMove);
  return (known ?? newView(slot, getter, element, parent, isPointer, mayMove)) as T;
}
