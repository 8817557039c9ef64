/** How an array argument is taken, as bits. */

export const READ = 0;
/** Fortran may write to it, so the changes to a copy go back. */
export const WRITE = 1;
export const HOLES = 2;
/** Fortran only fills it, so it may come with holes. */
export const FILL: number = WRITE | HOLES;
/** Its elements need not lie side by side. */
export const STRIDED = 4;
/** Its extents come from the array alone, so a flat one will not do. */
export const SHAPED = 8;
/** It is storage, for which an array of any rank serves, column by column. */
export const STORAGE = 16;
/** As under f2py, an array of lower rank will do, or a scalar. */
export const LOOSE = 32;
/** A copy of it outlives the call. */
export const LASTING = 64;

/** In place of a rank: the argument takes any. */
export const ANY_RANK = -1;
