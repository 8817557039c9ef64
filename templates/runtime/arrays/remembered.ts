/** A view remembers its operand from call to call, and is only checked to be unchanged. */
import { MAX_RANK } from '../../../src/frame.js';
import { type Element, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { operandAsItLies } from './conversion.js';
import { isColumnMajor } from './layout.js';
import { locate, USES_BEFORE_LOCATING } from './memory.js';
import { ANY_RANK, STORAGE, STRIDED } from './modes.js';
import { memoOf, NDArray, remember } from './ndarray.js';
import { Operand } from './operand.js';

interface ViewFields {
  data: TypedArray;
  shape: ArrayLike<number>;
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  offset?: number;
  dtype?: string;
}

/** Whether a view is still as its operand has it. A `length` that lies is found out when the array is passed. */
function isCurrent(known: Operand, view: ViewFields): boolean {
  const { data, shape, offset = 0 } = view;
  const stride = view.strides ?? view.stride;
  const extents = known.shape as number[];
  const steps = known.stride;
  const rank = extents.length;
  if (data !== known.data || offset !== known.offset || data.length !== known.rememberedLength) return false;
  if (shape?.length !== rank || stride?.length !== rank) return false;
  for (let axis = 0, packed = 1; axis < rank; axis++) {
    const extent = extents[axis];
    if (shape[axis] !== extent || (stride[axis] !== (steps === undefined ? packed : steps[axis]) && extent > 1))
      return false;
    packed *= extent;
  }
  return true;
}

const servesAs = (actual: number, rank: number, mode: number): boolean =>
  actual === rank || rank === ANY_RANK || (mode & STORAGE) !== 0;

/** For an array as `NDArray` makes one, and as results are: of the right type, packed, and not empty. */
function readPacked(view: ViewFields, element: Element, rank: number, site: string, mode: number): Operand | undefined {
  const { data, shape, stride } = view;
  if (view.dtype !== element.dtype || view.offset !== 0 || view.strides !== undefined) return undefined;
  if (storageName.call(data) !== element.storageName || !Array.isArray(shape) || !Array.isArray(stride))
    return undefined;
  const axes = shape.length;
  if (!(axes >= 1 && axes <= MAX_RANK) || stride.length !== axes || !servesAs(axes, rank, mode)) return undefined;
  const extents = new Array<number>(axes);
  let size = 1;
  for (let axis = 0; axis < axes; axis++) {
    const extent = shape[axis];
    if (typeof extent !== 'number' || (extent | 0) !== extent || extent < 1 || stride[axis] !== size) return undefined;
    extents[axis] = extent | 0;
    size *= extent;
  }
  const length = storageLength.call(data);
  if (size * element.lanes > length) return undefined;
  const made = new Operand(element, data, size, extents, site, mode, view);
  made.rememberedLength = length;
  remember(view, made);
  return made;
}

function readAfresh(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  if (value instanceof Operand) return value;
  const packed = value instanceof NDArray && rank !== 0 && readPacked(value, element, rank, site, mode);
  if (packed) return packed;
  const made = operandAsItLies(value, element, rank, site, mode);
  const { shape, stride } = made;
  if (made.isCopy || !shape?.length || stride === undefined) return made.layOut();
  if (isColumnMajor(shape, stride)) made.stride = undefined;
  else if (stride.some((step, axis) => step === 0 && shape[axis] > 1)) return made.layOut();
  made.rememberedLength = storageLength.call(made.data);
  remember(value as object, made);
  return made.stride === undefined || mode & STRIDED ? made : made.again(site, mode).layOut();
}

function countUse(known: Operand): void {
  const { data, offset, size, element } = known;
  if (++known.uses < USES_BEFORE_LOCATING || size === 0 || storageLength.call(data) !== known.rememberedLength) return;
  const first = locate(data);
  known.bytes = known.span() * element.bytes;
  known.address = first === 0 ? 0 : first + offset * element.bytes;
}

export function readOperand(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  const known = memoOf(value) as Operand | undefined;
  const serves =
    known !== undefined &&
    known.element === element &&
    servesAs((known.shape as number[]).length, rank, mode) &&
    isCurrent(known, value as ViewFields);
  if (!serves) return readAfresh(value, element, rank, site, mode);
  if (known.stride !== undefined && !(mode & STRIDED)) return known.again(site, mode).layOut();
  if (known.uses < USES_BEFORE_LOCATING) countUse(known);
  return known;
}
