/** A view remembers its operand from call to call, and is only checked to be unchanged. */
import { MAX_RANK } from '../../../src/frame.js';
import { columnMajor, isColumnMajor, listFor } from '../arrays/layout.js';
import { locate, USES_BEFORE_LOCATING } from '../arrays/locations.js';
import { memoOf, NDArray, ownMemoOf, remember } from '../arrays/ndarray.js';
import { type Element, storageLength, storageName, type TypedArray } from '../values/elements.js';
import { operandAsItLies } from './conversion.js';
import { ANY_RANK, STORAGE, STRIDED } from './modes.js';
import { Operand } from './operand.js';

interface ViewFields {
  data: TypedArray;
  shape: ArrayLike<number>;
  stride?: ArrayLike<number>;
  strides?: ArrayLike<number>;
  offset?: number;
  dtype?: string;
}

/** What a view's fields were when its operand was made. The first two axes have fields, which are quicker than a loop. */
class Memo {
  readonly data: TypedArray;
  readonly offset: number;
  readonly rank: number;
  readonly rows: number;
  readonly rowStep: number;
  readonly columns: number;
  readonly columnStep: number;
  uses = 0;

  constructor(
    readonly operand: Operand,
    readonly shape: number[],
    readonly stride: number[],
  ) {
    this.data = operand.data;
    this.offset = operand.offset;
    this.rank = shape.length;
    this.rows = shape[0];
    this.rowStep = stride[0];
    this.columns = shape.length > 1 ? shape[1] : 0;
    this.columnStep = shape.length > 1 ? stride[1] : 0;
  }
}

function haveAxesFrom(first: number, memo: Memo, shape: ArrayLike<number>, stride: ArrayLike<number>): boolean {
  for (let axis = first; axis < memo.rank; axis++)
    if (shape[axis] !== memo.shape[axis] || stride[axis] !== memo.stride[axis]) return false;
  return true;
}

function isCurrent(memo: Memo, view: ViewFields): boolean {
  const { data, shape, offset = 0 } = view;
  const stride = view.strides ?? view.stride;
  const { rank } = memo;
  if (data !== memo.data || offset !== memo.offset || shape?.length !== rank || stride?.length !== rank) return false;
  return haveAxesFrom(0, memo, shape, stride);
}

/** The operand of a packed `NDArray` that is passed often and has not changed. It sees no other class of view. */
export function knownOperand(value: unknown, element: Element, rank: number): Operand | undefined {
  const memo = value instanceof NDArray ? (ownMemoOf(value) as Memo | undefined) : undefined;
  if (memo === undefined) return undefined;
  const { data, offset, shape, stride, strides } = value as Required<ViewFields>;
  const { operand } = memo;
  const isSame =
    memo.rank === rank &&
    data === memo.data &&
    offset === memo.offset &&
    strides === undefined &&
    shape.length === rank &&
    stride.length === rank &&
    shape[0] === memo.rows &&
    stride[0] === memo.rowStep &&
    (rank < 2 || (shape[1] === memo.columns && stride[1] === memo.columnStep)) &&
    (rank < 3 || haveAxesFrom(2, memo, shape, stride));
  return isSame && operand.element === element && operand.stride === undefined && operand.location?.isAttached
    ? operand
    : undefined;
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
  const extents = listFor(axes);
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
  remember(view, new Memo(made, extents, columnMajor(extents)));
  return made;
}

/** A remembered operand must not change, so it is a second one that is packed. */
function laidOutFor(operand: Operand, site: string, mode: number): Operand {
  return operand.stride === undefined || mode & STRIDED ? operand : operand.again(site, mode).layOut();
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
  remember(value as object, new Memo(made, shape, stride));
  return laidOutFor(made, site, mode);
}

/** Whether the data of an operand that has no location is as long as it was. */
function countUse(memo: Memo): boolean {
  const { operand } = memo;
  const { data, offset, size, element } = operand;
  if (storageLength.call(data) !== operand.rememberedLength) return false;
  if (memo.uses < USES_BEFORE_LOCATING && ++memo.uses === USES_BEFORE_LOCATING && size > 0)
    operand.locate(locate(data), offset * element.bytes, operand.span() * element.bytes);
  return true;
}

export function readOperand(value: unknown, element: Element, rank: number, site: string, mode: number): Operand {
  const memo = memoOf(value) as Memo | undefined;
  if (memo !== undefined && servesAs(memo.rank, rank, mode) && isCurrent(memo, value as ViewFields)) {
    const { operand } = memo;
    const { location } = operand;
    if (operand.element === element && (location === undefined ? countUse(memo) : location.isAttached))
      return laidOutFor(operand, site, mode);
  }
  return readAfresh(value, element, rank, site, mode);
}
