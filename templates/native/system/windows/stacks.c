/* The memory of Fortran's stack, which the system grows as it does a thread's own: when a guard page is touched. */

/* What is left of the stack when it is said to overflow. The handler runs there. */
enum { HANDLER_ROOM = 64 << 10, GUARD_PAGES = HANDLER_ROOM + (16 << 10) };

/* Commits from `limit` up to `end`. */
static bool commit_stack(char *limit, char *end) {
  other_bounds()->limit = limit;
  return VirtualAlloc(limit, (size_t)(end - limit), MEM_COMMIT, PAGE_READWRITE) &&
         VirtualAlloc(limit - GUARD_PAGES, GUARD_PAGES, MEM_COMMIT, PAGE_READWRITE | PAGE_GUARD);
}

static char *map_stack(size_t size) {
  SetThreadStackGuarantee(&(ULONG){HANDLER_ROOM});
  char *stack = VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_READWRITE);
  if (!stack) return NULL;
  *other_bounds() = (stack_bounds){.base = stack + size, .bottom = stack};
  if (commit_stack(stack + size - 2 * SIGNAL_STACK, stack + size)) return stack;
  unmap_stack(stack, size);
  return NULL;
}

static void unmap_stack(char *stack, size_t size) {
  (void)size;
  VirtualFree(stack, 0, MEM_RELEASE);
}

COLD static void shrink_stack(thread *thread) {
  char *kept = (char *)((uintptr_t)thread->stack_top & -65536);
  VirtualFree(thread->stack, (size_t)(kept - thread->stack), MEM_DECOMMIT);
  commit_stack(kept - SIGNAL_STACK, kept);
}
