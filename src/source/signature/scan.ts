import { fail } from '../../diagnostics.js';
import { type Line, startOf } from '../lines.js';
import { type Piece, type SourceStatement, StatementList } from '../statement.js';

const BLOCK = "'''";
const HOLDS_C = /^\s*(?:callstatement|callprotoargument|usercode|pymethoddef)\b/i;

/** Inside parentheses, `a != b` and `&& !b` are C and start no comment. */
function isNegation(before: string, after: string, depth: number): boolean {
  return depth > 0 && (after[0] === '=' || (/(?:\(|&&|\|\|) ?$/.test(before.slice(-3)) && /^[\w(]/.test(after)));
}

/** The statements of a signature file, or of directives. A `'''` block stays inside its statement, line ends and all. */
export function scanSignature(lines: Line[]): SourceStatement[] {
  const list = new StatementList();
  let [text, quote, depth, continued] = ['', '', 0, false];
  let pieces: Piece[] = [];
  // Reading the whole statement again at every quote would take time in the square of its length.
  let [head, holdsC] = ['', false];
  const end = (): void => {
    list.add(text.trim(), pieces, { directive: true });
    [text, head, quote, depth, pieces] = ['', '', '', 0, []];
  };
  for (const line of lines) {
    let rest = line.text;
    if (quote !== BLOCK) {
      // No-break spaces come with text from a web page. No compiler sees a signature, so they can count as blanks.
      rest = rest.replace(/(?<![\x80-\xff])(?:\xc2?\xa0)+/g, ' ').replace(/^\s*!(?:fbind|f2py)(?=\s)/i, '');
      const start = rest.trimStart();
      if (start === '' || start[0] === '!') {
        if (!continued) list.comment(start === '' ? null : start.slice(1));
        continue;
      }
      if (continued && start[0] === '&') rest = start.slice(1);
    }
    const piece: Piece = { line };
    pieces.push(piece);
    let code = '';
    if (text === '') holdsC = HOLDS_C.test(rest);
    for (let i = 0; i < rest.length; i++) {
      const char = rest.charAt(i);
      // After other text, three quotes are Fortran's way to end a string with a quote, or to start one.
      const opens = !quote && char === "'" && /^(?:[a-z]+[\s&]*)?$/i.test(head);
      if (head.length < 80 && (head || char.trim())) head += char;
      if ((opens || quote === BLOCK) && rest.startsWith(BLOCK, i)) {
        quote = opens ? BLOCK : '';
        code += BLOCK;
        i += 2;
      } else if (quote) {
        if (char === quote) quote = '';
        code += char;
      } else if (char === '!' && !isNegation(code, rest.slice(i + 1), depth)) {
        piece.comment = rest.slice(i + 1);
        break;
      } else if (char === ';' && depth === 0 && !holdsC) {
        text += code;
        end();
        code = '';
        holdsC = HOLDS_C.test(rest.slice(i + 1, i + 80));
        pieces.push(piece);
      } else {
        if (char === "'" || char === '"') quote = char;
        depth += Number(char === '(') - Number(char === ')');
        code += char;
      }
    }
    continued = quote !== BLOCK && code.trimEnd().endsWith('&');
    text += continued ? code.trimEnd().slice(0, -1) : code;
    if (quote === BLOCK) text += '\n';
    else if (!continued) end();
  }
  if (quote === BLOCK && pieces[0]) fail(`this ${BLOCK} block is never closed`, { location: startOf(pieces[0].line) });
  end();
  return list.statements;
}
