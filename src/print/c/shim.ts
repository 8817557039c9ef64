/** Prints the C shim: for each call, the function that unpacks its frame, and the table of them all. */
import type { Call, Parameter, Turn } from '../../model/data/call.js';
import type { Model } from '../../model/data/package.js';
import { BANNER, indent, spaced } from '../lines.js';
import { printRunner, runnerName, shimCall } from './runner.js';
import { directCall, evaluation } from './signature-code.js';
import { cString } from './types.js';

const TURNS: Record<Turn, string> = { alone: 'FBIND_ALONE', shared: 'FBIND_SHARED', 'any-time': 'FBIND_ANY_TIME' };

function functionOf(call: Call): string[] {
  const { callee } = call.invoke;
  return printRunner(call, (runner) => {
    if (callee.kind === 'c') return directCall(runner, call, callee);
    return callee.kind === 'c-expression' ? evaluation(runner, call, callee) : shimCall(runner, call);
  });
}

/** A host that has to copy an array goes by this. See `uses` in fbind.h. */
function useOf({ settle }: Call, parameter: Parameter | undefined): string {
  if (settle.some((step) => step.op === 'keep' && step.parameter === parameter && step.held !== 'objects')) return 'k';
  return parameter?.variable.intent === 'in' && !parameter.writable && !parameter.returned ? 'r' : 'w';
}

function rowOf(call: Call): string {
  const { label, frame, turn, isContained } = call;
  const [arrays, objects] = [
    frame.slots.flatMap(({ array }) => array ?? []),
    frame.slots.flatMap(({ object }) => object ?? []),
  ];
  const places =
    arrays.length + objects.length > 0 ? `(const uint16_t[]){${[...arrays, ...objects].join(', ')}}` : 'NULL';
  const uses = frame.slots.flatMap(({ array, parameter }) => (array === undefined ? [] : useOf(call, parameter)));
  return `{${[cString(label), runnerName(call), frame.size, TURNS[turn], arrays.length, objects.length, places, cString(uses.join('')), isContained].join(', ')}},`;
}

/** Fortran cannot name a module's private variable, but the linker can. */
function variableLocators({ invoke: { callee } }: Call): string[] {
  return (callee.kind === 'expression' ? callee.hidden : []).flatMap((each) =>
    each.is === 'variable'
      ? [`extern char ${each.symbol}[];`, `void *${each.locator}(void) { return ${each.symbol}; }`]
      : [],
  );
}

function abortHook(routine: string | undefined): string[] {
  if (!routine || ['fbind_abort', 'f90wrap_abort'].includes(routine)) return [];
  return [
    `__attribute__((weak, visibility("default"))) void ${routine}_(const char *message, size_t length) {`,
    '  fbind_throw_abort(message, length);',
    '}',
  ];
}

export function printCShim(
  { calls, callbacks, externals, classes, userCode, hasSignatureCode, options }: Model,
  fingerprint: string,
): string {
  const locators = callbacks.map(({ locator }) => locator);
  const fields = [cString(fingerprint), 'fbind_routines', 'fbind_trampolines', externals.length, classes.length > 0];
  const sections = [
    [
      `/* ${BANNER} */`,
      `#include "${hasSignatureCode ? 'signature.h' : 'fbind.h'}"`,
      ...options.headers.map((header) => `#include ${header}`),
    ],
    ...userCode.map((code) => [code]),
    ...calls.map(functionOf),
    calls.flatMap(variableLocators),
    abortHook(options.abortFunc?.toLowerCase()),
    ['static const fbind_routine fbind_routines[] = {', ...indent(['FBIND_OWN_ROUTINES,', ...calls.map(rowOf)]), '};'],
    locators.map((name) => `fbind_procedure ${name}(void);`),
    [`static const fbind_locator fbind_trampolines[] = {${[...locators, 'NULL'].join(', ')}};`],
    [`const fbind_package fbind_this_package = {${fields.join(', ')}};`],
  ];
  return `${spaced(sections).join('\n')}\n`;
}
