import { host } from './host.js';
import { listAssets } from './identity.js';

/** Lets Fortran find the package's data files. */
export function openAssets(): void {
  const urls: [string, { href: string }][] = [];
  listAssets((name, url) => urls.push([name, url]));
  host.useAssets(urls);
}
