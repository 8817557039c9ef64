/** Copies between packed data and the array that a record describes. */
import { AXES, ITEM, RANK } from '../../../../src/frame.js';
import { bytesOf } from '../../values/bytes.js';

type Lanes = Uint8Array | Int32Array;

/** How far an array reaches from its first element, in bytes, and how many elements it has. */
export function reachOf(frame: Float64Array, slot: number): [least: number, most: number, count: number] {
  let [least, most, count] = [0, frame[slot + ITEM], 1];
  for (let at = slot + AXES; at < slot + AXES + 2 * frame[slot + RANK]; at += 2) {
    const span = (frame[at] - 1) * frame[at + 1];
    if (span < 0) least += span;
    else most += span;
    count *= frame[at];
  }
  return [least, most, count];
}

/**
 * Fills `data` from the array whose first element is at `first` in `buffer`, or `back` the other way. With `before`,
 * only the elements that differ from those go back.
 */
export function copyStrided(
  frame: Float64Array,
  slot: number,
  [buffer, first]: [ArrayBufferLike, number],
  data: ArrayBufferView,
  back: boolean,
  before?: ArrayBufferView,
): void {
  const [item, rank] = [frame[slot + ITEM], frame[slot + RANK]];
  let bits = item | first | data.byteOffset;
  for (let axis = 0; axis < rank; axis++) bits |= frame[slot + AXES + 2 * axis + 1];
  const width = bits & 3 ? 1 : 4;
  const lanesOf = (of: ArrayBufferView): Lanes =>
    width === 1 ? bytesOf(of) : new Int32Array(of.buffer, of.byteOffset, of.byteLength / 4);
  const strided = width === 1 ? new Uint8Array(buffer) : new Int32Array(buffer, 0, Math.floor(buffer.byteLength / 4));
  const [packed, old, lanes] = [lanesOf(data), before && lanesOf(before), item / width];
  let next = 0;

  function copyAxis(axis: number, start: number): void {
    const extent = axis < 0 ? 1 : frame[slot + AXES + 2 * axis];
    const step = axis < 0 ? lanes : frame[slot + AXES + 2 * axis + 1] / width;
    const run = extent * lanes;
    if (axis > 0) for (let i = 0; i < extent; i++) copyAxis(axis - 1, start + i * step);
    else if (old || step !== lanes || run < 32)
      copyElements(strided, start, step, packed, next, extent, lanes, back, old);
    else if (back) strided.set(packed.subarray(next, next + run), start);
    else packed.set(strided.subarray(start, start + run), next);
    if (axis <= 0) next += run;
  }
  copyAxis(rank - 1, first / width);
}

function copyElements(
  strided: Lanes,
  start: number,
  step: number,
  packed: Lanes,
  first: number,
  count: number,
  lanes: number,
  back: boolean,
  old: Lanes | undefined,
): void {
  for (let i = 0, at = start, next = first; i < count; i++, at += step, next += lanes) {
    let same = 0;
    while (old && same < lanes && old[next + same] === packed[next + same]) same++;
    if (!back) for (let lane = 0; lane < lanes; lane++) packed[next + lane] = strided[at + lane];
    else if (same < lanes) for (let lane = 0; lane < lanes; lane++) strided[at + lane] = packed[next + lane];
  }
}
