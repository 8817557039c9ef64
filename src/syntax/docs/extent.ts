/** Reads the size that `*` hides from a comment in the style of BLAS and LAPACK. In doubt it gives none. */
import { splitOutside, takeGroup } from '../../source/respell/text.js';

const START = /\barray,?\s+(?:of\s+)?dimension\s*(?:at\s+least\s*)?(?=\()/i;
const CASE = String.raw`when (\w+) = '(\w)'(?: or '\w')?,? and`;
/** `(1+(n-1)*incx) when TRANS = 'N' or 'n' and at least (1+(m-1)*incx) otherwise`, after its first group. */
const TWO_GROUPS = new RegExp(String.raw`^${CASE} at least (\(.*?\)) otherwise`);
/** `(LDA, ka), where ka is k when TRANSA = 'N' or 'n', and is m otherwise`, after its group. */
const NAMED = new RegExp(
  String.raw`^,? ?where (\w+) is (\w+) ${CASE} (?:\1 )?is (\w+) (?:otherwise|when \3 = '\w'(?: or '\w')?\.)`,
);
/** The sentence goes on. After a line end, a capital letter starts a new one. */
const GOES_ON = /^[ .,;]*(?:[-+*/(]|(?:if|when|where|for|or|and|otherwise|unless)\b)/i;
const GOES_ON_BELOW = /^[\s.,;]*(?:[-+*/(]|(?:if|when|where|for|or|and|otherwise|unless)\b)/;

/** Whether the whole array may be a stand-in. That half of a matrix, or an empty problem, uses none does not count. */
function mayBeUnused(text: string): boolean {
  return [...text.matchAll(/not (?:be )?(?:referenced|used|accessed|needed)|dummy/gi)].some(({ index }) => {
    const sentence =
      text
        .slice(Math.max(0, index - 56), index)
        .split(/[.;:]/)
        .at(-1) ?? '';
    return !/triang|diagonal|is zero/i.test(sentence);
  });
}

function choice(option: string, letter: string, then: string, otherwise: string): string {
  return `merge(${then},${otherwise},${option}=='${letter.toUpperCase()}'.or.${option}=='${letter.toLowerCase()}')`;
}

/** The least extent of the last dimension, as Fortran. */
export function lastExtent(doc: string, rank: number): string | undefined {
  const start = START.exec(doc);
  const group = start && takeGroup(doc.slice(start.index + start[0].length));
  const extents = group ? splitOutside(group.inside) : [];
  const last = extents.at(-1);
  if (!group || !last || extents.length !== rank) return undefined;
  const rest = group.rest.replace(/\s+/g, ' ');
  if (mayBeUnused(rest)) return undefined;
  const [, option, letter = '', other = ''] = TWO_GROUPS.exec(rest) ?? [];
  if (option) return choice(option, letter, last, other);
  const [, name, then = '', selector = '', key = '', otherwise = ''] = NAMED.exec(rest) ?? [];
  if (name === last) return choice(selector, key, then, otherwise);
  const sameLine = doc.slice(0, doc.length - group.rest.length).match(/\) *$/);
  const goesOn = sameLine ? GOES_ON.test(group.rest) : GOES_ON_BELOW.test(group.rest);
  return goesOn || /dimension ?(?:is |at least )?\(/i.test(rest) ? undefined : last;
}
