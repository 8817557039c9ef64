import { expect, test } from 'vitest';
import { treeOf } from '../support/reading.js';

const heading = '      SUBROUTINE RIM(DATE)\n';
const declaration = '      REAL DATE\n';

test.each([
  [
    'SLATEC',
    `*DECK RIM\n${heading}C***BEGIN PROLOGUE  RIM\nC***PURPOSE  Goes\nC            around.\nC***LIBRARY   X\nC***AUTHOR  Y\nC             of Z\nC***DESCRIPTION\nC\nC Once.\nC***REVISION HISTORY\nC   800101\nC***END PROLOGUE  RIM\n`,
    'Goes\naround.\n\nOnce.',
  ],
  [
    "a helper's prologue with no title for it",
    `${heading}C***BEGIN PROLOGUE  RIM\nC***REFER TO  WHEEL,\nC   HUB\nC\nC     Goes around.\nC\nC***ROUTINES CALLED  (NONE)\nC***END PROLOGUE  RIM\n`,
    'Goes around.',
  ],
  [
    'rulers after the declarations',
    `*DECK RIM\n${heading}${declaration}C------\nC Goes around.\nC------\n`,
    'Goes around.',
  ],
  [
    'old LAPACK',
    `${heading}*\n*  -- LAPACK routine (version 3.0) --\n*     June 1999\n*\n*     .. Scalar Arguments ..\n${declaration}*     ..\n*\n*  Purpose\n*  =======\n*\n*  Goes around.\n`,
    'Goes around.',
  ],
  [
    'Doxygen',
    `*> \\brief \\b RIM\n*\n*> \\par Purpose:\n*> \\verbatim\n*> Goes around.\n*> \\endverbatim\n*\n*> \\author Y\n*> \\date 1999\n*> \\ingroup g\n${heading}`,
    'Goes around.',
  ],
  ['FORD', `${heading}!! version: experimental\n!! author: Y\n!!\n!! Goes around.\n`, 'Goes around.'],
  ["FORD's other style", `!> author: Y\n!\n!  Goes around.\n\n${heading}`, 'Goes around.'],
  ['a notice', `C Copyright 1999 Y.\nC All rights reserved.\nC\nC Goes around.\n${heading}`, 'Goes around.'],
  ['an argument named like metadata', `${heading}C Goes around.\nC Date: when.\n`, 'Goes around.\nDate: when.'],
  ['a remark on the locals', `${heading}${declaration}C------\nC Local variables\nC------\n      REAL X\n`, ''],
])('the description, from %s', async (_, text, expected) => {
  const { procedures } = await treeOf({ 'a.f': `${text}      DATE = 1\n      END\n` });
  expect(procedures[0].doc).toBe(expected);
});
