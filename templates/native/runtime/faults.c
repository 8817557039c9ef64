/* Turns the faults that have damaged nothing into failures of the call. */

typedef enum { OTHER_FAULT, DIVISION_BY_ZERO, FLOATING_POINT_TRAP, STACK_OVERFLOW, MISSING_ARRAY } fault;

/* Of an access to `address` that the system refused. */
static fault memory_fault(uintptr_t address) {
  /* An element of an array that is not there lies a little to either side of address 0. */
  enum { NEAR_NULL = 1 << 20 };
  if (address + NEAR_NULL < 2 * NEAR_NULL) return MISSING_ARRAY;
  return address - (uintptr_t)this_thread.stack < STACK_GUARD ? STACK_OVERFLOW : OTHER_FAULT;
}

static void escape_after_fault(void) {
  reset_modes();
  escape(this_thread.call);
}

/*
 * Gives the end of a free stack on which the thread is to go on with `escape_after_fault`, or 0 if the fault is none of
 * ours. A handler has to return: only then does the system restore the rights to the memory where V8 keeps its code.
 */
static uintptr_t fail_after_fault(fault kind) {
  static const char *const messages[] = {
      [DIVISION_BY_ZERO] = "integer division by zero",
      [FLOATING_POINT_TRAP] = "arithmetic exception",
      [STACK_OVERFLOW] = "the stack overflowed, as it does in endless recursion",
      [MISSING_ARRAY] = "Fortran used something that is not allocated, associated or present; --check may tell where",
  };
  call *call = kind == OTHER_FAULT ? NULL : escapable_call();
  if (!call) return 0;
  call->thread->overflowed = kind == STACK_OVERFLOW;
  record_failure(call, FBIND_CAUSE_RUNTIME, NULL, "%s", messages[kind]);
  return (uintptr_t)call->thread->stack + call->thread->stack_size - 16;
}
