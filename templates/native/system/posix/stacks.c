/* The memory of Fortran's stack. Its top serves signals, unless the thread has a stack for those. */

enum { STACK_MAPPING = MAP_PRIVATE | MAP_ANON | MAP_NORESERVE };

static char *map_stack(size_t size) {
  char *stack = mmap(NULL, size, PROT_READ | PROT_WRITE, STACK_MAPPING, -1, 0);
  if (stack == MAP_FAILED) return NULL;
  mprotect(stack, STACK_GUARD, PROT_NONE);
  stack_t present;
  if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
    sigaltstack(&(stack_t){.ss_sp = stack + size - SIGNAL_STACK, .ss_size = SIGNAL_STACK}, NULL);
  return stack;
}

static void unmap_stack(char *stack, size_t size) {
  stack_t present;
  /* macOS checks the size even of a stack that is to be disabled. */
  if (sigaltstack(NULL, &present) == 0 && (size_t)((char *)present.ss_sp - stack) < size)
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE, .ss_size = SIGNAL_STACK}, NULL);
  munmap(stack, size);
}

COLD static void shrink_stack(thread *thread) {
  char *bottom = thread->stack + STACK_GUARD;
  mmap(bottom, (size_t)(thread->stack_top - bottom) & -65536, PROT_READ | PROT_WRITE, STACK_MAPPING | MAP_FIXED, -1, 0);
}
