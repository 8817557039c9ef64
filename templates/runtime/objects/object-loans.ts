import { Region } from '../arrays/regions.js';
import { Allocation, Owner } from './lifetimes.js';
import { lentObjects } from './object-values.js';

/** The objects that one run of a callback borrows. */
export class ObjectLoan {
  private readonly region = new Region();
  private readonly owner = new Owner(new Allocation(0, 0, 0, undefined));

  borrow<T>(slot: number, isArray: boolean): T {
    return lentObjects<T>(slot, isArray, this.region, this.owner);
  }

  close(): void {
    this.owner.alive = false;
    this.region.end();
  }
}
