/** Works through the items, `jobs` at a time. After a failure nothing new starts, and what runs is waited for. */
export async function inParallel<T>(
  items: T[],
  jobs: number,
  work: (item: T, index: number) => Promise<void>,
): Promise<void> {
  const queue = items.entries();
  const failures: unknown[] = [];
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) {
      if (failures.length === 0) await work(item, index).catch((error) => failures.push(error));
    }
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  if (failures.length > 0) throw failures[0];
}
