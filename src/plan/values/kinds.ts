import type { Parameter } from '../parameters.js';
import { refuse } from '../refusal.js';
import { array } from './array.js';
import { object } from './object.js';
import { objectArray } from './object-array.js';
import { scalar } from './scalar.js';
import { unlimited } from './unlimited.js';
import type { ValueKind } from './value.js';

/** Every kind of value but procedures, which are made of these. */
const DATA_KINDS = [scalar, array, object, objectArray, unlimited];

export function dataKindOf(parameter: Parameter): ValueKind {
  const { variable, name } = parameter;
  const reason =
    variable.type.base === 'assumed'
      ? 'is of assumed type, type(*)'
      : variable.type.base === 'procedure'
        ? 'is a procedure'
        : 'is of an unknown type';
  return DATA_KINDS.find((kind) => kind.claims(parameter)) ?? refuse(`${name} ${reason}`, variable.location);
}
