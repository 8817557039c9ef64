/* The runtime of a WebAssembly package. JavaScript does the rest, in runtime/hosts/wasm. */
#define _GNU_SOURCE

#include "wasm/state.h"

#include "wasm/failures.c"
#include "wasm/heap.c"
#include "runtime/copying.c"
#include "runtime/values.c"
#include "runtime/objects.c"
#include "runtime/externals.c"
#include "runtime/lending.c"
#include "runtime/units.c"
#include "wasm/callbacks.c"
#include "wasm/connections.c"
#include "wasm/statements.c"
#include "wasm/system.c"
#include "wasm/calls.c"
