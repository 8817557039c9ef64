/** An array or a string that is read from a variable or a component: a live view where it can be. */
import { type Call, guarded, isThere } from '../call.js';
import { type IntrinsicType, intrinsicOf, returnedType } from '../intrinsics.js';
import type { Parameter } from '../parameters.js';
import type { Origin } from '../preparation.js';
import { elementAt } from './array-preparation.js';
import { wholeness } from './shapes.js';
import { orNull } from './value.js';

/** Reals of more than eight bytes would be a typed array that ignores writes, so a variable of them is a plain array. */
export function variableType(parameter: Parameter, origin: Origin): { type: string; isView: boolean; isList: boolean } {
  const type = parameter.variable.type as IntrinsicType;
  const { direct } = intrinsicOf(type);
  const isList = parameter.rank === 1 && type.base === 'real' && !direct && !origin.readOnly;
  const shown = isList ? 'number[]' : returnedType(type, parameter.rank);
  const isView = direct && parameter.rank > 0 && !origin.readOnly;
  const strided =
    isView &&
    parameter.rank === 1 &&
    type.base !== 'complex' &&
    parameter.variable.attributes.has('pointer') &&
    !parameter.variable.attributes.has('contiguous');
  const union = strided ? `${shown} | $.NDArray<'${intrinsicOf(type).dtype}', 1>` : shown;
  return { type: orNull(parameter, shown.endsWith('[]') ? `readonly ${union}` : union), isView, isList };
}

export function receiveVariable(
  call: Call,
  parameter: Parameter,
  output: string,
  origin: Origin,
): (expression: string) => string[] {
  const {
    variable: { attributes },
    rank,
  } = parameter;
  const slot = call.takeArray(rank);
  const record = call.record('value', slot);
  const { type, isView, isList } = variableType(parameter, origin);
  const element = elementAt(parameter.variable.type as IntrinsicType, slot);
  const isPointer = attributes.has('pointer');
  // The routine's own number is in the frame still.
  const movable = attributes.has('save') && attributes.has('allocatable') ? ', $frame[0]' : '';
  const copy = isList ? `$.listOf(${slot}, ${element}) as ${type}` : `$.given<${type}>(${slot}, ${element})`;
  call.read.push(
    `const ${output} = ${isView ? `$.view<${type}>(${slot}, ${element}, ${origin.parent ?? 'undefined'}, ${isPointer}${movable})` : `$.frozen(${copy})`};`,
  );
  return (expression) => {
    const report = [`call fbind_${isView ? 'show' : 'give'}(${expression}, ${record}, ${wholeness(parameter)})`];
    return guarded(isThere(parameter.variable, expression), report, [`call fbind_give_null(${record})`]);
  };
}
