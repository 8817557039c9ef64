/** Arrays of intrinsic values, and rare scalars. */
import type { Parameter, Slot } from '../../../model/data/call.js';
import { type Formula, partsOf } from '../../../model/data/formula.js';
import type { Extents, Handlers, Named } from '../../../model/data/steps.js';
import type { IntrinsicType } from '../../../model/data/types.js';
import { isDirect } from '../../../model/values/api-types.js';
import { indent } from '../../lines.js';
import type { Adapter } from '../adapter.js';
import type { Body, Locals } from '../body.js';
import { printFormula, printOperand } from '../formulas.js';
import { block, choosing, list, quoted } from '../syntax.js';

const typeOf = ({ variable }: Parameter): IntrinsicType => variable.type as IntrinsicType;

/** Whether a vector of the type is a typed array, with an entry for each element. */
const holdsNumbers = (type: IntrinsicType): boolean => isDirect(type) && type.base !== 'complex';

const isVectorOfNumbers = (parameter: Parameter): boolean => parameter.rank === 1 && holdsNumbers(typeOf(parameter));

/** The commonest array has code of its own, which is short enough for V8 to inline several times over. */
function holdsDoubles(parameter: Parameter): boolean {
  const type = typeOf(parameter);
  return parameter.rank !== 0 && type.base === 'real' && type.kind === 8;
}

const isArranged = (body: Body, parameter: Parameter): boolean =>
  (['detach-array', 'align-array', 'order-by-rows'] as const).some((op) => body.stepOf(parameter, op));

/** The extents of a new matrix that is only its elements, and whose shape the wrapper keeps. */
function extentsKept(body: Body, parameter: Parameter): Formula[] | undefined {
  const { rank, optional, allocated, input } = parameter;
  const made = body.stepOf(parameter, 'read-array')?.made;
  const isPlain = typeOf(parameter).base !== 'character' && !made?.initial && !isArranged(body, parameter);
  const isOwn = (allocated || input === 'none') && rank > 1 && !optional;
  return isOwn && isPlain && Array.isArray(made?.shape) ? made.shape : undefined;
}

/** The local with the shape of a matrix that is always there, and is new or fitted. It is unset for a flat one. */
export function shapeLocal(body: Body, parameter: Parameter): string | undefined {
  const { rank, optional, nullable } = parameter;
  const isFitted = rank > 1 && !optional && !nullable && body.stepOf(parameter, 'fit-array') !== undefined;
  return isFitted || extentsKept(body, parameter) ? body.local(parameter, 'Shape') : undefined;
}

export function elementOf(body: Body, parameter: Parameter): string {
  const type = typeOf(parameter);
  return type.base === 'character' ? body.local(parameter, 'Element') : body.script.element(type);
}

/** The element of the values that Fortran has described in a record. */
function elementAt(locals: Locals, type: IntrinsicType, slot: Slot): string {
  return type.base === 'character'
    ? locals.script.run('textAt', locals.slot(slot), type.kind, type.length === 'deferred')
    : locals.script.element(type);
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

/** The wrapper makes these choices itself, so that V8 leaves out the ways that it never takes. */
function putArray(
  body: Body,
  parameter: Parameter,
  slot: Slot,
  inlines: boolean | 'if-new',
  described: boolean,
): string[] {
  const [{ script }, size, element] = [body, body.local(parameter, 'Size'), elementOf(body, parameter)];
  const [at, array, routine] = [body.slot(slot), body.value(parameter), body.named('routine')];
  const passed = [at, array, size, element];
  const { allocated, optional, nullable, input, rank } = parameter;
  const isThere = !optional && !nullable;
  const startsAsZeros =
    allocated &&
    !optional &&
    typeOf(parameter).base !== 'character' &&
    !body.stepOf(parameter, 'read-array')?.made?.initial;
  const mayInline = inlines === 'if-new' ? isNew(body, parameter) : inlines;
  const isInlined = (): string =>
    `${inlines === 'if-new' ? `${mayInline} && ` : ''}${script.run('isTiny', size, element)}`;
  const isOperand = `!${script.run('isBare', array)}`;
  const putOperand = (put: string): string => script.run(put, at, array, !startsAsZeros && mayInline);

  const cases: [test: string, value: string][] = [];
  if (inlines && startsAsZeros) cases.push([isInlined(), script.run('putZeros', at, size, element)]);
  if (isThere && !isVectorOfNumbers(parameter)) {
    cases.push([`${isOperand} && ${script.run('isLocated', array)}`, putOperand('putLocated')]);
    cases.push([isOperand, putOperand('putUnlocated')]);
  } else cases.push([isOperand, putOperand('putOperand')]);
  if (inlines && !startsAsZeros) {
    const put = holdsDoubles(parameter)
      ? script.run('putDoubles', at, array, size)
      : script.run('putTiny', ...passed, routine);
    cases.push([isInlined(), put]);
  }
  const isAlwaysNew = allocated && input === 'none';
  if (allocated && !isAlwaysNew) cases.push([isNew(body, parameter), script.run('putOnce', ...passed)]);
  const otherwise = isAlwaysNew ? script.run('putOnce', ...passed) : script.run('putBare', ...passed, routine);
  const shape = shapeLocal(body, parameter) ?? (isThere && rank === 2 && described && script.run('shapeOf', array));
  const describing = described && script.run(shape ? 'describeShaped' : 'describeArray', ...passed, shape || undefined);
  return [
    `const ${body.local(parameter, 'Data')} =`,
    ...indent(choosing(cases, otherwise)),
    ...(described ? [`${describing};`] : []),
  ];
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
  | 'order-by-rows'
  | 'pass-array'
  | 'pass-allocatable';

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

  'pass-array': ({ parameter, slot, inlines, described }, body) => putArray(body, parameter, slot, inlines, described),

  'pass-allocatable'({ parameter, slot, hasValue, hasLength }, body) {
    if (hasValue) return putArray(body, parameter, slot, false, true);
    return hasLength ? [`${body.at(slot, body.script.use('ITEM'))} = ${elementOf(body, parameter)}.bytes;`] : [];
  },
};

export const results: Handlers<Named<'take-array' | 'take-copy' | 'take-view'>, Body, string> = {
  'take-array'({ parameter, slot }, body) {
    const [{ script }, array, element] = [body, body.value(parameter), elementOf(body, parameter)];
    if (!parameter.allocated) return script.run('changedArray', array, element);
    const [size, data] = [body.local(parameter, 'Size'), body.local(parameter, 'Data')];
    const at = body.slot(slot);
    const fresh = extentsKept(body, parameter)
      ? script.run('takeShaped', at, array, size, element, data, shapeLocal(body, parameter))
      : holdsDoubles(parameter)
        ? script.run('takeDoubles', at, array, size, data)
        : script.run('takeArray', at, array, size, element, data);
    return parameter.input === 'option' && parameter.rank > 0
      ? `${isNew(body, parameter)} ? ${fresh} : ${body.given(parameter)}`
      : fresh;
  },

  'take-copy'({ parameter, slot, as, isFrozen }, body) {
    const { script } = body;
    if (as === 'text') return script.run('givenText', body.slot(slot));
    const copy = script.run(
      as === 'list' ? 'listOf' : 'given',
      body.slot(slot),
      elementAt(body, typeOf(parameter), slot),
    );
    return isFrozen ? script.run('frozen', copy) : copy;
  },

  'take-view'({ parameter, slot, parent, mayMove }, body) {
    const [element, isPointer] = [body.script.element(typeOf(parameter)), parameter.variable.attributes.has('pointer')];
    return body.script.run(
      'view',
      body.slot(slot),
      body.named('routine'),
      element,
      parent ? body.value(parent) : 'undefined',
      isPointer,
      mayMove,
    );
  },
};

export const callbacks: Handlers<Named<'lend-array' | 'return-array' | 'return-allocatable'>, Adapter> = {
  'lend-array'({ parameter, slot, access }, adapter) {
    const { name, nullable, variable, rank } = parameter;
    const [loan, element] = [adapter.local(parameter, 'Loan'), elementAt(adapter, typeOf(parameter), slot)];
    const borrowed = adapter.script.run(
      'borrow',
      adapter.own,
      adapter.slot(slot),
      element,
      quoted(name),
      quoted(access),
      nullable ? 'null' : undefined,
    );
    adapter.read.push(`const ${loan} = this.loans[${adapter.slot(slot)}]?.again(${adapter.own}.site) ?? ${borrowed};`);
    adapter.lend(
      parameter,
      variable.rules.c && rank > 1 ? adapter.script.run('transposed', `${loan}.value`) : `${loan}.value`,
    );
    adapter.close.push(`${loan}.close();`);
    // Converting one back may run the caller's getters, so those come first.
    const type = typeOf(parameter);
    const isConverted = !isDirect(type) || type.base === 'logical';
    (isConverted && access !== 'read' ? adapter.convertBack : adapter.giveBack).push(`${loan}.giveBack();`);
  },

  'return-array'(step, adapter) {
    const [loan, { value, site }] = [adapter.local(step.parameter, 'Loan'), adapter.sourceOf(step)];
    adapter.check.push(`${step.required ? '' : `if (${value} !== undefined) `}${loan}.assign(${value}, ${site});`);
    if (adapter.callback.filled === step.parameter)
      adapter.check.push(`${loan}.assignIfArray(${adapter.named('returned')});`);
  },

  'return-allocatable'(step, adapter) {
    const { parameter, slot, flag, required } = step;
    const [{ script }, type] = [adapter, typeOf(parameter)];
    const out = adapter.take(step, (value, site) => {
      const fixed =
        type.base === 'character' &&
        typeof type.length === 'object' &&
        type.length.kind === 'integer' &&
        type.length.value;
      const length =
        type.base === 'character'
          ? fixed === false
            ? script.run('lengthOf', value, type.kind)
            : String(fixed)
          : undefined;
      return script.run('allocatableResult', value, script.element(type, length), parameter.rank, site);
    });
    adapter.write.push(
      `${adapter.at(flag)} = ${required ? '1' : `${out} ? 1 : 0`};`,
      `${out}${required ? '' : '?.'}(${adapter.slot(slot)});`,
    );
  },
};
