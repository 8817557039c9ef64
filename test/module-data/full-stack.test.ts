import { expect, test } from 'vitest';
import { printedWithManners as printed } from '../support/shared-builds.js';

test("a view is never left over freed memory when JavaScript's stack is full", async () => {
  // At some depth there is room to call Fortran, and none to detach the view.
  const [attempts, stale] = await printed(`
    let [attempts, stale] = [0, 0];
    for (let room = 0; room < 60; room++) {
      m.refill(100);
      const view = m.manners.store;
      let left = room;
      const dive = () => {
        try { dive() } catch (error) {
          if (left-- > 0) throw error;
          try { m.refill(100) } catch { attempts++ }
        }
      };
      dive();
      m.refill(100);
      if (view.length > 0) stale++;
    }
    print(attempts, stale);`);
  expect(attempts).toBeGreaterThan(0);
  expect(stale).toBe(0);
});
