// Times a loop for the contenders that run on Node.
const BATCH_MS = 2;
const WARMING_MS = 60;

function milliseconds(loop, count) {
  const start = performance.now();
  loop(count);
  return performance.now() - start;
}

/** Short batches, so that some of them escape whatever else the machine is doing. */
export function best(loop, batches = 40) {
  let count = 1;
  for (const end = performance.now() + WARMING_MS; performance.now() < end; ) {
    if (milliseconds(loop, count) < BATCH_MS) count *= 2;
  }
  return (Math.min(...Array.from({ length: batches }, () => milliseconds(loop, count))) / count) * 1e6;
}
