import { host } from './host.js';

/** Lets Fortran find the package's data files. The URL is written out so that file tracers take the folder along. */
export function openAssets(): void {
  host.useAssets(new URL('./assets/', import.meta.url));
}
