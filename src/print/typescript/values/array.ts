/** Arrays of intrinsic values and rare scalars, on their way into the frame and out of it. */
import type { Parameter, Slot } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import type { IntrinsicType } from '../../../model/data/types.js';
import { indent } from '../../lines.js';
import type { Body, Locals } from '../body.js';
import { choosing } from '../syntax.js';
import { elementOf, extentsKept, isNew, isVectorOfNumbers, shapeLocal, typeOf } from './array-preparation.js';

/** The commonest array has code of its own, which is short enough for V8 to inline several times over. */
function holdsDoubles(parameter: Parameter): boolean {
  const type = typeOf(parameter);
  return parameter.rank !== 0 && type.base === 'real' && type.kind === 8;
}

/** The element of the values that Fortran has described in a record. */
export function elementAt(locals: Locals, type: IntrinsicType, slot: Slot): string {
  return type.base === 'character'
    ? locals.script.run('textAt', locals.slot(slot), type.kind, type.length === 'deferred')
    : locals.script.element(type);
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

export const steps: Handlers<Named<'pass-array' | 'pass-allocatable'>, Body, string[]> = {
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
