/** Takes the description out of a prologue, leaving its markers and what it says of authors, versions and licences. */
import { indentOf, tidy } from './markup.js';

/** `***PURPOSE` in SLATEC's prologues and `\Description:` in ARPACK's start a section, which runs to the next. */
const KEPT_SECTION = /^\s*(?:\*{3} ?(?:purpose|(?:long )?description|abstract)\b|\\(?:description|remarks)\b):?\s*/i;
const DROPPED_SECTION =
  /^\s*(?:\*{2,3} ?(?:(?:begin|end) prologue|subsidiary|library|category|type|keywords|authors?|date written|revision|routines called|common blocks|see also|refer to|references|first executable)\b|\\(?:BeginDoc|EndDoc|BeginLib|EndLib|Name|Usage)\b)/i;
/** These end at a blank line, after which a helper's description may come with no title. */
const SHORT_SECTION = /^\s*\*{2,3} ?(?:begin prologue|subsidiary|see also|refer to)\b/i;
const ARGUMENTS_SECTION = /^\s*\\(?=Arguments)/;

/** A title with its text after it or indented below it, as in FORD's `author: ...`. */
const METADATA =
  /^\s*(?:(authors?|programmers?|written by|date(?: written)?|created|(?:last )?modified|version|revision(?: history)?|history|licen[cs](?:e|ing)|copyright|category|keywords|file(?: ?name)?|since|display|(?:sub)?routines (?:called|used))\s*(?::|$)|(?:graph|source|deprecated|proc_internals): *(?:true|false)$)/i;

/** Lines for an editor, a compiler or f2py. */
const FOR_TOOLS = /^(?:\$|(?:dec|dir|gcc)\$|%?\w*\s*-\*-.*-\*-|\s*in\s*(?::\S*)?$)/i;

/** Lines for a deck of cards or a version control system, and bare titles. */
const MARKER = /^\s*(?:\*?(?:COM)?DECK\b|\$\w+:.*\$$|@\(#\)|\.\.(?: .* \.\.)?$|(?:purpose|description|abstract):?$)/i;

export const withoutMarkers = (lines: string[]): string[] => lines.filter((line) => !FOR_TOOLS.test(line));

/** What starts a paragraph that is all notice. */
const NOTICE = /^\s*(?:copyright\b|\(c\) +(?:copyright|\d{4})|SPDX-|-- .*(?:LAPACK|BLAS).*(?:routine|package))/i;

function withoutDroppedSections(lines: string[]): string[] {
  const sections: string[][] = [[]];
  let [current, isPurpose, isShort] = [sections[0], false, false];
  for (const line of lines) {
    const isMarked = line.includes('**') || line.includes('\\');
    const title = isMarked ? (KEPT_SECTION.exec(line) ?? ARGUMENTS_SECTION.exec(line))?.[0] : undefined;
    if (title !== undefined) {
      [current, isPurpose] = [[line.slice(title.length)], title.toLowerCase().includes('purpose')];
      sections.push(current);
    } else if (isMarked && DROPPED_SECTION.test(line)) [current, isShort] = [undefined, SHORT_SECTION.test(line)];
    else if (!current && isShort && !line.trim()) {
      [current, isPurpose] = [[], false];
      sections.push(current);
    } else current?.push(isPurpose ? line.trimStart() : line);
  }
  return sections.length === 1 ? (sections[0] ?? []) : sections.flatMap((section) => ['', ...tidy(section)]);
}

/** `name` is the entity's own. `dummies` may have the names of metadata, and are described under them. */
export function descriptionIn(lines: string[], name: string, dummies: string[] = []): string[] {
  const kept: string[] = [];
  let skips: ((line: string) => boolean) | undefined;
  for (const line of withoutDroppedSections(withoutMarkers(lines))) {
    if (skips?.(line)) continue;
    skips = undefined;
    const [metadata, title = ''] = METADATA.exec(line) ?? [];
    if (metadata && !dummies.some((dummy) => dummy.toLowerCase() === title.toLowerCase())) {
      const standsAlone = line.trimEnd() === metadata.trimEnd();
      // FORD's text may start right below, a little indented.
      skips = (next) => (next.trim() === '' ? standsAlone : indentOf(next) > indentOf(line) + Number(!standsAlone));
    } else if (!kept.at(-1)?.trim() && NOTICE.test(line)) skips = (next) => next.trim() !== '';
    else if (!MARKER.test(line)) kept.push(line.replace(/^(\s*)(?:summary|purpose) *[:-] +/i, '$1'));
  }
  const text = tidy(kept);
  const [, title] =
    /^\s*(?:[\\@]brief +(?:\\b +)?)?(?:(?:subroutine|function|module) +)?([\w$]+)$/i.exec(text[0] ?? '') ?? [];
  return title?.toLowerCase() === name.toLowerCase() ? tidy(text.slice(1)) : text;
}

const PROLOGUE = /^\W*(?:purpose|abstract|description)\b/im;
const ABOUT_DECLARATIONS =
  /^\W*(?:local|internal|declar|variables|parameters|arguments|common|external|intrinsic|executable|(?:the following|data|dummy|input|output)\b)/i;

/** Whether a comment that stands among the declarations says by its title that it describes the procedure. */
export function isPrologue(lines: string[]): boolean {
  return PROLOGUE.test(lines.join('\n'));
}

/** Whether such a comment reads like a description: it speaks of the procedure, or is set off by rulers. */
export function mayDescribe(text: string[], name: string, isRuled: boolean): boolean {
  const start = text.slice(0, 4).join(' ').toLowerCase();
  if (start === '' || ABOUT_DECLARATIONS.test(start)) return false;
  const namesIt =
    name.length > 2 && start.split(/\W+/).slice(0, 6).includes(name.toLowerCase()) && !start.includes('=');
  return isRuled || namesIt || /\bthis\s+(?:(?:sub)?routine|function|subprogram|procedure)\b|\bpurpose\b/.test(start);
}
