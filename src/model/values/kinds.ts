import type { Parameter } from '../data/call.js';
import { refuse } from '../refusal.js';
import { checkKind, isIntrinsic } from './api-types.js';
import { array } from './array.js';
import { functionAddress } from './function-address.js';
import type { ValueKind } from './kind.js';
import { object } from './object.js';
import { objectArray } from './object-array.js';
import { procedure } from './procedure.js';
import { scalar } from './scalar.js';
import { text } from './text.js';
import { unlimited } from './unlimited.js';

export function kindOf(parameter: Parameter): ValueKind {
  const { variable, name } = parameter;
  if (isIntrinsic(variable.type)) checkKind(variable.type);
  const reason = variable.type.base === 'assumed' ? 'is of assumed type, type(*)' : 'is of an unknown type';
  // The list is made here, since a procedure is itself made of the other kinds.
  const kinds = [procedure, functionAddress, scalar, text, array, object, objectArray, unlimited];
  return kinds.find((kind) => kind.claims(parameter)) ?? refuse(`${name} ${reason}`, variable.location);
}
