/** Prints a random procedure, and the part of a Fortran driver that calls it. */
import { isWritten, sizesOf } from './procedure-model.js';

const axes = ({ shape }) => shape.map((_, axis) => axis);
export const list = (parts) => (parts.length > 0 ? `(${parts.join(', ')})` : '');
const bounds = (arg) => list(axes(arg).map((axis) => `${arg.lower[axis]}:${arg.lower[axis] + arg.shape[axis] - 1}`));
const colons = (arg) => list(axes(arg).map(() => ':'));
const sizeNames = (arg, i) => sizesOf(arg).map((_, axis) => `n${i}_${axis}`);

/** A private function of each module, for computed extents. */
export const HALVED = ['pure integer function halved(n)', 'integer, intent(in) :: n', 'halved = n/2', 'end function'];

function dimensions(arg, i, external) {
  const { form, lower, rank } = arg;
  if (arg.isDeferred) return colons(arg);
  const extents = sizeNames(arg, i).map((n) => (form === 'sized' ? n : external ? `ishft(${n}, -1)` : `halved(${n})`));
  if (extents.length > 0) return list(extents.map((n, axis) => `${lower[axis]}:${n} + (${lower[axis] - 1})`));
  if (form === 'assumed-size') return bounds(arg).replace(/:-?\d+\)$/, ':*)');
  return form === 'constant' || rank === 0 ? bounds(arg) : list(axes(arg).map((axis) => `${lower[axis]}:`));
}

function attributes(arg) {
  const own = arg.isDeferred || arg.form === 'contiguous' ? [arg.form] : [];
  const passing = [arg.intent && `intent(${arg.intent})`, arg.byValue && 'value', arg.optional && 'optional'];
  return [arg.type.fortran, ...own, ...passing].filter(Boolean).join(', ');
}

/** Runs `statement` for each element, in column-major order, with `k` counting them from 0. */
function each(arg, name, statement) {
  const isAssumed = (axis) => arg.form === 'assumed-size' && axis === arg.rank - 1;
  const last = (axis) => (isAssumed(axis) ? arg.lower[axis] + arg.shape[axis] - 1 : `ubound(${name}, ${axis + 1})`);
  const first = (axis) => (isAssumed(axis) ? arg.lower[axis] : `lbound(${name}, ${axis + 1})`);
  const loops = axes(arg).map((axis) => `do i${axis} = ${first(axis)}, ${last(axis)}`);
  const element = name + list(axes(arg).map((axis) => `i${axis}`));
  return ['k = 0', ...loops.reverse(), statement(element), 'k = k + 1', ...loops.map(() => 'end do')];
}

const when = (test, lines) => (test ? [`if (${test}) then`, ...lines, 'end if'] : lines);
const hasValue = ({ form, isDeferred }, name) =>
  isDeferred && `${form === 'pointer' ? 'associated' : 'allocated'}(${name})`;
export const mix = (code) => `h = modulo(31*h + ${code}, 10007)`;

function reading(arg, name) {
  const indices = axes(arg).map((axis) => ` + ${2 * axis + 3}*i${axis}`);
  const elements = each(arg, name, (element) => mix(arg.type.code(element) + indices.join('')));
  return when(arg.optional && `present(${name})`, [
    mix('1'),
    ...(arg.intent === 'out' ? [] : when(hasValue(arg, name), [mix('2'), ...elements])),
  ]);
}

function writing(arg, name) {
  const isMade = arg.isDeferred && arg.intent === 'out';
  const set = each(arg, name, (element) => `${element} = ${arg.type.make(`modulo(h + 7*k + ${arg.start}, 1000)`)}`);
  const clear = arg.form === 'pointer' && isMade ? [`nullify (${name})`] : [];
  const make = isMade && arg.filled ? [`allocate (${name}${bounds(arg)})`] : [];
  return when(arg.optional && `present(${name})`, [...clear, ...make, ...when(hasValue(arg, name), set)]);
}

/** The procedure digests all its inputs into `h`, and then sets all its outputs from that. */
export function definition({ args, result, external }, name) {
  const dummies = [...args.flatMap((arg, i) => [`a${i}`, ...sizeNames(arg, i)]), 'h'];
  return [
    result ? `function ${name}${list(dummies)} result(r)` : `subroutine ${name}${list(dummies)}`,
    ...args.flatMap(sizeNames).map((size) => `integer, intent(in) :: ${size}`),
    ...args.map((arg, i) => `${attributes(arg)} :: a${i}${dimensions(arg, i, external)}`),
    ...(result ? [`${attributes({ ...result, intent: '' })} :: r${dimensions(result)}`] : []),
    'integer, intent(out) :: h',
  ];
}

export function body({ args, result }) {
  return [
    'integer :: i0, i1, i2, k',
    'h = 1',
    ...args.flatMap((arg, i) => reading(arg, `a${i}`)),
    ...args.flatMap((arg, i) => (isWritten({ ...arg, present: true }) ? writing(arg, `a${i}`) : [])),
    ...(result ? writing(result, 'r') : []),
  ];
}

export const ending = ({ result }) => (result ? 'end function' : 'end subroutine');

export function inFixedForm(lines) {
  return lines.flatMap((line) => line.match(/.{1,66}/g).map((part, i) => `     ${i > 0 ? '&' : ' '}${part}`));
}

/** A subroutine that calls the procedure, and prints each output as a line of codes. */
export function driver(model, name) {
  const { args, result } = model;
  const actuals = args.map((arg) => ({ ...arg, form: arg.form === 'pointer' ? 'pointer' : 'allocatable' }));
  const given = (arg) => arg.filled && !(arg.isDeferred && arg.intent === 'out');
  const setting = (arg, i) => [
    ...(arg.byValue ? [] : [`allocate (a${i}${bounds(arg)})`]),
    ...each(arg, `a${i}`, (element) => `${element} = ${arg.type.make(`(${arg.start} + 11*k)`)}`),
  ];
  const passed = args.flatMap((arg, i) => [
    ...(arg.present ? [`a${i}=a${i}`] : []),
    ...sizeNames(arg, i).map((size, axis) => `${size}=${sizesOf(arg)[axis]}`),
  ]);
  const call = `${name}${list([...passed, 'h=h'])}`;
  const printing = (arg, variable) => [
    `write (*, '(a)', advance='no') '${name} ${variable}'`,
    ...when(hasValue({ ...arg, isDeferred: true }, variable), [
      `write (*, '(a)', advance='no') ' ['`,
      ...each(arg, variable, (element) => `write (*, '(1x, i0)', advance='no') ${arg.type.code(element)}`),
    ]),
    "write (*, '(a)') ''",
  ];
  // gfortran cannot pass an allocatable string by value.
  const declare = (arg, variable) =>
    `${arg.type.fortran.replace('*', '3')}, ${arg.byValue ? 'save' : arg.form} :: ${variable}${colons(arg)}`;
  const held = result && { ...result, form: 'allocatable' };
  return [
    `subroutine drive_${name}()`,
    ...(model.external ? ['interface', ...definition(model, name), ending(model), 'end interface'] : []),
    ...actuals.map((arg, i) => declare(arg, `a${i}`)),
    ...(held ? [declare(held, 'r')] : []),
    'integer :: i0, i1, i2, k, h',
    ...actuals.flatMap((arg, i) => (given(arg) ? setting(arg, i) : arg.form === 'pointer' ? `nullify (a${i})` : [])),
    held ? `r = ${call}` : `call ${call}`,
    `print '(a, i0)', '${name} h ', h`,
    ...actuals.flatMap((arg, i) => (isWritten(arg) ? printing(arg, `a${i}`) : [])),
    ...(held ? printing(held, 'r') : []),
    'end subroutine',
  ];
}
