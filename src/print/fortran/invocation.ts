/** The statements of a shim that reach its callee. */
import { exactly } from '../../model/classes/lifecycle.js';
import type { Argument, Callee, Parameter } from '../../model/data/call.js';
import { interfaceBlock } from './declarations.js';
import { evaluator } from './evaluation.js';
import { cloning, creation, destruction } from './lifecycle.js';
import type { Actual, Shim } from './shim.js';
import { guarded, isThere, refusal, when } from './syntax.js';
import { assignment, designator } from './variables.js';

const FIRST_LABEL = 101;

function selfOf(shim: Shim): string {
  const self = shim.call.parameters.find(({ isSelf }) => isSelf);
  return self ? shim.actual(self) : '';
}

/** The name by which the shim calls a procedure. */
function procedureOf(shim: Shim, callee: Callee, first: string): string {
  switch (callee.kind) {
    case 'module':
      return shim.use(callee.path);
    case 'external':
      shim.declarations.push(...interfaceBlock(shim, callee.declared, callee.name, 'external'));
      return callee.name;
    case 'expression':
      return evaluator(shim, callee);
    case 'binding': {
      const object = callee.of
        ? shim.declare('blank', `${shim.objectType(exactly(callee.of.definition))}, save`)
        : selfOf(shim);
      return `${object}%${callee.name}`;
    }
    case 'pointer': {
      const pointer = designator(shim, callee.place, selfOf(shim), []);
      shim.before.push(when(`.not. associated(${pointer})`, refusal('the pointer is not associated')));
      return pointer;
    }
    default:
      return first;
  }
}

/** Calls with each choice of the arguments that have to be left out when they are absent. */
function eachWay(shim: Shim, all: Argument[], invoke: (list: string[]) => string[]): string[] {
  const actualOf = ({ parameter }: Argument): Actual => shim.actuals.get(parameter as Parameter) as Actual;
  const labels = all.filter(({ isLabel }) => isLabel);
  const ways = (omitted: Argument[], [next, ...rest]: Argument[]): string[] => {
    if (next) return guarded(actualOf(next).present, ways(omitted, rest), ways([...omitted, next], rest));
    const firstGap = all.findIndex((argument) => omitted.includes(argument));
    const list = all.flatMap((argument, index) => {
      if (omitted.includes(argument)) return [];
      const value = argument.isLabel ? `*${FIRST_LABEL + labels.indexOf(argument)}` : actualOf(argument).value;
      return firstGap >= 0 && index > firstGap ? `${argument.keyword}=${value}` : value;
    });
    return invoke(list);
  };
  const lines = ways(
    all.filter(({ parameter, isLabel }) => !parameter && !isLabel),
    all.filter(({ parameter, branches }) => parameter && branches),
  );
  const exits = labels.flatMap((_, i) => [
    `go to ${FIRST_LABEL - 1}`,
    `${FIRST_LABEL + i} ${shim.receive(String(i + 1))[0]}`,
  ]);
  return labels.length === 0 ? lines : [...lines, ...exits, `${FIRST_LABEL - 1} continue`];
}

export function invocationOf(shim: Shim): string[] {
  const { callee, arguments: all, needsNewCompiler } = shim.call.invoke;
  const values = all.map(({ parameter }) => (parameter && shim.actuals.get(parameter)?.value) ?? '');
  if (needsNewCompiler)
    shim.before.push(
      when('fbind_before_gfortran_13', refusal('gfortran before 13 passes an optional value wrongly after a string')),
    );
  switch (callee.kind) {
    case 'get':
      return shim.receive(designator(shim, callee.place, selfOf(shim), values));
    case 'set': {
      const actual = shim.actuals.get(all.at(-1)?.parameter as Parameter) as Actual;
      return assignment(shim, callee.place.variable, designator(shim, callee.place, selfOf(shim), values), actual);
    }
    case 'count': {
      const { variable } = callee.place;
      const objects = designator(shim, callee.place, selfOf(shim), values);
      return guarded(
        isThere(variable, objects),
        shim.receive(variable.dimensions.length > 0 ? `size(${objects})` : '1'),
        shim.receive('-1'),
      );
    }
    case 'create':
      return creation(shim, callee.of.definition);
    case 'clone':
      return cloning(shim, callee, selfOf(shim));
    case 'destroy':
      return destruction(shim, callee);
    case 'address':
      return shim.receive(`fbind_procedure_number(c_funloc(${procedureOf(shim, callee.of, '')}))`);
    case 'operator': {
      const { operator, path } = callee;
      if (path) shim.useHere(path);
      const [left, right] = values;
      return operator === '='
        ? [`${left} = ${right}`]
        : shim.receive(right === undefined ? `${operator} ${left}` : `${left} ${operator} ${right}`);
    }
    default: {
      const name = procedureOf(shim, callee, values[0] ?? '');
      const isFunction = shim.call.parameters.some(({ isResult }) => isResult) && !all.some(({ isLabel }) => isLabel);
      const invoke = (list: string[]): string[] =>
        isFunction ? shim.receive(`${name}(${list.join(', ')})`) : [`call ${name}(${list.join(', ')})`];
      return eachWay(shim, callee.kind === 'argument' ? all.slice(1) : all, invoke);
    }
  }
}
