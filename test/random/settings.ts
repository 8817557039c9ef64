/** `FBIND_LONG=1` makes the properties run long, and `FBIND_SEED` starts them elsewhere. */
export const isLong = Boolean(process.env.FBIND_LONG);
export const seed = Number(process.env.FBIND_SEED ?? 1977);
export const timeout = isLong ? 7_200_000 : 300_000;
