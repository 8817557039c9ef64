/* Turns the faults that have damaged nothing into failures of the call. Any other goes to the handler that was there. */

static struct sigaction earlier_arithmetic_action, earlier_memory_action;

static void hand_on(const struct sigaction *earlier, int number, siginfo_t *about, void *context) {
  if (earlier->sa_flags & SA_SIGINFO) {
    earlier->sa_sigaction(number, about, context);
  } else {
    sigaction(number, earlier, NULL);
    raise(number);
  }
}

static void on_arithmetic_signal(int number, siginfo_t *about, void *context) {
  if (about->si_code > 0)
    FAIL(RUNTIME, NULL, about->si_code == FPE_INTDIV ? "integer division by zero" : "arithmetic exception");
  hand_on(&earlier_arithmetic_action, number, about, context);
}

static void on_memory_signal(int number, siginfo_t *about, void *context) {
  /* An element of an array that is not there lies a little to either side of address 0. */
  enum { NEAR_NULL = 1 << 20 };
  thread *thread = &this_thread;
  uintptr_t address = (uintptr_t)about->si_addr;
  if (thread->call && (about->si_code == SEGV_MAPERR || about->si_code == SEGV_ACCERR)) {
    thread->overflowed = address - (uintptr_t)thread->stack < STACK_GUARD;
    if (thread->overflowed) FAIL(RUNTIME, NULL, "the stack overflowed, as it does in endless recursion");
    if (address + NEAR_NULL < 2 * NEAR_NULL)
      FAIL(RUNTIME, NULL, "Fortran used something that is not allocated, associated or present; --check tells where");
  }
  hand_on(&earlier_memory_action, number, about, context);
}

static void catch_signals(void) {
  struct sigaction action = {.sa_sigaction = on_arithmetic_signal, .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
  sigaction(SIGFPE, &action, &earlier_arithmetic_action);
  action.sa_sigaction = on_memory_signal;
  sigaction(SIGSEGV, &action, &earlier_memory_action);
}
