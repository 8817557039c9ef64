/*
 * Fortran runs on a stack of its own, since its local arrays outgrow the few megabytes that JavaScript's has. That
 * also makes it a coroutine: it can be left in the middle, for a callback or for good.
 */

/* Notes in `left` where the present stack is left, and goes on where `entered` was. There the result is null. */
void *fbind_switch(char **left, char *entered);

/* Leaves the present stack likewise, runs `function` below `top`, and then goes on where `left` says by then. */
void *fbind_start(char **left, char *top, void (*function)(call *), call *call);

#ifdef __APPLE__
#define PRIVATE ".private_extern "
#else
#define PRIVATE ".hidden "
#endif
#define LABEL(name) ".globl " SYMBOL(name) "\n" PRIVATE SYMBOL(name) "\n.balign 16\n" SYMBOL(name) ":\n"

#if defined(__x86_64__) && !defined(_WIN32)
#define LEAVE_STACK "push %rbp\n push %rbx\n push %r12\n push %r13\n push %r14\n push %r15\n mov %rsp, (%rdi)\n"
#define RESTORE "pop %r15\n pop %r14\n pop %r13\n pop %r12\n pop %rbx\n pop %rbp\n xor %eax, %eax\n"
/* The switch ends in a jump, since the processor would guess wrongly where a `ret` leads. */
__asm__(".text\n" LABEL("fbind_switch") LEAVE_STACK "mov %rsi, %rsp\n" RESTORE "pop %rcx\n jmp *%rcx\n"
        LABEL("fbind_start") ".cfi_startproc\n .cfi_undefined %rip\n" LEAVE_STACK
        "mov %rdi, %rbx\n and $-16, %rsi\n mov %rsi, %rsp\n mov %rcx, %rdi\n call *%rdx\n"
        "mov (%rbx), %rsp\n" RESTORE "ret\n .cfi_endproc\n");
#elif defined(__aarch64__) && !defined(_WIN32)
#define SAVED(move)                                                                                              \
  move " x19, x20, [sp]\n" move " x21, x22, [sp, #16]\n" move " x23, x24, [sp, #32]\n" move " x25, x26, [sp, #48]\n" \
  move " x27, x28, [sp, #64]\n" move " x29, x30, [sp, #80]\n" move " d8, d9, [sp, #96]\n"                          \
  move " d10, d11, [sp, #112]\n" move " d12, d13, [sp, #128]\n" move " d14, d15, [sp, #144]\n"
#define LEAVE_STACK "sub sp, sp, #160\n" SAVED("stp") "mov x9, sp\n str x9, [x0]\n"
#define RESTORE SAVED("ldp") "add sp, sp, #160\n mov x0, xzr\n"
__asm__(".text\n" LABEL("fbind_switch") LEAVE_STACK "mov sp, x1\n" RESTORE "ret\n"
        LABEL("fbind_start") ".cfi_startproc\n .cfi_undefined x30\n" LEAVE_STACK
        "mov x19, x0\n mov sp, x1\n mov x29, xzr\n mov x0, x3\n blr x2\n"
        "ldr x9, [x19]\n mov sp, x9\n" RESTORE "ret\n .cfi_endproc\n");
#else
#error "fbind packages need x86-64 or AArch64, on a system other than Windows"
#endif

/* The guard is wide, so that a procedure with large local arrays does not step over it. */
#define STACK_GUARD (256 << 20)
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
INLINE_ALWAYS thread *thread_of(const void *local) {
  uintptr_t depth = (uintptr_t)atomic_load_explicit(&fbind_home.stack_end, memory_order_relaxed) - (uintptr_t)local;
  return LIKELY(depth < STACK_GUARD) ? fbind_home.thread : &this_thread;
}

/* gfortran puts code on the stack where an internal procedure is passed as an argument, and marks the binary so. */
static int stack_protection = PROT_READ | PROT_WRITE;

/* Reserves addresses only: memory is taken as Fortran touches it. The top is for the handler of an overflow. */
COLD static bool reserve_stack(thread *thread) {
  for (size_t size = ((size_t)1 << 30) + STACK_GUARD; size > (size_t)STACK_GUARD + SIGNAL_STACK; size = size / 4 * 3 & -65536) {
    char *stack = mmap(NULL, size, stack_protection, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (stack == MAP_FAILED) continue;
    mprotect(stack, STACK_GUARD, PROT_NONE);
    thread->stack = stack;
    thread->stack_size = size;
    thread->stack_top = stack + size - SIGNAL_STACK;
    if (atomic_compare_exchange_strong(&fbind_home.stack_end, &(char *){NULL}, stack + size)) fbind_home.thread = thread;
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 && present.ss_flags & SS_DISABLE)
      sigaltstack(&(stack_t){.ss_sp = thread->stack_top, .ss_size = SIGNAL_STACK}, NULL);
    return true;
  }
  return false;
}

/* Gives back the memory that an overflow touched. */
COLD static void shrink_stack(thread *thread) {
  thread->overflowed = false;
  madvise(thread->stack, (size_t)(thread->stack_top - thread->stack) & -65536, MADV_DONTNEED);
}

static void release_stack(thread *thread) {
  if (!thread->stack) return;
  stack_t present;
  if (sigaltstack(NULL, &present) == 0 && (size_t)((char *)present.ss_sp - thread->stack) < thread->stack_size)
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
  if (fbind_home.stack_end == thread->stack + thread->stack_size) fbind_home.stack_end = NULL;
  munmap(thread->stack, thread->stack_size);
  thread->stack = thread->stack_top = NULL;
}
