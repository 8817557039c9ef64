/** The checks on an array's extents, which arrays of intrinsic values and of objects share. */

import { extentOf } from '../expressions.js';
import type { Parameter } from '../parameters.js';
import { leaveToCaller } from '../parameters.js';
import type { Computed, Preparation } from '../preparation.js';
import { Refusal, refuse } from '../refusal.js';
import { fitted } from '../steps.js';

/** The name of the step that finds the one shape of an elemental call's arrays, and of its local. */
export const COMMON_SHAPE = 'shape$$';

export function hasBounds({ variable, elemental }: Parameter): boolean {
  return !elemental && variable.dimensions.some(({ kind }) => kind === 'explicit' || kind === 'assumed-size');
}

/**
 * The extents of an array, where all that are not assumed can be worked out. Where they cannot, an output is left for
 * the caller to supply, and an array that goes unchecked is reported.
 */
export function knownExtents(parameter: Parameter, preparation: Preparation): (Computed | undefined)[] | undefined {
  const { variable, name, isResult, input, allocated } = parameter;
  if (!hasBounds(parameter)) return undefined;
  try {
    return preparation.extents(parameter);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (isResult) return undefined;
    if (input === 'none' && variable.rules.hide)
      refuse(`the size of ${name} cannot be worked out: ${error.message}`, variable.location);
    if (allocated) leaveToCaller(parameter);
    parameter.notes.push('Its size is not checked.');
    const message = `${preparation.procedure.name}: the size of ${name} cannot be checked, since ${error.message}`;
    const hint = allocated ? `${name} is therefore not returned: pass an array for it, to be filled` : undefined;
    preparation.context.report({ severity: 'warning', message, location: variable.location, hint });
    return undefined;
  }
}

/** `X(1)` in fixed form is how an assumed size was written before there was `*`. */
function isOldAssumedSize({ variable, allocated }: Parameter): boolean {
  const last = variable.dimensions.at(-1);
  const isOne = last?.kind === 'explicit' && !last.lower && last.upper.kind === 'integer' && last.upper.value === 1n;
  return isOne && !allocated && variable.intentOrigin !== 'declared' && variable.node === 'Argument';
}

/** Adds the step that checks what the caller gave against the declared extents. */
export function addFit(
  parameter: Parameter,
  preparation: Preparation,
  known: (Computed | undefined)[],
  mayBeMissing: boolean,
): void {
  const { variable, local, rank } = parameter;
  const extents = preparation.expected(
    parameter,
    isOldAssumedSize(parameter) ? [...known.slice(0, -1), undefined] : known,
  );
  const target = `${local}${mayBeMissing ? '?.' : '.'}`;
  // A signature may hand Fortran the array's own extents, which narrowing would make wrong.
  const narrows = !preparation.parameters.some((each) => each.variable.rules.default?.names.includes(variable.name));
  const mayExceed = variable.dimensions.map((dimension, axis) =>
    dimension.kind === 'explicit' && (narrows || axis === rank - 1)
      ? preparation.comesFromCaller(extentOf(dimension))
      : 'false',
  );
  const lines: string[] = [];
  const needs = extents.flatMap((extent) => extent?.needs ?? []);
  if (rank > 1)
    lines.push(
      `${target}fit([${extents.map((extent) => extent?.text ?? 'undefined').join(', ')}], [${mayExceed.join(', ')}]);`,
    );
  else if (extents[0]) lines.push(`${target}fitLength(${extents[0].text}, ${mayExceed[0]});`);
  const last = variable.dimensions.at(-1);
  const least = last?.kind === 'assumed-size' && last.documented ? documented(preparation, last.documented) : undefined;
  if (least) lines.push(`${target}atLeast(${least.text});`);
  else if (!extents.at(-1)) parameter.notes.push('Its size is assumed, and cannot be checked.');
  const others = [...needs, ...(least?.needs ?? [])].filter((need) => need !== fitted(variable.name));
  preparation.steps.push({ stage: 'fit', provides: fitted(variable.name), needs: [variable.name, ...others], lines });
}

function documented(preparation: Preparation, extent: Parameters<Preparation['compute']>[0]): Computed | undefined {
  try {
    return preparation.compute(extent, 'integer');
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** The shape of a pointer in the shim, from the array's record. */
export function shapeIn(record: string, rank: number): string {
  if (rank < 0) return `[fbind_count(${record})]`;
  return `[${extentsIn(record, rank)}]`;
}

export function extentsIn(record: string, rank: number): string {
  return Array.from({ length: rank }, (_, axis) => `fbind_extent(${record}, ${axis + 1}_c_int)`).join(', ');
}

/** Tells the runtime whether it has to go by the strides in the compiler's descriptor. */
export function wholeness({ variable: { attributes, dimensions }, isResult }: Parameter): string {
  const isAssumed = !isResult && !attributes.has('allocatable') && dimensions[0]?.kind.match(/^assumed-(shape|rank)/);
  return attributes.has('pointer') || isAssumed ? 'fbind_strided' : 'fbind_whole';
}
