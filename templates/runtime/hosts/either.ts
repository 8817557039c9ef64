/** The host of a package that has both an addon and WebAssembly. */
import type { Host } from '../host.js';
import { isNodeLike } from './environment.js';
import { createNativeHost, findAddon, hostOf } from './napi.js';
import { createWasmHost } from './wasm/host.js';
import { wasmSettings } from './wasm/settings.js';

export function createEitherHost(chosen: string | undefined): Host {
  const hasNoAddons = wasmSettings.isChosen || !isNodeLike();
  if (chosen === 'wasm' || (hasNoAddons && chosen !== 'native')) return createWasmHost();
  if (chosen === 'native') return createNativeHost();
  const addon = findAddon();
  return addon ? hostOf(addon) : createWasmHost();
}
