/* Faults come as signals. Any that is not Fortran's goes to the handler that was there. */

static struct sigaction earlier_actions[NSIG];

static void hand_on(int number, siginfo_t *about, void *context) {
  const struct sigaction *earlier = &earlier_actions[number];
  if (earlier->sa_flags & SA_SIGINFO) {
    earlier->sa_sigaction(number, about, context);
  } else {
    sigaction(number, earlier, NULL);
    raise(number);
  }
}

/*
 * To pass an internal procedure, gfortran puts a thunk on the stack, which is not executable: glibc 2.41 would not load
 * an addon that asked for that. So the thunk's page alone is made so, when it is first run. The fault may come in the
 * middle of a thunk that spans two pages.
 */
static bool let_thunk_run(uintptr_t counter, uintptr_t refused) {
  if (refused - counter >= LONGEST_THUNK) return false;
  uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
  for (uintptr_t start = counter; counter - start < LONGEST_THUNK; start -= INSTRUCTION_ALIGNMENT)
    if (refused - start < thunk_length((const unsigned char *)start))
      return mprotect((void *)(refused & -page), page, PROT_READ | PROT_WRITE | PROT_EXEC) == 0;
  return false;
}

static fault fault_of(int number, const siginfo_t *about) {
  if (!is_fault(about)) return OTHER_FAULT;
  if (number == SIGFPE) return about->si_code == FPE_INTDIV ? DIVISION_BY_ZERO : FLOATING_POINT_TRAP;
  return memory_fault((uintptr_t)about->si_addr);
}

static void on_signal(int number, siginfo_t *about, void *context) {
  fault kind = fault_of(number, about);
  bool is_forbidden = kind == OTHER_FAULT && number == SIGSEGV && about->si_code == SEGV_ACCERR;
  if (is_forbidden && let_thunk_run((uintptr_t)PROGRAM_COUNTER(context), (uintptr_t)about->si_addr)) return;
  uintptr_t top = fail_after_fault(kind);
  if (!top) return hand_on(number, about, context);
  STACK_POINTER(context) = top - RETURN_ADDRESS_BYTES;
  PROGRAM_COUNTER(context) = (uintptr_t)escape_after_fault;
}

static void catch_faults(void) {
  struct sigaction action = {.sa_sigaction = on_signal, .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
  for (size_t i = 0; i < sizeof fault_signals / sizeof *fault_signals; i++)
    sigaction(fault_signals[i], &action, &earlier_actions[fault_signals[i]]);
}
