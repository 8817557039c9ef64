/** The steps that make ready an array of intrinsic values, or a rare scalar. */
import type { Parameter } from '../../../model/data/call.js';
import { type Formula, partsOf } from '../../../model/data/formula.js';
import type { Extents, Handlers, Named } from '../../../model/data/steps.js';
import type { IntrinsicType } from '../../../model/data/types.js';
import { isDirect } from '../../../model/values/api-types.js';
import type { Body } from '../body.js';
import { printFormula, printOperand } from '../formulas.js';
import { block, list, quoted } from '../syntax.js';

export const typeOf = ({ variable }: Parameter): IntrinsicType => variable.type as IntrinsicType;

/** Whether a vector of the type is a typed array, with an entry for each element. */
const holdsNumbers = (type: IntrinsicType): boolean => isDirect(type) && type.base !== 'complex';

export const isVectorOfNumbers = (parameter: Parameter): boolean =>
  parameter.rank === 1 && holdsNumbers(typeOf(parameter));

const isArranged = (body: Body, parameter: Parameter): boolean =>
  (['detach-array', 'align-array', 'order-by-rows'] as const).some((op) => body.stepOf(parameter, op));

/** The extents of a new matrix that is only its elements, and whose shape the wrapper keeps. */
export function extentsKept(body: Body, parameter: Parameter): Formula[] | undefined {
  const { rank, optional, allocated } = parameter;
  const made = body.stepOf(parameter, 'read-array')?.made;
  const isPlain = typeOf(parameter).base !== 'character' && !made?.initial && !isArranged(body, parameter);
  const isOwn = allocated && rank > 1 && !optional;
  return isOwn && isPlain && Array.isArray(made?.shape) ? made.shape : undefined;
}

/** The local with the shape of a matrix that is always there, and is new or fitted. It is unset for a flat one. */
export function shapeLocal(body: Body, parameter: Parameter): string | undefined {
  const { rank, optional, nullable } = parameter;
  const isFitted = rank > 1 && !optional && !nullable && body.stepOf(parameter, 'fit-array') !== undefined;
  return isFitted || extentsKept(body, parameter) ? body.local(parameter, 'Shape') : undefined;
}

/** A parameter's value as another call can take it: a new matrix is joined with its shape. */
export function wholeValueOf(body: Body, parameter: Parameter): string {
  const value = body.value(parameter);
  return extentsKept(body, parameter)
    ? body.script.run('withShape', value, shapeLocal(body, parameter), elementOf(body, parameter), body.site(parameter))
    : value;
}

export function elementOf(body: Body, parameter: Parameter): string {
  const type = typeOf(parameter);
  return type.base === 'character' ? body.local(parameter, 'Element') : body.script.element(type);
}

function modesOf(body: Body, parameter: Parameter): string {
  const modes = body.stepOf(parameter, 'read-array')?.modes ?? [];
  return (modes.length > 0 ? modes : ['read']).map((mode) => body.script.use(mode.toUpperCase())).join(' | ');
}

export function operandOf(body: Body, parameter: Parameter): string {
  return body.script.run(
    'operandOf',
    body.value(parameter),
    elementOf(body, parameter),
    body.site(parameter),
    modesOf(body, parameter),
  );
}

export function printFit(body: Body, { extents, mayExceed }: Extents): string {
  const print = (formula: Formula | undefined): string => (formula ? printFormula(body, formula) : 'undefined');
  return `fit(${list(extents.map(print))}, ${list(mayExceed.map(print))})`;
}

function notNegative(body: Body, extent: Formula): string {
  return extent.is === 'literal'
    ? String(Math.max(Number(extent.value), 0))
    : `Math.max(${printFormula(body, extent)}, 0)`;
}

function newArray(
  body: Body,
  parameter: Parameter,
  { shape, initial }: NonNullable<Named<'read-array'>['made']>,
): string {
  const [{ script }, type] = [body, typeOf(parameter)];
  const [element, site] = [elementOf(body, parameter), body.site(parameter)];
  if (shape === 'common') return script.run('newOfShape', element, body.named('shape'), site);
  if (extentsKept(body, parameter)) {
    const size = shape.map((_, axis) => `${shapeLocal(body, parameter)}[${axis}]`).join(' * ');
    return script.run('newElements', element, size, site);
  }
  const extents = shape.map((extent) => printFormula(body, extent));
  if (extents.length === 1 && type.base !== 'character' && !initial)
    return script.run('newElements', element, extents[0], site);
  const made = script.run('newArray', element, list(extents), site);
  const indices = initial && partsOf(initial).some(({ is }) => is === 'index') ? body.named('indices') : '';
  return initial ? `${made}.fill((${indices}) => (${printFormula(body, initial)}))` : made;
}

function readArray({ parameter, made }: Named<'read-array'>, body: Body): string {
  const { input, allocated, optional, rank } = parameter;
  const fresh = made && newArray(body, parameter, made);
  if (fresh && input === 'none') return fresh;
  const [given, site] = [body.given(parameter), body.site(parameter)];
  if (allocated && rank <= 0) return `${body.script.run('wanted', given, site)} ? ${fresh} : undefined`;
  const [element, modes] = [elementOf(body, parameter), modesOf(body, parameter)];
  const { script } = body;
  const any = script.run('readArray', given, element, rank < 0 ? script.use('ANY_RANK') : rank, site, modes);
  const asItIs = script.cast(script.cast(given, 'unknown'), 'runtime.ArrayArgument');
  script.types.add('ArrayArgument');
  const takesVector = isVectorOfNumbers(parameter) || (rank < 0 && holdsNumbers(typeOf(parameter)));
  const takesNDArray = rank > 0 && isDirect(typeOf(parameter));
  const read = takesVector
    ? `${script.run('isVectorOf', given, element)} ? ${asItIs} : ${any}`
    : takesNDArray
      ? `${script.run('knownOperand', given, element, rank)} ?? ${any}`
      : any;
  if (!fresh) return body.unlessMissing(parameter, read);
  if (extentsKept(body, parameter)) return `${shapeLocal(body, parameter)} ? ${fresh} : ${read}`;
  return `${given} === undefined ${optional ? `|| ${given} === false ? undefined : ${given} === true ` : ''}? ${fresh} : ${read}`;
}

/** A wrapper reads a vector's length itself: V8 then knows its class in all that it inlines there. */
function sizeOf(body: Body, parameter: Parameter): string {
  const array = body.value(parameter);
  return isVectorOfNumbers(parameter) && !parameter.optional && !parameter.nullable
    ? body.script.run('countVector', array, `${array}.length`)
    : body.script.run('countOf', array, elementOf(body, parameter));
}

/** A vector that may stay as long as it is has only its length checked. */
const isOnlyMeasured = ({ parameter, narrows }: Named<'fit-array'>): boolean => parameter.rank === 1 && !narrows;

function fitArray(step: Named<'fit-array'>, body: Body): string[] {
  const { parameter, extents, mayExceed, narrows } = step;
  const [{ script }, array, size] = [body, body.value(parameter), body.local(parameter, 'Size')];
  const [length, mayBeLonger] = [extents[0] as Formula, mayExceed[0] as Formula];
  if (isOnlyMeasured(step)) {
    const check = script.run(
      'checkLength',
      size,
      printFormula(body, length),
      printFormula(body, mayBeLonger),
      body.site(parameter),
    );
    const isAtHand = ['value', 'literal'].includes(length.is);
    return [body.ifThere(parameter, `${isAtHand ? `if (${size} !== ${printOperand(body, length)}) ` : ''}${check};`)];
  }
  const known = extents.filter((extent) => extent !== undefined).map((extent) => printOperand(body, extent));
  const shape = shapeLocal(body, parameter);
  const [spanning, whole] = [
    (parameter.rank > 1 ? known : []).map((extent, axis) =>
      shape ? `${shape}[${axis}] === ${extent}` : script.run('spans', array, axis, extent),
    ),
    known.length === extents.length ? [`${size} === ${known.join(' * ')}`] : [],
  ];
  const flat = narrows ? ['false'] : [...known.map((extent) => `${extent} >= 0`), ...whole];
  const tests = shape
    ? [`${shape} ? ${spanning.join(' && ')} : ${flat.join(' && ')}`]
    : [...(narrows && parameter.rank > 1 ? [script.run('hasShape', array)] : []), ...spanning, ...whole];
  const misfit = `${parameter.optional ? `${array} !== undefined && ` : ''}!(${tests.join(' && ')})`;
  return block(`if (${misfit})`, [
    `${array} = ${operandOf(body, parameter)}.${printFit(body, step)};`,
    `${size} = ${script.run('countOf', array, elementOf(body, parameter))};`,
    ...(shape ? [`${shape} = ${script.run('shapeOf', array)};`] : []),
  ]);
}

function rearrange(body: Body, parameter: Parameter, method: string): string {
  return body.ifThere(parameter, `${body.value(parameter)} = ${operandOf(body, parameter)}.${method};`);
}

/** A test of whether an output is fbind's own array, and not the caller's. */
export const isNew = (body: Body, parameter: Parameter): string =>
  `${body.given(parameter)} === ${parameter.optional ? 'true' : 'undefined'}`;

type Op =
  | 'choose-elements'
  | 'read-array'
  | 'fit-array'
  | 'recall-view'
  | 'check-last-extent'
  | 'detach-array'
  | 'align-array'
  | 'order-by-rows';

export const steps: Handlers<Named<Op>, Body, string[]> = {
  'choose-elements'({ parameter, elements: { type, length, isLetter }, initial }, body) {
    if (type.base !== 'character' || !length) return [];
    const [{ script }, kind] = [body, type.kind === 1 ? undefined : type.kind];
    const source = (): string => {
      const fallback = initial && printOperand(body, initial);
      return parameter.input === 'none'
        ? `${fallback}`
        : `${body.given(parameter)}${fallback ? ` ?? ${fallback}` : ''}`;
    };
    const measured = length === 'longest' ? script.run('lengthOf', source(), kind) : printFormula(body, length);
    return [body.define(parameter, isLetter ? script.run('letter', kind) : script.element(type, measured), 'Element')];
  },

  'read-array'(step, body) {
    const { parameter } = step;
    const fit = body.stepOf(parameter, 'fit-array');
    const isFitted = fit !== undefined && !isOnlyMeasured(fit);
    const arranged = isArranged(body, parameter);
    const [array, size, shape] = [body.value(parameter), body.local(parameter, 'Size'), shapeLocal(body, parameter)];
    const reading = [
      `${isFitted || arranged ? 'let' : 'const'} ${array}${arranged && !parameter.optional ? body.script.internalType('ArrayArgument') : ''} = ${readArray(step, body)};`,
      `${isFitted ? 'let' : 'const'} ${size} = ${sizeOf(body, parameter)};`,
    ];
    if (!shape) return reading;
    const extents = extentsKept(body, parameter)?.map((extent) => notNegative(body, extent));
    if (extents && parameter.input === 'none') return [`const ${shape} = ${list(extents)};`, ...reading];
    const own = body.script.run('shapeOf', array);
    return extents
      ? [`let ${shape} = ${isNew(body, parameter)} ? ${list(extents)} : undefined;`, ...reading, `${shape} ??= ${own};`]
      : [...reading, `let ${shape} = ${own};`];
  },

  'fit-array': fitArray,

  'recall-view'(_, body) {
    const [{ script }, shown] = [body, body.named('shown')];
    return [
      `const ${shown} = ${script.run('fixedView', body.named('routine'))};`,
      `if (${shown} !== undefined) return ${script.cast(shown, 'never')};`,
    ];
  },

  'check-last-extent': ({ parameter, actual, least }, body) => [
    body.ifThere(
      parameter,
      `${body.script.run('checkLastExtent', printFormula(body, actual), printFormula(body, least), body.site(parameter))};`,
    ),
  ],

  'detach-array': ({ parameter, flag, site, byDefault }, body) => [
    `if (${body.given(parameter)} !== undefined && !${body.script.run('flag', body.flag(flag), byDefault, quoted(site))}) ${rearrange(body, parameter, 'detach()')}`,
  ],

  'align-array': ({ parameter, bytes }, body) => [rearrange(body, parameter, `aligned(${bytes})`)],
  'order-by-rows': ({ parameter }, body) => [rearrange(body, parameter, 'byRows()')],
};
