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

#if defined(__APPLE__) && defined(__x86_64__)
#define REGISTER(name, x86_name, arm_name) ((ucontext_t *)context)->uc_mcontext->__ss.__##x86_name
#elif defined(__APPLE__)
#define REGISTER(name, x86_name, arm_name) ((ucontext_t *)context)->uc_mcontext->__ss.__##arm_name
#elif defined(__x86_64__)
#define REGISTER(name, x86_name, arm_name) ((ucontext_t *)context)->uc_mcontext.gregs[name]
#else
#define REGISTER(name, x86_name, arm_name) ((ucontext_t *)context)->uc_mcontext.arm_name
#endif

static void escape_after_fault(void) {
#ifdef __x86_64__
  /* The fault may have left values, or an exception, in the x87 unit. */
  __asm__ volatile("fninit");
#endif
  reset_modes();
  escape(this_thread.call);
}

/*
 * The handler has to return, and is sent elsewhere: only then does the system restore the thread's rights to protected
 * memory, where V8 keeps its code. The signal stack is free by then.
 */
static bool fail_on_return(void *context, const char *message) {
  call *call = escapable_call();
  if (!call) return false;
  record_failure(call, FBIND_CAUSE_RUNTIME, NULL, "%s", message);
  uintptr_t top = (uintptr_t)call->thread->stack + call->thread->stack_size - 16;
#ifdef __x86_64__
  top -= sizeof(void *);
#endif
  REGISTER(REG_RSP, rsp, sp) = top;
  REGISTER(REG_RIP, rip, pc) = (uintptr_t)escape_after_fault;
  return true;
}

static void on_arithmetic_signal(int number, siginfo_t *about, void *context) {
  const char *message = about->si_code == FPE_INTDIV ? "integer division by zero" : "arithmetic exception";
  if (about->si_code <= 0 || !fail_on_return(context, message)) hand_on(&earlier_arithmetic_action, number, about, context);
}

/* Null for a fault that may have damaged something, or is not Fortran's. */
static const char *harmless_fault(thread *thread, const siginfo_t *about) {
  /* An element of an array that is not there lies a little to either side of address 0. */
  enum { NEAR_NULL = 1 << 20 };
  if (!thread->call || (about->si_code != SEGV_MAPERR && about->si_code != SEGV_ACCERR)) return NULL;
  uintptr_t address = (uintptr_t)about->si_addr;
  thread->overflowed = address - (uintptr_t)thread->stack < STACK_GUARD;
  if (thread->overflowed) return "the stack overflowed, as it does in endless recursion";
  if (address + NEAR_NULL >= 2 * NEAR_NULL) return NULL;
  return "Fortran used something that is not allocated, associated or present; --check tells where";
}

static void on_memory_signal(int number, siginfo_t *about, void *context) {
  const char *message = harmless_fault(&this_thread, about);
  if (!message || !fail_on_return(context, message)) hand_on(&earlier_memory_action, number, about, context);
}

static void catch_signals(void) {
  struct sigaction action = {.sa_sigaction = on_arithmetic_signal, .sa_flags = SA_SIGINFO | SA_NODEFER | SA_ONSTACK};
  sigaction(SIGFPE, &action, &earlier_arithmetic_action);
  action.sa_sigaction = on_memory_signal;
  sigaction(SIGSEGV, &action, &earlier_memory_action);
}
