import type { Expression } from '../tree/expression.js';
import { parseExpression } from './expression.js';
import { indexOutside, listItems, NAME, splitOutside, takeGroup } from './text.js';

/** An executable statement, as far as the flow of data needs it. */
export interface Action {
  /** `open`, `branch` and `close` are the parts of an `if` or a `select`; `otherwise` is its `else` or default. */
  flow?:
    | 'open'
    | 'select'
    | 'branch'
    | 'otherwise'
    | 'close'
    | 'loop'
    | 'end loop'
    | 'exit'
    | 'return'
    | 'stop'
    | 'goto';
  /** The condition of a one-line `if` or `where`. */
  guard?: Expression;
  reads: Expression[];
  /** What it may change, other than by `assignment`. */
  writes: Expression[];
  assignment?: { target: Expression; value: Expression; pointer: boolean };
  call?: Expression;
  /** The names that an `associate` or a `select type` gives. */
  aliases?: [name: string, selector: Expression][];
  /** Labels at which it may go on; for a loop, the label of its last statement. */
  labels?: number[];
  prints?: boolean;
}

export const ACTION_START =
  /^(?:if\(|else|end|do|call|goto|return|continue|stop|errorstop|select|case|class(?:is|default)|typeis|rank|where\(|forall\(|associate\(|allocate\(|deallocate\(|nullify\(|read|write\(|print|open\(|close\(|inquire\(|rewind|backspace|flush|wait\(|exit|cycle|pause|assign|critical|sync|lock\(|unlock\(|event|block$)/i;

/** The index of the `=` of an assignment in a statement without blanks, or -1. */
function assignmentSign(text: string): number {
  const sign = indexOutside(text, '=');
  if (sign <= 0 || indexOutside(text, ',', sign) >= 0) return -1;
  let rest = text.slice(0, sign).replace(NAME, '');
  if (rest.length === sign) return -1;
  while (rest !== '') {
    const shorter = (takeGroup(rest) ?? takeGroup(rest, '['))?.rest ?? rest.replace(/^%[\w$]+/, '');
    if (shorter === rest) return -1;
    rest = shorter;
  }
  return sign;
}

export function isAssignment(text: string): boolean {
  return assignmentSign(text) >= 0;
}

const parseAll = (texts: string[]): Expression[] => texts.filter(Boolean).map((text) => parseExpression(text));
const labelsIn = (text: string): number[] => text.match(/\d+/g)?.map(Number) ?? [];

function splitKeyword(item: string): [keyword: string | undefined, value: string] {
  const [prefix = '', keyword] = /^(\w+)=(?![=>])/.exec(item) ?? [];
  return [keyword, item.slice(prefix.length)];
}

/** The items of an input or output list, with those of its implied loops. */
function transfer(list: string, action: Action, side: 'reads' | 'writes', depth = 0): void {
  for (const item of listItems(list)) {
    const group = takeGroup(item);
    const parts = group?.rest === '' && depth < 16 ? splitOutside(group.inside) : [];
    const control = parts.findIndex((part) => splitKeyword(part)[0]);
    if (control < 0) action[side].push(parseExpression(item));
    else {
      const [counter = '', first] = splitKeyword(parts[control] ?? '');
      action.writes.push(parseExpression(counter));
      action.reads.push(...parseAll([first, ...parts.slice(control + 1)]));
      transfer(parts.slice(0, control).join(','), action, side, depth + 1);
    }
  }
}

const RESULT_SPECIFIERS = /^(?:iostat|iomsg|stat|errmsg|newunit|size|id)$/;

/** A `read` writes to it only if it is a namelist, which its declaration will tell. */
function formatOrNamelist(text: string): Expression {
  return { kind: 'cast', type: 'namelist', operand: parseExpression(text) };
}

/** Statements with a list of specifiers: input, output and allocation. */
function withSpecifiers(word: string, rest: string): Action {
  const action: Action = { reads: [], writes: [], labels: [], prints: word === 'print' || word === 'write' };
  const group = word === 'print' ? undefined : takeGroup(rest);
  const specifiers = group?.inside.replace(/^[^:]*::/, '') ?? '';
  for (const [index, item] of listItems(specifiers).entries()) {
    const [keyword, value] = splitKeyword(item);
    if (keyword && /^(?:err|end|eor)$/.test(keyword)) action.labels?.push(Number(value));
    else if (keyword ? RESULT_SPECIFIERS.test(keyword) : /allocate|nullify/.test(word)) {
      action.writes.push(parseExpression(value));
    } else if (word === 'inquire' && keyword && keyword !== 'unit' && keyword !== 'file') {
      action.writes.push(parseExpression(value));
    } else if (word === 'write' && (keyword ? keyword === 'unit' : index === 0)) {
      // The unit is written to only if it is a string, which its declaration will tell.
      action.writes.push({ kind: 'cast', type: 'unit', operand: parseExpression(value) });
    } else if (word === 'read' && (keyword ? keyword === 'nml' : index === 1)) {
      action.writes.push(formatOrNamelist(value));
    } else action.reads.push(parseExpression(value));
  }
  const items = group ? [group.rest] : splitOutside(rest);
  if (!group && word === 'read') action.writes.push(...items.splice(0, 1).map(formatOrNamelist));
  else if (!group) action.reads.push(...parseAll(items.splice(0, 1)));
  transfer(items.join(','), action, word === 'read' ? 'writes' : 'reads');
  return action;
}

function loop(rest: string): Action {
  const [prefix = '', label] = /^(\d+)?,?/.exec(rest) ?? [];
  const control = rest.slice(prefix.length);
  const [counter, bounds] = splitKeyword(control);
  return {
    flow: 'loop',
    labels: label ? [Number(label)] : [],
    reads: parseAll(counter ? splitOutside(bounds) : [control.replace(/^while/, '').replace(/^concurrent/, '')]),
    writes: parseAll([counter ?? '']),
  };
}

function construct(word: string, inside: string): Action {
  const action: Action = { reads: [], writes: [], aliases: [], flow: word === 'associate' ? undefined : 'select' };
  for (const item of listItems(inside)) {
    const [name = '', selector] = splitOutside(item, '=>');
    if (selector) action.aliases?.push([name, parseExpression(selector)]);
    action.reads.push(parseExpression(selector ?? name));
  }
  return action;
}

function conditional(word: string, inside: string, rest: string, depth: number): Action {
  const guard = parseExpression(word === 'forall' ? `(${inside})` : inside);
  if (rest === 'then' || rest === '') return { flow: word === 'if' ? 'open' : 'select', reads: [guard], writes: [] };
  if (/^\d/.test(rest)) return { flow: 'goto', reads: [guard], writes: [], labels: labelsIn(rest) };
  const action = readAction(rest, depth + 1);
  if (action.guard) action.reads.push(action.guard);
  return { ...action, guard };
}

const FLOW: [RegExp, Action['flow']][] = [
  [/^end(?:if|select|where|forall)/, 'close'],
  [/^enddo/, 'end loop'],
  [/^(?:case|class|rank)default/, 'otherwise'],
  [/^(?:case|typeis|classis|rank)\(/, 'branch'],
  [/^exit/, 'exit'],
  [/^(?:continue|cycle|end(?:associate|critical|block)|critical|block$|sync|pause)/, undefined],
];

/** Reads a statement in lower case without blanks. One that is not understood may read and write all that it names. */
export function readAction(statement: string, depth = 0): Action {
  const text = statement.replace(/^[\w$]+:(?!:)/, '');
  const sign = assignmentSign(text);
  if (sign >= 0) {
    const pointer = text[sign + 1] === '>';
    const target = parseExpression(text.slice(0, sign));
    const value = parseExpression(text.slice(sign + (pointer ? 2 : 1)));
    return { reads: [], writes: [], assignment: { target, value, pointer } };
  }
  const [, word = '', rest = ''] =
    /^(if|where|forall|elseif|elsewhere|else|do|call|goto|return|stop|errorstop|select(?:case|type|rank)|associate|read|write|print|open|close|inquire|rewind|backspace|endfile|flush|wait|allocate|deallocate|nullify)(.*)$/s.exec(
      text,
    ) ?? [];
  const group = takeGroup(rest);
  const reading = (flow: Action['flow'], ...texts: string[]): Action => ({ flow, reads: parseAll(texts), writes: [] });
  if (/^(?:if|where|forall)$/.test(word)) {
    if (group && depth < 3) return conditional(word, group.inside, group.rest, depth);
  } else if (word.startsWith('else')) {
    return group || word === 'elsewhere' ? reading('branch', group?.inside ?? '') : reading('otherwise');
  } else if (word === 'do') return loop(rest);
  else if (word === 'call') {
    const labels = [...rest.matchAll(/[(,][*&](\d+)/g)].map(([, label]) => Number(label));
    return { ...reading(undefined), call: parseExpression(rest), labels };
  } else if (word === 'goto') {
    // A computed or assigned goto may also fall through.
    if (/^\d+$/.test(rest)) return { ...reading('goto'), labels: [Number(rest)] };
    if (group) return { ...reading(undefined, group.rest.replace(/^,/, '')), labels: labelsIn(group.inside) };
  } else if (word === 'return') return reading('return', rest);
  else if (word.endsWith('stop')) return reading('stop', rest);
  else if (word.startsWith('select') || word === 'associate') return construct(word, group?.inside ?? '');
  else if (word) return withSpecifiers(word, rest);
  const known = FLOW.find((entry) => entry[0].test(text));
  if (known) return reading(known[1]);
  const unknown: Expression = { kind: 'unparsed', text: text.replace(/^goto|^assign\d+to/, '') };
  // It may leave by a way that is not seen here, as a `return` does.
  return { flow: 'return', guard: unknown, reads: [], writes: [unknown] };
}
