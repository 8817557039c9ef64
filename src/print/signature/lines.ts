/** The layout of a signature file. An entry with line ends in it is a `'''` block, whose text is left alone. */
const WIDTH = 120;
const MARK = '!fbind ';

export function indented(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

/** Hides statements from f2py, which takes them for comments. */
export function ownLines(lines: string[]): string[] {
  return lines.map((line) => {
    const bare = line.replace(/^( *)!fbind /, '$1');
    return /^ *(?:!|$)/.test(bare) ? bare : MARK + bare;
  });
}

/** With a blank line between one part and the next. */
export function spaced(parts: string[][]): string[] {
  return parts.filter((part) => part.length > 0).flatMap((part, index) => (index > 0 ? ['', ...part] : part));
}

export function docLines(doc: string): string[] {
  return doc ? doc.split('\n').map((line) => `!> ${line}`.trimEnd()) : [];
}

/** A statement, continued after commas where it is long. */
export function continued(statement: string): string[] {
  if (statement.length <= WIDTH - 20) return [statement];
  const lines = [''];
  for (const piece of statement.match(/(?:'[^']*'|"[^"]*"|[^,])*,?/g) ?? []) {
    const last = lines.pop() ?? '';
    if (last && piece && last.length + piece.length > WIDTH - 20) lines.push(`${last} &`, `    ${piece.trimStart()}`);
    else lines.push(last + piece);
  }
  return lines;
}

/** A declaration with its doc comment, which stands at the end of the line if it fits there. */
export function documented(statement: string, doc: string): string[] {
  const isShort = doc && !doc.includes('\n') && statement.length + doc.length < WIDTH - 16;
  return isShort ? [`${statement} !< ${doc}`] : [...docLines(doc), statement];
}

/** A statement that holds C. */
export function withCode(word: string, code: string | undefined, asBlock = false): string[] {
  if (code === undefined) return [];
  return [asBlock || /[\n!]|&$/.test(code) ? `${word} '''\n${code}\n'''` : `${word} ${code}`.trimEnd()];
}
