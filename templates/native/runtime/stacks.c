/*
 * Fortran runs on a stack of its own, since its local arrays outgrow the few megabytes that JavaScript's has. That
 * also makes it a coroutine: it can be left in the middle, for a callback or for good.
 */

/* The guard is wide, so that a procedure with large local arrays does not step over it. */
#define STACK_GUARD (256 << 20)
/* The top of the stack is for what has to run after a fault. */
enum { SIGNAL_STACK = 256 << 10 };

/*
 * A thread-local variable costs a call in a shared library. So one thread, the first to call Fortran, is also known by
 * its stack, which is at least as long as its guard. The stubs know this layout.
 */
FOR_ASSEMBLY struct {
  char *_Atomic stack_end;
  thread *thread;
} fbind_home;

/* `local` is any address on the present stack. */
INLINE_ALWAYS bool is_home(const void *local) {
  return (uintptr_t)atomic_load_explicit(&fbind_home.stack_end, memory_order_relaxed) - (uintptr_t)local < STACK_GUARD;
}

INLINE_ALWAYS thread *thread_of(const void *local) { return LIKELY(is_home(local)) ? fbind_home.thread : &this_thread; }

COLD static bool reserve_stack(thread *thread) {
  for (size_t size = ((size_t)1 << 30) + STACK_GUARD; size > (size_t)STACK_GUARD + SIGNAL_STACK; size = size / 4 * 3 & -65536) {
    char *stack = map_stack(size);
    if (!stack) continue;
    thread->stack = stack;
    thread->stack_size = size;
    thread->stack_top = stack + size - SIGNAL_STACK;
    if (atomic_compare_exchange_strong(&fbind_home.stack_end, &(char *){NULL}, stack + size)) fbind_home.thread = thread;
    return true;
  }
  return false;
}

static void release_stack(thread *thread) {
  if (!thread->stack) return;
  if (fbind_home.stack_end == thread->stack + thread->stack_size) fbind_home.stack_end = NULL;
  unmap_stack(thread->stack, thread->stack_size);
  thread->stack = thread->stack_top = NULL;
}
