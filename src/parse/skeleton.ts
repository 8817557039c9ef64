import { type Diagnostic, fail } from '../diagnostics.js';
import { LIMITS } from '../source/limits.js';
import type { Statement } from '../source/statement.js';
import { didYouMean } from '../suggest.js';
import { ACTION_START, isAssignment } from './action.js';
import { TYPE_START, takeType } from './declaration.js';
import { type Header, readHeader } from './header.js';
import { checkCharacters, indexOutside, isName, syntaxError } from './text.js';

/** A statement, and who reads it. */
export interface Row {
  statement: Statement;
  /** `local` is a specification inside a `block` construct, of which only the names matter. */
  role: 'structure' | 'declaration' | 'specification' | 'action' | 'directive' | 'local';
  /** For the grammar: the statement in free form, with blanks back after its keywords. */
  code?: string;
  header?: Header;
}

type FrameKind = 'module' | 'submodule' | 'program' | 'block data' | 'subroutine' | 'function' | 'procedure';
interface Frame {
  kind: FrameKind | 'interface' | 'type' | 'enum' | 'block' | 'structure';
  start: Statement;
  contains?: boolean;
  executing?: boolean;
  /** The grammar does not see it. */
  hidden: boolean;
}

const UNITS = new Set(['module', 'submodule', 'program', 'block data', 'subroutine', 'function', 'procedure']);
const END =
  /^end(?:$|(module|submodule|program|blockdata|subroutine|function|procedure|interface|type|enum|structure))/i;
const SPECIFICATION =
  /^(?:implicit|parameter|dimension|codimension|common|equivalence|external|intrinsic|intent|optional|save|target|pointer|allocatable|value|volatile|asynchronous|contiguous|protected|public|private|bind\(|import|namelist|generic[,:]|data|entry|sequence|automatic|static|format\()/i;
const KEYWORDS =
  'subroutine function module program integer real complex logical character double implicit dimension contains interface type use end'.split(
    ' ',
  );

/** `keyword, attributes :: names`, from a statement that may lack the colons. */
function withColons(keyword: string, rest: string): string {
  return indexOutside(rest, '::') < 0 ? `${keyword} :: ${rest}` : `${keyword}${rest[0] === ':' ? ' ' : ''}${rest}`;
}

function spellingHint({ pieces }: Statement): string | undefined {
  const words = pieces[0]?.line.text.match(/[a-z]{3,}/gi)?.slice(0, 2) ?? [];
  const unknown = words.filter((word) => !KEYWORDS.includes(word.toLowerCase()));
  return unknown.map((word) => didYouMean(word, KEYWORDS)).find(Boolean);
}

/** Without blanks, what a statement is depends on where it stands: `real function f(n)` may declare an array. */
class Classifier {
  private readonly frames: Frame[] = [];

  constructor(private readonly diagnostics: Diagnostic[]) {}

  private open(kind: Frame['kind'], statement: Statement, code: string, header?: Header): Row {
    if (this.frames.length >= LIMITS.nesting) {
      fail(`scopes are nested more than ${LIMITS.nesting} deep`, { location: statement.location });
    }
    const hidden = kind === 'block' || kind === 'structure' || (this.frames.at(-1)?.hidden ?? false);
    this.frames.push({ kind, start: statement, hidden });
    return { statement, role: 'structure', code, header };
  }

  private close(statement: Statement, frame: Frame, word: string | undefined): Row {
    const fits = word ? word.toLowerCase() === frame.kind.replace(' ', '') : UNITS.has(frame.kind);
    if (!fits) {
      const { line } = frame.start.location;
      syntaxError(statement, `this does not end the ${frame.kind} of line ${line}`, `'end ${frame.kind}' comes first`);
    }
    this.frames.pop();
    return { statement, role: 'structure', code: `end ${frame.kind}` };
  }

  private procedure(statement: Statement): Row | undefined {
    const header = readHeader(statement.text);
    if (header === 'malformed') syntaxError(statement, 'cannot read the heading of this procedure');
    if (!header || header.word === 'entry') return undefined;
    return this.open(header.word, statement, `${header.word} p()`, header);
  }

  private unit(statement: Statement): Row | undefined {
    const [, word = '', rest = ''] = /^(module|submodule|program|blockdata)(.*)$/i.exec(statement.text) ?? [];
    const kind = word.toLowerCase().replace('kd', 'k d') as FrameKind | '';
    if (!kind) return this.procedure(statement);
    const name = kind === 'submodule' ? rest.replace(/^\([\w$]+(?::[\w$]+)?\)/, '') : rest;
    if (!isName(name) && !(kind === 'block data' && name === '')) syntaxError(statement, `a ${kind} needs a name`);
    return this.open(kind, statement, `${kind} ${rest}`);
  }

  private inType(statement: Statement, frame: Frame): Row | undefined {
    const [, keyword, rest = ''] = /^(procedure|generic|final)(.*)$/i.exec(statement.text) ?? [];
    if (keyword && frame.contains) return { statement, role: 'structure', code: withColons(keyword, rest) };
    if (/^(?:private|sequence)$/i.test(statement.text)) return { statement, role: 'structure', code: statement.text };
    return frame.contains ? undefined : this.declaration(statement);
  }

  private declaration(statement: Statement): Row | undefined {
    const { text } = statement;
    if (!TYPE_START.test(text)) return undefined;
    const { type, rest } = takeType(text) ?? syntaxError(statement, 'cannot read the type of this declaration');
    // The grammar misreads `character*(*)` and the attributes of procedures, and is slow on long tables of data.
    const plain = type.base !== 'procedure' && text.length < 2000 && !/\*\(|^record|^byte/i.test(text);
    const spaced = type.text.replace(/^double/i, '$& ');
    return {
      statement,
      role: 'declaration',
      code: plain ? withColons(spaced, rest.replace(/^,(?!.*::)/, '')) : undefined,
    };
  }

  private specification(statement: Statement, frame: Frame): Row | undefined {
    const { text } = statement;
    const [, keyword, rest = ''] = /^(use|type|(?:abstract)?interface|enum,|structure\/)(.*)$/i.exec(text) ?? [];
    const word = keyword?.toLowerCase();
    if (word === 'use') return { statement, role: 'structure', code: withColons('use', rest) };
    if (word === 'enum,') return this.open('enum', statement, 'enum, bind(c)');
    if (word === 'structure/') return this.open('structure', statement, '');
    if (word === 'interface') return this.open('interface', statement, `interface ${rest}`);
    if (word === 'abstractinterface') return this.open('interface', statement, 'abstract interface');
    if (word === 'type' && /^[a-z,:]/i.test(rest) && !(frame.executing && /^is\(/i.test(rest))) {
      return this.open('type', statement, withColons('type', rest));
    }
    if (/^procedure[,:]/i.test(text)) {
      return { statement: { ...statement, text: `procedure()${text.slice(9)}` }, role: 'declaration' };
    }
    return SPECIFICATION.test(text) ? { statement, role: 'specification' } : this.declaration(statement);
  }

  private action(statement: Statement, frame: Frame, known: boolean): Row | undefined {
    if (frame.kind === 'module' || frame.kind === 'submodule') return undefined;
    if (!known && !frame.executing) {
      if (indexOutside(statement.text, '::') >= 0) return undefined;
      const { location } = statement;
      const message = 'this statement is not understood, and is passed over';
      this.diagnostics.push({ severity: 'warning', message, location, hint: spellingHint(statement) });
    }
    frame.executing ||= known;
    return { statement, role: 'action' };
  }

  private inFrame(statement: Statement, frame: Frame): Row | undefined {
    const { text } = statement;
    const { kind } = frame;
    const executable = UNITS.has(kind) ? !frame.contains : kind === 'block';
    // Without its blank, the old `parameter n = 3` is an assignment.
    if (executable && !frame.executing && /^\s*parameter\s+[a-z]/i.test(statement.pieces[0]?.line.text ?? ''))
      return { statement, role: 'specification' };
    if (executable && isAssignment(text)) return this.action(statement, frame, true);
    if (kind === 'block' && /^endblock/i.test(text)) return this.close(statement, frame, 'block');
    const end = END.exec(text);
    if (end) return this.close(statement, frame, end[1]);
    if (kind === 'structure') return { statement, role: 'local' };
    if (/^contains$/i.test(text) && !frame.contains) {
      frame.contains = true;
      return { statement, role: 'structure', code: 'contains' };
    }
    if (kind === 'type') return this.inType(statement, frame);
    if (kind === 'enum') return /^enumerator/i.test(text) ? { statement, role: 'specification' } : undefined;
    if (!executable) {
      const names = /^(?:module)?procedure(?!\()(?:::)?(.*)$/i.exec(text)?.[1];
      if (names === undefined) return this.procedure(statement);
      if (kind !== 'interface') return this.open('procedure', statement, `module procedure ${names}`);
      return { statement, role: 'structure', code: `module procedure :: ${names}` };
    }
    if (/^(?:[\w$]+:)?block$/i.test(text)) {
      frame.executing = true;
      return this.open('block', statement, '');
    }
    if (/^[\w$]+:(?!:)/.test(text)) return this.action(statement, frame, true);
    const declared = this.specification(statement, frame);
    if (declared || ACTION_START.test(text)) return declared ?? this.action(statement, frame, true);
    if (typeof readHeader(text) === 'object') {
      const hint = `add 'end ${kind}' or 'contains' before it`;
      syntaxError(statement, `a procedure starts inside the ${kind} of line ${frame.start.location.line}`, hint);
    }
    return this.action(statement, frame, false);
  }

  rowsOf(statement: Statement): Row[] {
    if (statement.directive) return [{ statement, role: 'directive' }];
    const { text } = statement;
    const rows: Row[] = [];
    if (this.frames.length === 0) {
      const unit = isAssignment(text) ? undefined : this.unit(statement);
      if (unit) return [unit];
      const starts = [ACTION_START, SPECIFICATION, TYPE_START, /^(?:use|type|interface|enum|[\w$]+:)/i];
      if (!isAssignment(text) && (/^end./i.test(text) || !starts.some((start) => start.test(text)))) {
        syntaxError(statement, 'a module, a procedure or a program should start here', spellingHint(statement));
      }
      // A main program needs no heading.
      rows.push(this.open('program', statement, 'program main'));
    }
    const frame = this.frames.at(-1) as Frame;
    const row = this.inFrame(statement, frame);
    if (!row) syntaxError(statement, `this cannot stand here, in the ${frame.kind}`, spellingHint(statement));
    const hidden = frame.hidden || this.frames.at(-1)?.hidden;
    if (!hidden || row.role === 'action') return [...rows, row];
    return frame.kind === 'block' ? [...rows, { statement, role: 'local' }] : rows;
  }

  finish(): void {
    const frame = this.frames.at(-1);
    if (frame) syntaxError(frame.start, `this ${frame.kind} has no end`, `add 'end ${frame.kind}'`);
  }
}

/** Sorts statements into those that the grammar reads and those that are kept from it, such as all executable ones. */
export function classify(statements: Statement[], diagnostics: Diagnostic[]): Row[] {
  const classifier = new Classifier(diagnostics);
  const rows = statements.flatMap((statement) => {
    const made = classifier.rowsOf(statement);
    if (made.at(-1)?.role !== 'action') checkCharacters(statement);
    return made;
  });
  classifier.finish();
  return rows;
}
