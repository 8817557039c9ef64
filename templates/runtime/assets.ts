import { host } from './host.js';
import { assetUrls } from './identity.js';

/** Lets Fortran find the package's data files. */
export function openAssets(): void {
  host.useAssets(assetUrls);
}
