/** Random procedures. Every value stands for a small integer, its code, so that results compare exactly. */
import fc from 'fast-check';
import { isWasm } from '../support/helpers.js';

const integer = (kind, Storage) => ({
  fortran: `integer(${kind})`,
  Storage,
  make: (k) => `int(modulo(${k}, 200) - 100, ${kind})`,
  code: (x) => `int(${x})`,
  value: (k) => (kind === 8 ? BigInt : Number)((k % 200) - 100),
  codeOf: Number,
});
const real = (kind, Storage) => ({
  fortran: `real(${kind})`,
  Storage,
  make: (k) => `real(${k}, ${kind})/2`,
  code: (x) => `nint(2*${x})`,
  value: (k) => k / 2,
  codeOf: (x) => 2 * x,
});
const complex = (kind, Storage) => ({
  fortran: `complex(${kind})`,
  Storage,
  dtype: `complex${16 * kind}`,
  make: (k) => `cmplx(${k}, modulo(${k}, 7), ${kind})`,
  code: (x) => `nint(real(${x}) + 1000*aimag(${x}))`,
  value: (k) => ({ re: k, im: k % 7 }),
  codeOf: ({ re, im }) => re + 1000 * im,
});
const logical = (kind) => ({
  fortran: `logical(${kind})`,
  Storage: Uint8Array,
  dtype: 'bool',
  make: (k) => `modulo(${k}, 3) == 0`,
  code: (x) => `merge(1, 0, ${x})`,
  value: (k) => k % 3 === 0,
  codeOf: (x) => ({ true: 1, false: 0 })[x],
});
const character = (length) => ({
  fortran: `character(len=${length})`,
  isText: true,
  isAssumed: length === '*',
  make: (k) => `repeat(achar(97 + modulo(${k}, 26)), 1 + modulo(${k}, 3))`,
  code: (x) => `(iachar(${x}(1:1)) + 1000*len_trim(${x}))`,
  value: (k) => String.fromCharCode(97 + (k % 26)).repeat(1 + (k % 3)),
  codeOf: (x) => x.charCodeAt(0) + 1000 * x.length,
});

export const TYPES = [
  ...[integer(1, Int8Array), integer(2, Int16Array), integer(4, Int32Array), integer(8, BigInt64Array)],
  ...[real(4, Float32Array), real(8, Float64Array), real(8, Float64Array), real(isWasm ? 8 : 16, Float64Array)],
  ...[complex(4, Float32Array), complex(8, Float64Array), logical(1), logical(4), character(3), character('*')],
];

const FORMS = [
  'constant',
  'sized',
  'computed',
  'assumed-size',
  'assumed-shape',
  'contiguous',
  'allocatable',
  'pointer',
];
export const LAYOUTS = ['nested', 'typed', 'columns', 'rows', 'reversed', 'gaps'];

/** Steers a random draw to the nearest argument that Fortran allows. */
function legal({ type: index, ...drawn }) {
  const made = { ...drawn, type: TYPES[index], rank: drawn.shape.length };
  if (made.rank === 0 && made.form !== 'allocatable') made.form = 'scalar';
  made.isDeferred = made.form === 'allocatable' || made.form === 'pointer';
  if (made.isDeferred && made.intent === '') made.intent = 'inout';
  // The empty strings of an output would have no length to take.
  if (made.type.isAssumed && (made.isDeferred || made.intent !== 'in')) made.type = TYPES.at(-2);
  made.byValue &&= made.form === 'scalar' && !made.type.isAssumed && !(made.optional && made.type.isText);
  if (made.byValue) made.intent = 'in';
  made.present = made.present || !made.optional;
  made.filled = made.filled || !made.isDeferred;
  if (made.isDeferred) made.lower = made.lower.map(() => 1);
  // Nested arrays with no rows cannot show their later extents.
  if (made.rank > 1) made.shape = made.shape.map((extent, axis) => (axis < made.rank - 1 ? extent || 1 : extent));
  return made;
}

export const often = fc.nat(3).map(Boolean);
export const seldom = often.map((yes) => !yes);
const argument = fc
  .record({
    type: fc.nat(TYPES.length - 1),
    shape: fc.array(fc.constantFrom(0, 1, 2, 2, 3, 3, 9), { maxLength: 3 }),
    lower: fc.array(fc.constantFrom(1, 1, 0, -2, 5), { minLength: 3, maxLength: 3 }),
    form: fc.constantFrom(...FORMS),
    intent: fc.constantFrom('in', 'in', 'inout', 'out', ''),
    byValue: seldom,
    optional: seldom,
    present: often,
    filled: often,
    layout: fc.constantFrom(...LAYOUTS),
    start: fc.nat(500),
  })
  .map(legal);

const result = fc
  .tuple(argument, fc.constantFrom('constant', 'allocatable'))
  .map(([drawn, form]) => ({ ...drawn, type: TYPES.indexOf(drawn.type), form }))
  .map((drawn) => legal({ ...drawn, intent: 'out', optional: false, byValue: false, filled: true }));

/** gfortran before 13 cannot pass an optional value after a string, even in the driver. */
const withoutCompilerBug = (args) =>
  args.map((arg, i) =>
    arg.optional && args.slice(0, i).some(({ type }) => type.isText) ? { ...arg, byValue: false } : arg,
  );

export const procedure = fc.noBias(
  fc.record({
    args: fc.array(argument, { minLength: 1, maxLength: 4 }).map(withoutCompilerBug),
    result: fc.option(result, { nil: undefined, freq: 2 }),
    fixedForm: seldom,
    external: seldom,
    isAsync: seldom,
    passesOutputs: seldom,
  }),
);

export const sizeOf = ({ shape }) => shape.reduce((product, extent) => product * extent, 1);

/** The integers that go with an array. Fortran halves them to get a computed extent. */
export const sizesOf = ({ form, shape }) =>
  form === 'sized' ? shape : form === 'computed' ? shape.map((extent) => 2 * extent + 1) : [];

/** Whether Fortran sets it, so that the caller sees a new value. */
export const isWritten = ({ intent, present, rank }) => present && (intent === '' ? rank > 0 : intent !== 'in');
