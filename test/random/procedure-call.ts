/** Calls a random procedure from JavaScript as the manual says to, and gives the lines that its driver prints. */
import { isWritten, sizeOf, sizesOf } from './procedure-model.js';

function stridesOf(shape, order, step) {
  const stride = [];
  for (const axis of order) {
    stride[axis] = step;
    step *= Math.max(shape[axis], 1);
  }
  return { stride, length: step };
}

/** The indices of each element, in column-major order. */
function indicesOf(shape) {
  const { stride } = stridesOf(shape, shape.keys(), 1);
  return Array.from({ length: sizeOf({ shape }) }, (_, k) => shape.map((n, axis) => Math.floor(k / stride[axis]) % n));
}

function nested(shape, at, indices = []) {
  if (indices.length === shape.length) return at(indices);
  return Array.from({ length: shape[indices.length] }, (_, i) => nested(shape, at, [...indices, i]));
}

export function inLayout(arg, NDArray) {
  const { shape, type, layout, rank, start } = arg;
  const packed = stridesOf(shape, shape.keys(), 1).stride;
  const at = (indices) => type.value(start + 11 * indices.reduce((k, i, axis) => k + i * packed[axis], 0));
  if (rank === 0 || layout === 'nested' || type.isText) return nested(shape, at);
  const order = layout === 'rows' ? [...shape.keys()].reverse() : shape.keys();
  const { stride, length } = stridesOf(shape, order, layout === 'gaps' ? 3 : 1);
  const data = new type.Storage(length * (type.dtype?.startsWith('complex') ? 2 : 1));
  const made =
    layout === 'reversed'
      ? new NDArray(
          data,
          shape,
          stride.map((step) => -step),
          length - 1,
          type.dtype,
        )
      : new NDArray(data, shape, stride, 0, type.dtype);
  for (const indices of indicesOf(shape)) made.set(...indices, at(indices));
  const mayBeFlat = rank === 1 || ['constant', 'computed', 'assumed-size'].includes(arg.form);
  return layout === 'typed' && mayBeFlat && !type.dtype ? data.subarray(0, sizeOf(arg)) : made;
}

export function codesOf({ shape, type }, value) {
  if (value === null) return '';
  if (value.shape && value.shape.join() !== shape.join()) return ` shape ${value.shape}`;
  const read = (indices) => value.get?.(...indices) ?? indices.reduce((row, i) => row[i], value);
  const values = ArrayBuffer.isView(value) ? [...value] : indicesOf(shape).map(read);
  return [' [', ...values.map(type.codeOf)].join(' ');
}

export async function call(m, { args, result, isAsync, passesOutputs }, name) {
  const [positional, options, given] = [[], {}, []];
  args.forEach((arg, i) => {
    const isKnown = ['scalar', 'constant', 'sized'].includes(arg.form);
    const isComputed = arg.form === 'computed' && !arg.optional && !passesOutputs;
    const isMade = arg.intent === 'out' && (arg.isDeferred || isKnown || isComputed);
    given[i] = isMade ? undefined : arg.filled ? inLayout(arg, m.NDArray) : null;
    if (arg.optional && arg.present) options[`a${i}`] = isMade || given[i];
    else if (!arg.optional && !isMade) positional.push(given[i]);
    // Only an array that has to be given fixes its sizes.
    if (arg.form === 'computed' || isMade || arg.optional) positional.push(...sizesOf(arg));
  });
  const returned = await m[isAsync ? `${name}Async` : name](...positional, options);
  const outputs = typeof returned === 'number' ? { h: returned } : returned;
  const isReturned = (arg, i) => given[i] === undefined || arg.rank === 0 || arg.isDeferred;
  return [
    `${name} h ${outputs.h}`,
    ...args.flatMap((arg, i) =>
      isWritten(arg) ? `${name} a${i}${codesOf(arg, isReturned(arg, i) ? outputs[`a${i}`] : given[i])}` : [],
    ),
    ...(result ? [`${name} r${codesOf(result, outputs.result)}`] : []),
  ];
}
