import { type Diagnostic, fail } from '../../diagnostics.js';
import type { SignatureModule } from '../../tree/scope.js';
import { LIMITS } from '../limits.js';
import { TYPE_START } from '../respell/declaration.js';
import { spellProcedure } from '../respell/heading.js';
import { syntaxError } from '../respell/mistakes.js';
import { withoutBlanks } from '../respell/text.js';
import type { SourceStatement } from '../statement.js';
import { readCommand } from './respell.js';

/** A `python module`, as Fortran with directives in it. */
export interface SignatureBlock extends Omit<SignatureModule, 'units'> {
  statements: SourceStatement[];
}

interface Draft extends SignatureBlock {
  /** Declarations outside any procedure, which can only describe common blocks. */
  loose: SourceStatement[];
}

interface Frame {
  /** A `wrapper` is an `interface` that only groups signatures, and means nothing to Fortran. */
  kind: 'python module' | 'wrapper' | 'interface' | 'module' | 'procedure' | 'type' | 'block data' | 'enum';
  start: SourceStatement;
  draft: Draft;
  /** Where its statements go. */
  output: SourceStatement[];
  /** A module's procedures wait for its end, since a signature may go on with declarations after them. */
  procedures: SourceStatement[];
  contains?: boolean;
}

const PLAIN_FORTRAN =
  /^(?:use\b|implicit\b|common\b|entry\b|import\b|equivalence\b|parameter\s*\(|(?:public|private|sequence|save)\s*$|(?:public|private)\b|bind\s*\(|enumerator\b|data\b|namelist\b|save\s*\/)/i;
const END =
  /^end\s*(?:$|(?:abstract\s*)?(python\s*module|interface|module|subroutine|function|type|block\s*data|enum))/i;

function asFortran(statement: SourceStatement, text = withoutBlanks(statement.text)): SourceStatement {
  return { ...statement, text, directive: false };
}

function asBlockData(loose: SourceStatement[]): SourceStatement[] {
  const [first] = loose;
  return first ? [asFortran(first, 'blockdata'), ...loose, asFortran(first, 'end')] : [];
}

/** Rewrites a signature file as Fortran with directives in it, so that both are read in the same way. */
class Lowering {
  readonly drafts: Draft[] = [{ userCode: [], statements: [], loose: [] }];
  private readonly frames: Frame[] = [];

  constructor(private readonly diagnostics: Diagnostic[]) {}

  private get draft(): Draft {
    return this.frames.at(-1)?.draft ?? (this.drafts[0] as Draft);
  }

  private get output(): SourceStatement[] {
    return this.frames.at(-1)?.output ?? this.draft.statements;
  }

  /** The innermost frame that Fortran knows. */
  private get frame(): Frame | undefined {
    const frame = this.frames.findLast(({ kind }) => kind !== 'wrapper');
    return frame?.kind === 'python module' ? undefined : frame;
  }

  private emit(statement: SourceStatement, text?: string): void {
    this.output.push(asFortran(statement, text));
  }

  private open(kind: Frame['kind'], start: SourceStatement, output = this.output, draft = this.draft): void {
    if (this.frames.length >= LIMITS.nesting) {
      fail(`blocks are nested more than ${LIMITS.nesting} deep`, { location: start.location });
    }
    this.frames.push({ kind, start, draft, output, procedures: [] });
    if (kind !== 'wrapper' && kind !== 'python module') this.emit(start);
  }

  private pop(statement: SourceStatement): void {
    const { kind, procedures = [] } = this.frames.at(-1) ?? {};
    if (procedures.length > 0) this.emit({ ...statement, before: [], after: [] }, 'contains');
    for (const each of procedures) this.output.push(each);
    if (kind === 'interface' || kind === 'type' || kind === 'enum') this.emit(statement, `end${kind}`);
    else if (kind !== 'wrapper' && kind !== 'python module') this.emit(statement, 'end');
    this.frames.pop();
  }

  /** f2py checks neither the word nor the name after `end`, and real files rely on that. */
  private close(statement: SourceStatement, word = ''): void {
    const wanted = word
      .toLowerCase()
      .replace(/\s/g, '')
      .replace(/subroutine|function/, 'procedure');
    const fits = ({ kind }: Frame): boolean =>
      !wanted || kind.replace(' ', '').replace('wrapper', 'interface') === wanted;
    if (this.frames.length === 0) syntaxError(statement, 'there is nothing here to end');
    const index = this.frames.findLastIndex(fits);
    for (let count = index < 0 ? 1 : this.frames.length - index; count > 0; count--) this.pop(statement);
  }

  private procedure(statement: SourceStatement): void {
    if (this.frame?.kind === 'procedure') this.pop(statement);
    const { frame } = this;
    this.open('procedure', statement, frame?.kind === 'module' ? frame.procedures : this.output);
  }

  private outsideUnits(statement: SourceStatement): void {
    const { location } = statement;
    const command = readCommand(statement);
    if (command?.word === 'usercode') this.draft.userCode.push({ text: command.text, location });
    else if (command?.word === 'pymethoddef') {
      const message = "'pymethoddef' adds functions written for Python, and is left out";
      this.diagnostics.push({ severity: 'warning', message, location });
    } else if (/^(?:common\b|parameter\s*\()/i.test(statement.text)) this.draft.loose.push(asFortran(statement));
    else if (TYPE_START.test(statement.text) || /^dimension\b/i.test(statement.text)) this.draft.loose.push(statement);
    else if (command?.word !== 'doc' && !/^(?:use|implicit)\b/i.test(statement.text)) {
      const hint = "a signature starts with 'python module', 'interface', 'subroutine', 'function' or 'module'";
      syntaxError(statement, 'this stands outside any procedure or module', hint);
    }
  }

  add(statement: SourceStatement): void {
    const { text } = statement;
    const { frame } = this;
    const end = END.exec(text);
    const python = /^python\s*module\s+(\S+)$/i.exec(text);
    const heading = /^(?:[^'"!:]*[\s)])?(?:subroutine|function)\s+[a-z_]/i.test(text) && !readCommand(statement);
    if (end) this.close(statement, end[1]);
    else if (python) {
      const draft = { name: python[1], userCode: [], statements: [], loose: [] };
      this.drafts.push(draft);
      this.open('python module', statement, draft.statements, draft);
    } else if (heading && spellProcedure(withoutBlanks(text))) this.procedure(statement);
    else if (/^(?:abstract\s+)?interface\b/i.test(text)) {
      const groups = !frame || (frame.kind === 'module' && /^interface$/i.test(text));
      // f2py gives a name to an abstract interface, too.
      const own = { ...statement, text: text.replace(/^(abstract\s+interface).*/i, '$1') };
      this.open(groups ? 'wrapper' : 'interface', own);
    } else if (!frame && /^module\s+\w+$/i.test(text)) this.open('module', statement);
    else if (!frame && /^block\s*data\b/i.test(text)) this.open('block data', { ...statement, text: 'block data' });
    else if (!frame) this.outsideUnits(statement);
    else if (/^type\b\s*[^\s(]/i.test(text)) this.open('type', statement);
    else if (/^enum\s*,/i.test(text)) this.open('enum', statement);
    else if (/^contains$/i.test(text)) {
      if (frame.kind === 'type' && !frame.contains) this.emit(statement);
      frame.contains = true;
    } else if (frame.kind === 'interface' || (frame.kind === 'type' && frame.contains) || PLAIN_FORTRAN.test(text)) {
      this.emit(statement);
    } else if (frame.kind === 'procedure' || !readCommand(statement)) this.output.push(statement);
    else this.outsideUnits(statement);
  }

  finish(): void {
    const frame = this.frames.at(-1);
    const kind = frame?.kind.replace('wrapper', 'interface');
    if (frame) syntaxError(frame.start, `this ${kind} has no end`, "add an 'end' statement for it");
  }
}

export function signatureBlocks(statements: SourceStatement[], diagnostics: Diagnostic[]): SignatureBlock[] {
  const lowering = new Lowering(diagnostics);
  for (const statement of statements) lowering.add(statement);
  lowering.finish();
  return lowering.drafts.map(({ loose, ...block }) => ({
    ...block,
    statements: block.statements.concat(asBlockData(loose)),
  }));
}
