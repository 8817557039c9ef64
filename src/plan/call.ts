/** One trip from JavaScript to Fortran and back, as the arguments add their parts to it. */
import type { Variable } from '../tree/nodes.js';
import { type Context, FIRST_ROUTINE, type Path } from './context.js';
import type { FortranPiece, Turn } from './model.js';
import { indent, Names } from './names.js';
import { refuse } from './refusal.js';
import type { Vector } from './shortcut.js';

/** The layout of records, as in templates/runtime/frame.ts. */
const ARRAY_HEAD = 12;
const MAX_RANK = 15;
const MAX_SLOTS = 8000;
export const OBJECT_SLOTS = 4;

/** Hands out the slots of a frame. The first holds the number of the routine or callback. */
export class Frame {
  slots = 1;

  take(count: number): number {
    this.slots += count;
    if (this.slots > MAX_SLOTS) refuse('it has more arguments than a call can carry');
    return this.slots - count;
  }

  /** `before` slots come ahead of the record itself, which starts on 16 bytes. */
  takeArray(rank: number, before = 0): number {
    this.take(this.slots % 2);
    return this.take(before + ARRAY_HEAD + 2 * (rank < 0 ? MAX_RANK : rank));
  }
}

/** An actual argument in the shim. */
export interface Actual {
  keyword: string;
  value: string;
  /** A test of whether JavaScript gave one. */
  present?: string;
  /** Set where passing an absent one on would not make it absent, so that the call has to leave it out. */
  branches?: boolean;
  /** It is never passed. */
  isLeftOut?: boolean;
}

export class Call extends Frame {
  /** Writes the frame. */
  readonly put: string[] = [];
  /** The data of each array, with the slot of its record. `fresh` data is out of the caller's reach. */
  readonly arrays: { data: string; slot: number; fresh?: boolean }[] = [];
  /** Those of the arrays that a shortcut could pass. */
  readonly vectors: Vector[] = [];
  readonly objects: number[] = [];
  /** The owners that an asynchronous call holds on to. */
  readonly pins: string[] = [];
  /** The objects that a callback may be given back. */
  readonly passed: string[] = [];
  /** Reads the frame, with none of the caller's code running. */
  readonly read: string[] = [];
  readonly afterwards: string[] = [];
  /** Runs however the call ends. */
  readonly cleanUp: string[] = [];

  readonly c = {
    before: [] as string[],
    arguments: [] as string[],
    parameters: [] as string[],
    hidden: [] as string[],
    after: [] as string[],
  };

  readonly piece: FortranPiece = { name: '', imports: [], lines: [], uses: [], place: 'contains' };
  readonly fortran = {
    uses: [] as string[],
    dummies: [] as string[],
    declarations: [] as string[],
    before: [] as string[],
    after: [] as string[],
  };
  /** Set where the shim uses its arrays in an expression, and so needs their last extents. */
  needsShapes = false;
  private readonly locals = new Names('fortran');

  /** With `inC`, there is no Fortran shim: C calls the routine itself, and names its locals as the signature does. */
  constructor(
    readonly context: Context,
    readonly inC: boolean,
  ) {
    super();
  }

  local(name: string): string {
    return this.locals.claim(name);
  }

  /** Adds a dummy argument to the shim, and the C expression that is passed for it. */
  dummy(name: string, type: string, shape: string, passed: string, cType = 'void *'): string {
    const dummy = this.local(`a_${name}`);
    this.fortran.dummies.push(dummy);
    this.fortran.declarations.push(`${type} :: ${dummy}${shape}`);
    this.c.arguments.push(passed);
    this.c.parameters.push(cType);
    return dummy;
  }

  /** A dummy argument through which the shim sees the frame from `slot` on. */
  record(name: string, slot: number): string {
    return this.dummy(name, 'real(c_double)', '(*)', `frame + ${slot}`);
  }

  /** Has this shim alone use an entity, under its own name. */
  useHere({ module, name }: Path): void {
    const statement = `use ${module}, only: ${name}`;
    if (!this.fortran.uses.includes(statement)) this.fortran.uses.push(statement);
    this.piece.uses.push(module.toLowerCase());
  }

  /** Declares a local variable of the shim. */
  declare(name: string, type: string, shape = ''): string {
    const local = this.local(name);
    this.fortran.declarations.push(`${type} :: ${local}${shape}`);
    return local;
  }

  /** Enters the routine in the addon's table, and gives its number. `declarations` come ahead of its C function. */
  register(label: string, symbol: string, turn: Turn, declarations: string[], statements: string[]): number {
    const runner = `run_${symbol}`;
    const body = [...this.c.before, ...statements, ...this.c.after];
    const unused = body.some((line) => /\bframe\b/.test(line)) ? [] : ['(void)frame;'];
    const c = [...declarations, `static void ${runner}(fbind_slot *frame) {`, ...indent([...unused, ...body]), '}'];
    const { routines } = this.context.native;
    routines.push({
      label,
      runner,
      c,
      slots: this.slots,
      turn,
      arrays: this.arrays.map(({ slot }) => slot),
      objects: this.objects,
    });
    return FIRST_ROUTINE + routines.length - 1;
  }

  /** Finishes a routine whose work is `statements` in a Fortran shim. */
  registerShim(label: string, turn: Turn, statements: string[]): number {
    const symbol = this.context.symbol(label);
    const { uses, dummies, declarations, before, after } = this.fortran;
    const body = [...uses, ...declarations, ...before, ...statements, ...after];
    this.piece.name = symbol;
    this.piece.subject = this.context.subject;
    this.piece.lines = [`subroutine ${symbol}(${dummies.join(', ')}) bind(c)`, ...indent(body), 'end subroutine'];
    this.context.native.shims.push(this.piece);
    const prototype = `void ${symbol}(${this.c.parameters.join(', ') || 'void'});`;
    return this.register(label, symbol, turn, [prototype], [`${symbol}(${this.c.arguments.join(', ')});`]);
  }
}

/** `lines` where `condition` holds, in Fortran. With no condition they always run. */
export function guarded(condition: string | undefined, lines: string[], otherwise: string[] = []): string[] {
  if (condition === undefined || lines.length + otherwise.length === 0) return lines;
  if (lines.length === 1 && otherwise.length === 0 && !lines[0]?.startsWith('if '))
    return [`if (${condition}) ${lines[0]}`];
  return [
    `if (${condition}) then`,
    ...indent(lines),
    ...(otherwise.length > 0 ? ['else', ...indent(otherwise)] : []),
    'end if',
  ];
}

/** The test of whether a variable has a value; none where it always has. */
export function isThere({ attributes }: Variable, designated: string): string | undefined {
  if (attributes.has('pointer')) return `associated(${designated})`;
  return attributes.has('allocatable') ? `allocated(${designated})` : undefined;
}
