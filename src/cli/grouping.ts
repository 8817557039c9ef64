// Cuts a long list of diagnostics down to a screen: the first few of each kind, and a count of the rest.
import type { Diagnostic } from '../diagnostics.js';

/** A kind with no more than this many is shown whole, unless there are many kinds. */
const FEW = 5;
const SHOWN = 3;
/** Of all kinds together. */
const SCREENFUL = 16;

interface Kind {
  first: Diagnostic;
  words: Set<string>;
  members: Diagnostic[];
}

/** The words of the message that are plainly no names, places or numbers. */
function proseOf({ message }: Diagnostic): Set<string> {
  const words = message.replace(/(?<!\w)'[^']*'/g, '').split(/[\s,:;]+/);
  return new Set(words.filter((word) => /^[A-Za-z]+$/.test(word)));
}

/** Messages come from compilers and transforms too, so their kind is told by their wording: most of it is the same. */
function isOfKind(diagnostic: Diagnostic, words: Set<string>, kind: Kind): boolean {
  if (diagnostic.severity !== kind.first.severity || diagnostic.code !== kind.first.code) return false;
  const shared = [...words].filter((word) => kind.words.has(word)).length;
  return shared >= 0.7 * Math.max(words.size, kind.words.size);
}

function kindsOf(diagnostics: Diagnostic[]): Kind[] {
  const kinds: Kind[] = [];
  for (const diagnostic of diagnostics) {
    const words = proseOf(diagnostic);
    const kind = kinds.find((each) => isOfKind(diagnostic, words, each));
    if (kind) kind.members.push(diagnostic);
    else kinds.push({ first: diagnostic, words, members: [diagnostic] });
  }
  return kinds;
}

/** A hint that the last one gave is not repeated. */
function shortened({ first, members }: Kind, shown: number): Diagnostic[] {
  const head = members
    .slice(0, shown)
    .map((each, i, all) => (each.hint === all[i + 1]?.hint ? { ...each, hint: undefined } : each));
  const rest = members.slice(shown);
  if (rest.length === 0) return head;
  const names = [...new Set(rest.flatMap(({ missing }) => missing ?? []))];
  const listed = names.length > 0 ? ` (${names.slice(0, 12).join(', ')}${names.length > 12 ? ', ...' : ''})` : '';
  return [
    ...head,
    { severity: first.severity, message: `and ${rest.length} more of this kind${listed}; --verbose shows all` },
  ];
}

export function summarise(diagnostics: Diagnostic[]): Diagnostic[] {
  const kinds = kindsOf(diagnostics);
  const roomy = kinds.flatMap((kind) => shortened(kind, kind.members.length > FEW ? SHOWN : FEW));
  return roomy.length <= SCREENFUL ? roomy : kinds.flatMap((kind) => shortened(kind, kind.members.length > 2 ? 1 : 2));
}
