/*
 * All that is written in assembly.
 *
 * Fortran runs on a stack of its own, since its local arrays outgrow the few megabytes that JavaScript's has.
 * A callback is a stub that notes its own number and goes on to the Fortran trampoline of its interface, so that
 * each JavaScript function has an address for Fortran to keep.
 */
#define CALLBACK_LIMIT 16384
enum { STUB_BYTES = 16 };

/* Calls `function` on `stack`, and leaves in `left` where the present stack is free. */
void fbind_switch(void (*function)(void *), void *argument, char *stack, char **left);
extern const char fbind_stubs[];
fbind_procedure fbind_enter_stub(int number);

#ifdef __APPLE__
#define PRIVATE ".private_extern "
#else
#define PRIVATE ".hidden "
#endif
#define LABEL(name) ".globl " SYMBOL(name) "\n" PRIVATE SYMBOL(name) "\n.balign 16\n" SYMBOL(name) ":\n"

#if defined(__x86_64__) && !defined(_WIN32)
__asm__(".text\n" LABEL("fbind_switch")
        ".cfi_startproc\n"
        "push %rbp\n .cfi_def_cfa_offset 16\n .cfi_offset %rbp, -16\n"
        "mov %rsp, %rbp\n .cfi_def_cfa_register %rbp\n"
        "mov %rsp, (%rcx)\n mov %rdx, %rsp\n mov %rdi, %rax\n mov %rsi, %rdi\n call *%rax\n"
        "leave\n .cfi_def_cfa %rsp, 8\n ret\n"
        ".cfi_endproc\n"
        /* The registers that carry arguments are saved around the call that notes the number. */
        "1: sub $184, %rsp\n"
        "mov %rdi, 128(%rsp)\n mov %rsi, 136(%rsp)\n mov %rdx, 144(%rsp)\n"
        "mov %rcx, 152(%rsp)\n mov %r8, 160(%rsp)\n mov %r9, 168(%rsp)\n"
        ".irp n,0,1,2,3,4,5,6,7\n movaps %xmm\\n, 16*\\n(%rsp)\n .endr\n"
        "mov %r11d, %edi\n call " SYMBOL("fbind_enter_stub") "\n mov %rax, %r11\n"
        ".irp n,0,1,2,3,4,5,6,7\n movaps 16*\\n(%rsp), %xmm\\n\n .endr\n"
        "mov 128(%rsp), %rdi\n mov 136(%rsp), %rsi\n mov 144(%rsp), %rdx\n"
        "mov 152(%rsp), %rcx\n mov 160(%rsp), %r8\n mov 168(%rsp), %r9\n"
        "add $184, %rsp\n jmp *%r11\n" LABEL("fbind_stubs")
        ".set .Lstub, 0\n .rept " EXPANDED(CALLBACK_LIMIT) "\n"
        "mov $.Lstub, %r11d\n .byte 0xe9\n .long 1b - . - 4\n .fill 5, 1, 0xcc\n .set .Lstub, .Lstub + 1\n"
        ".endr\n");
#elif defined(__aarch64__) && !defined(_WIN32)
__asm__(".text\n" LABEL("fbind_switch")
        ".cfi_startproc\n"
        "stp x29, x30, [sp, #-16]!\n mov x29, sp\n .cfi_def_cfa x29, 16\n .cfi_offset x29, -16\n .cfi_offset x30, -8\n"
        "str x29, [x3]\n mov sp, x2\n mov x9, x0\n mov x0, x1\n blr x9\n"
        "mov sp, x29\n ldp x29, x30, [sp], #16\n ret\n"
        ".cfi_endproc\n"
        "1: sub sp, sp, #208\n"
        "stp x0, x1, [sp]\n stp x2, x3, [sp, #16]\n stp x4, x5, [sp, #32]\n stp x6, x7, [sp, #48]\n"
        "stp x8, x30, [sp, #64]\n"
        "stp q0, q1, [sp, #80]\n stp q2, q3, [sp, #112]\n stp q4, q5, [sp, #144]\n stp q6, q7, [sp, #176]\n"
        "mov w0, w9\n bl " SYMBOL("fbind_enter_stub") "\n mov x16, x0\n"
        "ldp q0, q1, [sp, #80]\n ldp q2, q3, [sp, #112]\n ldp q4, q5, [sp, #144]\n ldp q6, q7, [sp, #176]\n"
        "ldp x0, x1, [sp]\n ldp x2, x3, [sp, #16]\n ldp x4, x5, [sp, #32]\n ldp x6, x7, [sp, #48]\n"
        "ldp x8, x30, [sp, #64]\n"
        "add sp, sp, #208\n br x16\n" LABEL("fbind_stubs")
        ".set .Lstub, 0\n .rept " EXPANDED(CALLBACK_LIMIT) "\n"
        "mov w9, #.Lstub\n b 1b\n nop\n nop\n .set .Lstub, .Lstub + 1\n"
        ".endr\n");
#else
#error "fbind packages need x86-64 or AArch64, on a system other than Windows"
#endif

/* The guard is wide, so that a procedure with large local arrays does not step over it. */
enum { STACK_GUARD = 256 << 20, SIGNAL_STACK = 256 << 10 };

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
  munmap(thread->stack, thread->stack_size);
  thread->stack = thread->stack_top = NULL;
}
