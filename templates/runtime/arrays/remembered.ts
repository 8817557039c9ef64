/** A view remembers its operand from call to call, and is only checked to be unchanged. */
import { host } from '../host.js';
import { type Element, storageLength } from '../values/elements.js';
import { operandAsItLies } from './conversion.js';
import { ANY_RANK, STORAGE, STRIDED } from './modes.js';
import { memoOf, remember } from './ndarray.js';
import { Operand } from './operand.js';

/** Finding the address of a small array moves it off V8's heap, which pays only if it is passed often. */
const USES_BEFORE_LOCATING = 8;

interface ViewFields {
  data: unknown;
  shape: ArrayLike<number>;
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  offset?: number;
}

/** Whether a view is still as its operand has it. */
function isCurrent(known: Operand, view: ViewFields): boolean {
  const { data, shape, offset = 0 } = view;
  const stride = view.strides ?? view.stride;
  const axes = known.axes as number[];
  const rank = axes.length >> 1;
  if (data !== known.data || offset !== known.offset || storageLength.call(data) !== known.rememberedLength)
    return false;
  if (shape?.length !== rank || stride?.length !== rank) return false;
  for (let axis = 0; axis < rank; axis++) {
    const extent = axes[2 * axis];
    if (shape[axis] !== extent || (stride[axis] !== axes[2 * axis + 1] && extent > 1)) return false;
  }
  return true;
}

/** A buffer of fixed length stays where it is until it is detached, and its length then tells. */
function locate(operand: Operand): void {
  const { data, offset, size, element } = operand;
  if (host.backend !== 'native' || size === 0 || (data.buffer as { resizable?: boolean }).resizable) return;
  operand.bytes = operand.span() * element.bytes;
  operand.address = host.addressOf(data) + offset * element.bytes;
}

function readAfresh(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  if (value instanceof Operand) return value;
  const made = operandAsItLies(value, element, rank, site, mode);
  const { shape, stride } = made;
  if (made.isCopy || !shape?.length || stride === undefined) return made.layOut();
  const axes = new Array<number>(2 * shape.length);
  let isPacked = true;
  for (let axis = 0, packed = 1; axis < shape.length; packed *= shape[axis++] || 1) {
    const step = shape[axis] > 1 && made.size > 0 ? stride[axis] : packed;
    if (step === 0) return made.layOut();
    isPacked &&= step === packed;
    axes[2 * axis] = shape[axis];
    axes[2 * axis + 1] = step;
  }
  if (isPacked) made.stride = undefined;
  made.axes = axes;
  made.rememberedLength = storageLength.call(made.data);
  remember(value as object, made);
  return isPacked || mode & STRIDED ? made : made.again(site, mode).layOut();
}

export function readOperand(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  const known = memoOf(value) as Operand | undefined;
  const serves =
    known !== undefined &&
    known.element === element &&
    ((known.shape as number[]).length === rank || rank === ANY_RANK || (mode & STORAGE) !== 0) &&
    isCurrent(known, value as ViewFields);
  if (!serves) return readAfresh(value, element, rank, site, mode);
  if (known.stride !== undefined && !(mode & STRIDED)) return known.again(site, mode).layOut();
  if (known.uses < USES_BEFORE_LOCATING && ++known.uses === USES_BEFORE_LOCATING) locate(known);
  return known;
}
