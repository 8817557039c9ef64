/** Puts the parts of a wrapper in order. */
import type { Call } from './call.js';
import { indent, quoted } from './names.js';

export interface Option {
  name: string;
  /** The local that it is read into. */
  given: string;
  type: string;
  pattern: string[];
}

interface Parts {
  label: string;
  call: Call;
  routine: number;
  prepared: string[];
  positional: string[];
  options: Option[];
  result: string | undefined;
  isAsync: boolean;
  /** Whether a caller could give too many arguments. */
  counted: boolean;
  shortcut: (ending: (read: string[]) => string[]) => string[];
}

function readOptions({ label, options, positional, counted }: Parts): string[] {
  const count = positional.length;
  if (options.length === 0)
    return counted
      ? [
          `if (arguments.length > ${count}) $.checkSurplus(arguments[${count}], arguments.length, ${count}, ${quoted(label)});`,
        ]
      : [];
  const reads = options.map(({ name, given, type }) => {
    if (name === 'abortSignal') return `const ${given} = $.abortSignal(options?.abortSignal, ${quoted(label)});`;
    return `const ${given} = ${name in Object.prototype ? `$.ownOption(options, ${quoted(name)}) as ${type} | undefined` : `options?.${name}`};`;
  });
  const keys = options.map(({ name }) => quoted(name)).join(', ');
  return [`if (options !== undefined) $.checkOptions(options, ${quoted(label)}, [${keys}]);`, ...reads];
}

function trip({ call, isAsync }: Parts): string {
  const data = call.arrays.map((each) => each.data).join(', ');
  if (!isAsync) return `$call(${data});`;
  const fresh = call.arrays.flatMap((each, index) => (each.fresh ? [index] : []));
  return `$.resume(await $.start(signal, [${call.pins.join(', ')}], [${data}]${fresh.length > 0 ? `, [${fresh.join(', ')}]` : ''}));`;
}

export function bodyOf(parts: Parts): string[] {
  const { call, routine, prepared, positional, options, result, label } = parts;
  const { trace } = call.context.options;
  const given = [...positional, ...(options.length > 0 ? ['options'] : [])];
  const returned = trace ? `$.trace(${quoted(label)}, 'returns', ${result})` : result;
  const ending = [
    ...call.read,
    ...call.afterwards,
    ...(result ? [`return ${returned};`] : trace ? [`${returned};`] : []),
  ];
  // `const x = value; return x;` reads better as one line.
  const last = ending.length === 2 ? /^const (\S+) = (.*)$/.exec(ending[0] ?? '') : null;
  const calling = [
    `$frame[0] = ${routine};`,
    ...call.put,
    trip(parts),
    ...(last && ending[1] === `return ${last[1]};` ? [`return ${last[2]}`] : ending),
  ];
  const cleanUp = [...call.passed.map((each) => `$.leaveCall(${each});`), ...call.cleanUp];
  return [
    ...(trace ? [`$.trace(${quoted(label)}, 'is called with', { ${given.join(', ')} });`] : []),
    ...readOptions(parts),
    ...parts.shortcut((read) => [...read, ...call.afterwards, returned ? `return ${returned};` : 'return;']),
    ...prepared,
    ...call.passed.map((each) => `$.enterCall(${each});`),
    ...(cleanUp.length > 0 ? ['try {', ...indent(calling), '} finally {', ...indent(cleanUp), '}'] : calling),
  ];
}
