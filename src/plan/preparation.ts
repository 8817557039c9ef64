/** What a wrapper does ahead of its call: the steps that check, convert and work out each argument. */
import { type Expression, type SignatureExpression, subexpressions } from '../tree/expression.js';
import type { Procedure, Type } from '../tree/nodes.js';
import type { Context } from './context.js';
import { bare, type Code, extentOf, Translator } from './expressions.js';
import { quoted } from './names.js';
import type { Parameter } from './parameters.js';
import { Refusal } from './refusal.js';
import { type Fixing, fixings, namesIn, solved } from './sizes.js';
import type { Step } from './steps.js';

/** Where a result comes from, when that is a variable and not a function. */
export interface Origin {
  /** The local that holds the handle of the object that it is a component of. */
  parent?: string;
  /** Its changes cannot reach Fortran, so it is given as a copy. */
  readOnly: boolean;
}

export interface Computed {
  text: string;
  needs: string[];
}

/** Has a C compiler work out what JavaScript cannot; gives the call. `rank` is that of the array whose `_i` it may use. */
export type NativeEvaluator = (expression: SignatureExpression, parameters: Parameter[], rank: number) => string;

export class Preparation {
  readonly steps: Step[] = [];
  readonly byName: Map<string, Parameter>;
  /** Options that belong to no one argument, with their types. */
  readonly flags: { name: string; given: string; doc: string }[] = [];
  /** Set where the result is a variable. */
  origin?: Origin;
  /** Whether the compiler holds a procedure argument to its interface. */
  checksInterfaces = true;
  private readonly sizes = new Map<string, Fixing[]>();
  private readonly sizeNeeds = new Map<string, string[]>();

  constructor(
    readonly context: Context,
    readonly procedure: Procedure,
    readonly parameters: Parameter[],
    private readonly isScalar: (parameter: Parameter) => boolean,
    private readonly inC: NativeEvaluator,
  ) {
    this.byName = new Map(parameters.filter(({ isResult }) => !isResult).map((each) => [each.variable.name, each]));
  }

  /** Makes an option of each integer that an input array's extent fixes. */
  dropSizes(): void {
    const inputs = this.parameters.filter(
      ({ input, allocated, elemental }) => input === 'positional' && !allocated && !elemental,
    );
    for (const fixing of fixings(inputs.map(({ variable }) => variable))) {
      const size = this.byName.get(fixing.name);
      if (!size || !this.isScalar(size) || size.variable.type.base !== 'integer' || size.optional) continue;
      const { intent, rules } = size.variable;
      if (intent === 'out' || rules.required || rules.default) continue;
      this.sizes.set(fixing.name, [...(this.sizes.get(fixing.name) ?? []), fixing]);
      if (size.input === 'positional') size.input = 'option';
    }
  }

  private translate(
    expression: Expression,
    rank: number,
    write: (translator: Translator) => string,
    fromC: (call: string) => string,
  ): Computed {
    const translator = new Translator(this.context, this.byName, this.isScalar);
    try {
      return { text: bare(write(translator)), needs: [...translator.needs] };
    } catch (error) {
      if (!(error instanceof Refusal) || expression.kind !== 'signature') throw error;
      const used = expression.names.flatMap((name) => this.byName.get(name) ?? []);
      return {
        text: fromC(this.inC(expression, this.parameters, rank)),
        needs: used.map(({ variable }) => variable.name),
      };
    }
  }

  /** An expression as a value of `type`. */
  compute(expression: Expression, type: Type['base'], rank = 0): Computed {
    const convert = ({ text, type: actual }: Code): string => {
      if (type === 'character' && actual === 'integer') return `String.fromCharCode(${bare(text)})`;
      return type === 'integer' && actual === 'real' ? `Math.trunc(${bare(text)})` : text;
    };
    const literal = expression.kind === 'signature' ? expression.parsed : undefined;
    if (type === 'integer' && literal?.kind === 'integer' && literal.value > Number.MAX_SAFE_INTEGER)
      return { text: `${literal.value}n`, needs: [] };
    if (type === 'logical')
      return this.translate(
        expression,
        rank,
        (translator) => translator.truth(expression),
        (call) => `${call} !== 0`,
      );
    const asNumber = type === 'integer' || type === 'real';
    const write = (translator: Translator): string => {
      const value = translator.value(expression);
      return convert(
        asNumber && value.type !== 'integer' && value.type !== 'real' ? translator.number(expression) : value,
      );
    };
    return this.translate(expression, rank, write, (call) =>
      convert({ text: call, type: type === 'character' ? 'integer' : 'real' }),
    );
  }

  /** The extent along each axis; none where it is assumed. */
  extents({ variable }: Parameter, axes: number = variable.dimensions.length): (Computed | undefined)[] {
    return variable.dimensions
      .slice(0, axes)
      .map((dimension) => (dimension.kind === 'explicit' ? this.compute(extentOf(dimension), 'integer') : undefined));
  }

  /** The extents that an array of the caller's must have. Where a signature works out a negative one, any will do. */
  expected({ variable, local, optional }: Parameter, extents: (Computed | undefined)[]): (Computed | undefined)[] {
    const isWorkedOut = (name: string): boolean =>
      /\?|^-/.test(this.byName.get(name)?.variable.rules.default?.text ?? '');
    return extents.map((extent, axis) => {
      const dimension = variable.dimensions[axis];
      if (!extent || optional || dimension?.kind !== 'explicit') return extent;
      const { upper } = dimension;
      const mayBeNegative =
        upper.kind === 'name' ? isWorkedOut(upper.name) : upper.kind === 'signature' && /\?/.test(upper.text);
      const text = /^[\w$]+$/.test(extent.text) ? extent.text : `(${extent.text})`;
      return mayBeNegative ? { ...extent, text: `${text} < 0 ? ${local}.extent(${axis}) : ${text}` } : extent;
    });
  }

  /** A test of whether an expression rests on a size that the caller gave. */
  comesFromCaller(expression: Expression, seen: Set<string> = new Set()): string {
    const tests = namesIn(expression).flatMap((name) => {
      const size = this.byName.get(name);
      if (!size || !this.isScalar(size) || seen.has(name)) return [];
      seen.add(name);
      const { default: fallback } = size.variable.rules;
      const own = size.input === 'none' ? 'false' : size.input === 'option' ? `${size.given} !== undefined` : 'true';
      return [own, ...(fallback ? this.comesFromCaller(fallback, seen).split(' || ') : [])];
    });
    return tests.includes('true') ? 'true' : tests.filter((test) => test !== 'false').join(' || ') || 'false';
  }

  private dependsOn(name: string, other: string): boolean {
    const fallback = this.byName.get(name)?.variable.rules.default;
    const needs = this.sizeNeeds.get(name) ?? fallback?.names ?? [];
    return name === other || needs.some((need) => need !== name && this.dependsOn(need, other));
  }

  /** The last extent of a flat array follows from the others, where those do not in turn wait for this size. */
  private fromFlat(size: string, fixing: Fixing, array: Parameter): Computed | undefined {
    if (fixing.axis !== array.rank - 1) return undefined;
    try {
      const leading = this.extents(array, fixing.axis);
      if (!leading.every((each) => each !== undefined)) return undefined;
      const needs = leading.flatMap((each) => each.needs);
      if (needs.some((need) => need.includes(' ') || this.dependsOn(need, size))) return undefined;
      return {
        text: solved(fixing, `${array.local}.lastExtent([${leading.map(({ text }) => text).join(', ')}])`),
        needs,
      };
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  }

  /** The value of a size that the caller left out. */
  sizeDefault(size: Parameter): Computed | undefined {
    const { name } = size.variable;
    const found = this.sizes
      .get(name)
      ?.map((fixing) => ({ fixing, array: this.byName.get(fixing.array.name) as Parameter }));
    if (!found?.[0]) return undefined;
    size.notes.push(`By default it follows from ${found[0].array.name}.`);
    // A vector always shows its extent, so no later array is needed.
    const vector = found.findIndex(({ array }) => array.rank === 1);
    const tried = vector < 0 ? found : found.slice(0, vector + 1);
    const needs = tried.map(({ fixing }) => fixing.array.name);
    const flat =
      vector < 0 ? found.map(({ fixing, array }) => this.fromFlat(name, fixing, array)).find(Boolean) : undefined;
    this.sizeNeeds.set(name, flat?.needs ?? []);
    const last = tried.at(-1) as (typeof tried)[number];
    // As under f2py, a flat array that nothing else explains is one column.
    const column =
      this.procedure.rules.listed && found[0].fixing.axis === 0
        ? solved(found[0].fixing, `${found[0].array.local}.size`)
        : undefined;
    let text =
      vector >= 0
        ? solved(last.fixing, `${last.array.local}.size`)
        : (flat?.text ?? column ?? `$.missingSize(${size.site}, ${quoted(last.array.name)})`);
    for (const { fixing, array } of (vector < 0 ? tried : tried.slice(0, -1)).reverse()) {
      text = `${array.local}.shape ? ${solved(fixing, `${array.local}.extent(${fixing.axis})`)} : ${text}`;
    }
    return { text, needs: [...needs, ...(flat?.needs ?? [])] };
  }

  addChecks({ variable, site }: Parameter): void {
    for (const check of variable.rules.checks ?? []) {
      const { text, needs } = this.compute(check, 'logical');
      this.steps.push({
        stage: 'check',
        needs,
        lines: [`if (!(${text})) $.failedCheck(${site}, ${quoted(check.text)});`],
      });
    }
  }
}

export function usesIndices(expression: Expression): boolean {
  return [...subexpressions(expression)].some((part) => part.kind === 'signature' && /\b_i\s*\[/.test(part.text));
}
