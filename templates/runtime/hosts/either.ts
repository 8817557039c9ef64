/** The host of a package that has both an addon and WebAssembly. */
import type { Host } from '../host.js';
import { findAddon, hostOf } from './napi.js';
import { createWasmHost } from './wasm/host.js';
import { wasmSettings } from './wasm/settings.js';

export function createEitherHost(): Host {
  if (wasmSettings.isChosen || typeof globalThis.process?.getBuiltinModule !== 'function') return createWasmHost();
  const chosen = process.env.FBIND_BACKEND || undefined;
  if (chosen !== undefined && chosen !== 'native' && chosen !== 'wasm')
    throw new Error(`FBIND_BACKEND must be 'native' or 'wasm', and is '${chosen}'`);
  const addon = chosen === 'wasm' ? '' : findAddon();
  if (typeof addon !== 'string') return hostOf(addon);
  if (chosen === 'native') throw new Error(addon);
  return createWasmHost();
}
