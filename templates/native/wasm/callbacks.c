/*
 * Takes a call from a Fortran trampoline to its JavaScript function. No code can be made at run time, so a stub is a
 * closure, as an internal procedure is: a call through it leaves the stub's number in `fbind_chain`.
 */

typedef struct {
  fbind_procedure code;
  uintptr_t chain;
} closure;

#define IS_CLOSURE 0x80000000u

void *fbind_chain;

static closure stubs[FBIND_CALLBACK_LIMIT];
static bool stub_is_taken[FBIND_CALLBACK_LIMIT];

/* Gives whether the callback has to be made again after `wait`: see runtime/hosts/wasm/suspension.ts. */
IMPORT("callBack") bool run_callback(fbind_slot *frame, int slots);
IMPORT("wait") void wait_for_promise(void);

/* Goes round all stubs before it takes one again, so that a stale pointer is likely to be noticed. */
EXPORT("reserve") int reserve_stub(size_t trampoline) {
  static unsigned next_stub;
  for (int tries = 0; tries < FBIND_CALLBACK_LIMIT; tries++) {
    unsigned number = next_stub++ % FBIND_CALLBACK_LIMIT;
    if (stub_is_taken[number]) continue;
    stub_is_taken[number] = true;
    stubs[number] = (closure){fbind_this_package.trampolines[trampoline](), number};
    return (int)number;
  }
  return -1;
}

EXPORT("release") void release_stub(int number) { stub_is_taken[number] = false; }

EXPORT("setExternal") void set_external(int index, int stub_plus_one) { only_host.externals[index] = stub_plus_one; }

/* A frame holds a stub as its number plus one, a Fortran procedure as its address negated, and none as 0. */
fbind_procedure fbind_procedure_at(const fbind_slot *slot) {
  if (slot->number <= 0) return (fbind_procedure)(uintptr_t)-slot->number;
  return (fbind_procedure)((uintptr_t)&stubs[(int)slot->number - 1] >> 1 | IS_CLOSURE);
}

/* The reverse of `fbind_procedure_at`. */
double fbind_procedure_number(fbind_procedure procedure) {
  uintptr_t bits = (uintptr_t)procedure, into = (bits << 1) - (uintptr_t)stubs;
  return bits & IS_CLOSURE && into < sizeof stubs ? (double)(into / sizeof *stubs + 1) : -(double)bits;
}

fbind_slot *fbind_frame(fbind_slot *own) { return own; }

void fbind_call_back(int number, fbind_slot *frame, int slots) {
  if (UNLIKELY(this_thread.call->failure)) escape(this_thread.call);
  if (number == FBIND_LAST_ENTERED) number = (int)(uintptr_t)fbind_chain;
  if (UNLIKELY(number >= 0 && !stub_is_taken[number]))
    FAIL(FBIND_CAUSE_RUNTIME, NULL, "Fortran called a stored callback that is gone");
  frame[FBIND_ROUTINE].number = number;
  while (run_callback(frame, slots)) wait_for_promise();
}
