import type { Parameter } from '../parameters.js';
import { refuse } from '../refusal.js';
import { array } from './array.js';
import { object } from './object.js';
import { objectArray } from './object-array.js';
import { procedure } from './procedure.js';
import { scalar } from './scalar.js';
import { unlimited } from './unlimited.js';
import type { ValueKind } from './value.js';

export function kindOf(parameter: Parameter): ValueKind {
  const { variable, name } = parameter;
  const reason = variable.type.base === 'assumed' ? 'is of assumed type, type(*)' : 'is of an unknown type';
  // The list is made here, since a procedure is itself made of the other kinds.
  const kinds = [scalar, array, object, objectArray, unlimited, procedure];
  return kinds.find((kind) => kind.claims(parameter)) ?? refuse(`${name} ${reason}`, variable.location);
}
