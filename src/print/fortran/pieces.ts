/** The shim of a call, the trampoline of a callback, and the module of a common block. */
import type { Call, Callback } from '../../model/data/call.js';
import type { CommonModule, Model } from '../../model/data/package.js';
import {
  type Handlers,
  handle,
  type Lending,
  type Receiving,
  type Returning,
  type Sending,
} from '../../model/data/steps.js';
import { newProcedure } from '../../tree/new-nodes.js';
import { indent } from '../lines.js';
import { Declarer } from './declarations.js';
import { invocationOf } from './invocation.js';
import { applyLengths } from './parameterised.js';
import { type Library, Piece, useStatements } from './scope.js';
import { Shim } from './shim.js';
import { quoted } from './syntax.js';
import { Trampoline } from './trampoline.js';
import * as array from './values/array.js';
import * as object from './values/object.js';
import * as procedure from './values/procedure.js';
import * as scalar from './values/scalar.js';
import * as unlimited from './values/unlimited.js';

const CALLS: Handlers<Sending | Receiving, Shim> = {
  ...scalar.calls,
  ...array.calls,
  ...object.calls,
  ...unlimited.calls,
  ...procedure.calls,
};

const CALLBACKS: Handlers<Lending | Returning, Trampoline> = {
  ...scalar.callbacks,
  ...array.callbacks,
  ...object.callbacks,
  ...unlimited.callbacks,
  ...procedure.callbacks,
};

/** None where C does all that the call needs. */
export function shimOf(library: Library, call: Call): Piece[] {
  const { callee, each } = call.invoke;
  if (each || callee.kind === 'c' || callee.kind === 'c-expression') return [];
  const shim = new Shim(library, call);
  for (const step of [...call.send, ...call.receive]) if (step.slot.port) handle(CALLS, step, shim);
  for (const step of call.send) if (step.op === 'pass-object') applyLengths(step, shim);
  shim.finish(invocationOf(shim));
  return [shim];
}

function trampolineOf(
  library: Library,
  callback: Callback,
  name: string,
  place: Piece['place'],
  number: string,
): Piece {
  const trampoline = new Trampoline(library, callback, name, place);
  for (const step of [...callback.send, ...callback.receive]) handle(CALLBACKS, step, trampoline);
  trampoline.finish(number);
  return trampoline;
}

/** With the function that gives its address. */
export function callbackOf(library: Library, callback: Callback): Piece {
  const { symbol, locator } = callback;
  const piece = new Piece(library, locator, 'contains', callback.subject);
  const { lines, imports } = trampolineOf(library, callback, symbol, 'contains', 'fbind_entered_callback');
  piece.imports.push(...imports);
  piece.lines = [
    ...lines,
    '',
    `type(c_funptr) function ${locator}() bind(c)`,
    `  ${locator} = c_funloc(${symbol})`,
    'end function',
  ];
  return piece;
}

export function externalOf(library: Library, name: string, callback: Callback, index: number): Piece {
  return trampolineOf(
    library,
    callback,
    name,
    'external',
    `fbind_external_callback(${index}_c_int, ${quoted(name.toLowerCase())}//c_null_char)`,
  );
}

/** gfortran takes two definitions for one type only if they have the same name, so the module has no other. */
export function typeModuleOf(library: Library, { module, definition }: Model['localTypes'][number]): Piece {
  const { declaredName, layout, components, location } = definition;
  const piece = new Piece(library, module, 'specification');
  const declarer = new Declarer(piece, { ...newProcedure(module, location), arguments: components });
  const declarations = components.map((component) => {
    const { initializer, attributes } = component;
    const text = declarer.declare(component, false);
    return initializer ? `${text} ${attributes.has('pointer') ? '=>' : '='} ${declarer.expression(initializer)}` : text;
  });
  piece.lines = [
    `type${layout === 'sequence' ? '' : ', bind(c)'} :: ${declaredName}`,
    ...indent([...(layout === 'sequence' ? ['sequence'] : []), ...declarations]),
    'end type',
  ];
  return piece;
}

export function commonModuleOf(library: Library, common: CommonModule): string[] {
  const { module, block, layout, names, isThreadPrivate } = common;
  const all = [...layout.members, ...layout.aliases];
  const scope = { ...newProcedure(module, block.location), arguments: all };
  const piece = new Piece(library, module, 'specification');
  const declarer = new Declarer(piece, scope, ({ name }) => names.get(name) as string);
  const name = block.name === '_blnk_' ? '' : block.declaredName;
  const lines = [
    ...all.map((variable) => {
      const attributes = new Set([...variable.attributes].filter((each) => each === 'pointer' || each === 'target'));
      return declarer.declare({ ...variable, attributes, intent: undefined }, false);
    }),
    `common /${name}/ ${layout.members.map((member) => declarer.nameOf(member)).join(', ')}`,
    ...(block.bindName === undefined ? [] : [`bind(c, name=${quoted(block.bindName)}) :: /${name}/`]),
    ...(isThreadPrivate ? [`!$omp threadprivate(/${name}/)`] : []),
    ...layout.equivalences.map((set) => `equivalence (${set.map((each) => declarer.expression(each)).join(', ')})`),
  ];
  const preamble = ['use, intrinsic :: iso_c_binding', ...useStatements(piece.imports), 'implicit none'];
  return [`module ${module}`, ...indent([...preamble, ...lines]), 'end module'];
}
