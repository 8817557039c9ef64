import type { ReferenceEntry } from './entries.js';
import type { Format, Front } from './format.js';

export interface DocumentSettings extends Front {
  intro?: string;
  /** Signatures and first paragraphs only. */
  brief?: boolean;
}

const KIND_NAMES = new Map([
  ['module', 'Module'],
  ['common', 'Common block'],
  ['class', 'Class'],
]);

/** Formulas, tables and lists in comments are laid out with blanks, which running text would lose. */
function isLaidOut(paragraph: string): boolean {
  return /^[ \t]+\S|[^\s.] {3,}\S/m.test(paragraph) || /\n([-*]|\d+[.)]) /.test(paragraph);
}

export function prose(text: string, format: Format, most?: number): string[] {
  return text
    .replace(/[^\P{Cc}\n\t]/gu, '')
    .split(/\n\s*\n/)
    .filter((paragraph) => paragraph.trim() !== '')
    .slice(0, most)
    .map((paragraph) =>
      isLaidOut(paragraph) ? format.verbatim(paragraph.trimEnd(), '') : format.paragraph(paragraph),
    );
}

export function describeEntry(entry: ReferenceEntry, level: number, format: Format, brief = false): string[] {
  const { kind, name, signatures, doc, parameters, members } = entry;
  const terms = parameters.map((parameter) => {
    const { declaration } = parameter;
    const isNamed = declaration.includes('::');
    return {
      term: isNamed ? declaration : [declaration, parameter.name].filter(Boolean).join(' :: '),
      text: parameter.doc,
    };
  });
  return [
    format.heading(level, [KIND_NAMES.get(kind), name].filter(Boolean).join(' ')),
    ...(signatures.length > 0 ? [format.verbatim(signatures.join('\n'), 'ts')] : []),
    ...prose(doc, format, brief ? 1 : undefined),
    ...(terms.length > 0 && !brief ? [format.definitions(terms)] : []),
    ...members.flatMap((member) => describeEntry(member, level + 1, format, brief)),
  ];
}

/** The reference of a package's API. */
export function emitReference(entries: ReferenceEntry[], format: Format, settings: DocumentSettings): string {
  const body = entries.flatMap((entry) => describeEntry(entry, 1, format, settings.brief));
  return format.document(settings, [...prose(settings.intro ?? '', format), ...body]);
}
