/* The runtime is one translation unit, so that the path of a call is inlined across its parts. */
#define _GNU_SOURCE

#include "runtime/state.h"

#include "runtime/stacks.c"
#include "runtime/stubs.c"
#include "runtime/rounding.c"
#include "runtime/failures.c"
#include "runtime/signals.c"
#include "runtime/statements.c"
#include "runtime/memory.c"
#include "runtime/hooks.c"
#include "runtime/copying.c"
#include "runtime/values.c"
#include "runtime/objects.c"
#include "runtime/turns.c"
#include "runtime/callbacks.c"
#include "runtime/loans.c"
#include "runtime/calls.c"
#include "runtime/jobs.c"
#include "runtime/units.c"
#include "runtime/addon.c"
