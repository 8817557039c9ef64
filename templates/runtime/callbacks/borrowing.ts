/** Finds the loan for an array that is not just like the last: an earlier copy of its shape, or a new one. */
import { sizeOf } from '../arrays/layout.js';
import { isAddon } from '../arrays/locations.js';
import { placeAt } from '../arrays/results.js';
import { type Element, elements } from '../values/elements.js';
import type { Callback } from './callbacks.js';
import { CopyLoan, DoublesLoan, isInRecord } from './copy-loans.js';
import { DepositLoan } from './deposit-loans.js';
import { isShown, type Lending, type Lent, type Loan, MissingLoan, runOf, UnsizedLoan } from './loans.js';
import { endViewsAt, standingViews } from './standing-views.js';
import { ViewLoan } from './view-loans.js';

/** Above this size, making a view costs less than copying. */
const VIEW_BYTES = 16384;
/** How many copies are kept for one argument: for calls that nest, and for shapes that alternate. */
const SPARES = 4;

const bytesIn = ({ place, element }: Lent): number => sizeOf(place.shape) * element.bytes;

function newLoan(lent: Lent, { signature, site }: Callback, missing: null | undefined): Loan {
  const { slot, element, lending, place } = lent;
  if (place.address === 0) return new MissingLoan(lent, site, missing);
  if (place.shape.at(-1) === -1) return new UnsizedLoan(lent, site);
  const bytes = bytesIn(lent);
  const run = isShown(lent) && bytes > 0 ? runOf(place) : undefined;
  // In WebAssembly, any call that the callback makes could empty a view.
  if (run && (lending === 'shared' || (bytes > VIEW_BYTES && isAddon))) return new ViewLoan(lent, site, run, signature);
  if (!isInRecord(slot)) return new (run && isAddon ? DepositLoan : CopyLoan)(lent, site).fill();
  return new (element === elements.float64 && place.shape.length === 1 ? DoublesLoan : CopyLoan)(lent, site).fill();
}

function renewSpare(spares: CopyLoan[], site: string, element: Element): CopyLoan | undefined {
  for (let i = 0; i < spares.length; i++) {
    const spare = spares[i];
    if (!spare.renew(site, element)) continue;
    // The next callback is likely to be like this one.
    spares[i] = spares[0];
    spares[0] = spare;
    return spare;
  }
  return undefined;
}

/** `missing` is what the callback gets for an array that is absent or not allocated. */
export function borrow(
  callback: Callback,
  slot: number,
  element: Element,
  name: string,
  lending: Lending,
  missing?: null,
): Loan {
  const { loans, spares } = callback.signature;
  if (standingViews.length > 0) endViewsAt(slot);
  spares[slot] ??= [];
  let loan: Loan | undefined = renewSpare(spares[slot], callback.site, element);
  if (loan === undefined) {
    const lent = { slot, element, name, lending, place: placeAt(slot) };
    loan = newLoan(lent, callback, missing);
    if (loan instanceof CopyLoan && bytesIn(lent) > VIEW_BYTES) return loan;
    if (loan instanceof CopyLoan && spares[slot].unshift(loan) > SPARES) spares[slot].pop()?.retire();
  }
  loans[slot] = loan;
  return loan;
}

/** An array that C lent by rows. */
export function transposed(array: unknown): unknown {
  return (array as { transpose(): unknown }).transpose();
}
