// One file of IR, cut into the parts that the rules change. Instructions stay text.
import { type Application, parseApplication, printApplication, printParameter, type Signature } from './signature.js';
import { NAME, split, unrecognised } from './syntax.js';
import type { NamedTypes } from './types.js';

export interface Global {
  /** Linkage and the like, ending in `global` or `constant`. */
  qualifiers: string[];
  type: string;
  /** Unset where another file defines it. */
  value?: string;
  /** Alignment and the like. */
  trailers: string[];
}

export interface IrFunction {
  head: Application;
  /** Unset in a declaration. */
  body?: string[];
}

/** Functions and globals are by their names, without the `@`. */
export interface IrModule {
  /** The target and the comdats. */
  preamble: string[];
  types: NamedTypes;
  globals: Map<string, Global>;
  functions: Map<string, IrFunction>;
  /** Attribute groups and metadata. */
  annotations: string[];
}

const TYPE = new RegExp(`^(%${NAME}) = type (.+)$`);
const GLOBAL = new RegExp(`^@(${NAME}) = ((?:[\\w()]+ )*?(?:global|constant|alias)) (.+)$`);
const CALL = new RegExp(`^ +(?:%${NAME} = )?(?:(?:no|must)?tail )?call `);

function parseGlobal(qualifiers: string, rest: string): Global {
  const [first = '', ...trailers] = split(rest, ',');
  const [type = '', ...value] = split(first, ' ');
  return { qualifiers: qualifiers.split(' '), type, value: value.join(' ') || undefined, trailers };
}

export function emptyModule(): IrModule {
  return { preamble: [], types: new Map(), globals: new Map(), functions: new Map(), annotations: [] };
}

/** Adds what the text defines and declares to the module, in place of what has the same name. */
export function parseInto(module: IrModule, text: string): IrModule {
  let body: string[] | undefined;
  for (const line of text.split('\n')) {
    if (line === '' || line.startsWith(';')) continue;
    if (line === '}') body = undefined;
    else if (body) body.push(line);
    else if (/^(define|declare) /.test(line)) {
      const head = parseApplication(line, module.types);
      body = line.startsWith('define') ? [] : undefined;
      module.functions.set(head.callee.slice(1), { head, body });
    } else if (/^(source_filename |target |\$)/.test(line)) module.preamble.push(line);
    else if (/^(attributes #|!)/.test(line)) module.annotations.push(line);
    else if (line.startsWith('%')) {
      const [, name = '', definition = ''] = TYPE.exec(line) ?? unrecognised(line);
      module.types.set(name, definition);
    } else {
      const [, name = '', qualifiers = '', rest = ''] = GLOBAL.exec(line) ?? unrecognised(line);
      module.globals.set(name, parseGlobal(qualifiers, rest));
    }
  }
  return module;
}

export function parseModule(text: string): IrModule {
  return parseInto(emptyModule(), text);
}

export function printModule({ preamble, types, globals, functions, annotations }: IrModule): string {
  const lines = [
    ...preamble,
    ...Array.from(types, ([name, body]) => `${name} = type ${body}`),
    ...Array.from(globals, ([name, { qualifiers, type, value, trailers }]) =>
      [`@${name} = ${qualifiers.join(' ')} ${type}${value ? ` ${value}` : ''}`, ...trailers].join(', '),
    ),
    ...Array.from(functions.values(), ({ head, body }) =>
      body ? `${printApplication(head)}\n${body.join('\n')}\n}` : printApplication(head),
    ),
    ...annotations,
  ];
  return `${lines.join('\n')}\n`;
}

export function declaration(name: string, { result, parameters, isVariadic }: Signature): string {
  return `declare ${result} @${name}(${[...parameters.map(printParameter), ...(isVariadic ? ['...'] : [])].join(', ')})`;
}

export function isLocal({ head }: IrFunction): boolean {
  return /\b(internal|private)\b/.test(head.before);
}

export function callOn(line: string, module: IrModule): Application | undefined {
  return CALL.test(line) ? parseApplication(line, module.types) : undefined;
}

/** `change` gives the lines that take an instruction's place. What it adds to the module is not visited. */
export function mapInstructions(module: IrModule, change: (line: string) => string | string[]): void {
  for (const each of [...module.functions.values()]) each.body &&= each.body.flatMap(change);
}

/** `change` gives nothing to leave a call as it is. */
export function mapCalls(module: IrModule, change: (call: Application) => string | string[] | undefined): void {
  mapInstructions(module, (line) => {
    const call = callOn(line, module);
    return (call && change(call)) ?? line;
  });
}

/** Sends the calls of a declared function to another of the same type, which `text` declares or defines. */
export function redirect(module: IrModule, from: string, to: string, text: string): void {
  const replaced = module.functions.get(from);
  if (!replaced || replaced.body) return;
  mapInstructions(module, (line) => line.replace(` @${from}(`, ` @${to}(`));
  parseInto(module, text);
}
