/* Stacks and stubs on x86-64, with the calling convention of Windows. */

/* What the thread's record says of a stack: its base, how far it is committed, and its bottom. */
typedef struct {
  char *base, *limit, *bottom;
} stack_bounds;

/* Those of the stack that the thread is not on. Every switch is between its own stack and Fortran's. */
__attribute__((used, section(".tls$"))) stack_bounds fbind_other_bounds = {0};

static stack_bounds *other_bounds(void) { return OWN_COPY(fbind_other_bounds); }

#define SWAP_BOUND(in_thread, ours)                                                               \
  "mov %gs:" in_thread ", %rax\n mov " ours "(%r10), %r11\n mov %rax, " ours "(%r10)\n mov %r11, %gs:" in_thread "\n"
#define SWAP_BOUNDS FIND_OWN("fbind_other_bounds", "%") \
  SWAP_BOUND("8", "0") SWAP_BOUND("16", "8") SWAP_BOUND("0x1478", "16")

/* Node's threads have the x87 unit round to 53 bits, where `real(10)` needs 64. So each side keeps its own setting. */
#define LEAVE_STACK                                                                               \
  "push %rbp\n push %rbx\n push %rdi\n push %rsi\n push %r12\n push %r13\n push %r14\n push %r15\n" \
  "sub $168, %rsp\n .irp n,6,7,8,9,10,11,12,13,14,15\n movaps %xmm\\n, 16*(\\n-6)(%rsp)\n .endr\n"  \
  "fnstcw 160(%rsp)\n mov %rsp, (%rcx)\n" SWAP_BOUNDS
#define RESTORE                                                                                        \
  "fldcw 160(%rsp)\n .irp n,6,7,8,9,10,11,12,13,14,15\n movaps 16*(\\n-6)(%rsp), %xmm\\n\n .endr\n"      \
  "add $168, %rsp\n pop %r15\n pop %r14\n pop %r13\n pop %r12\n pop %rsi\n pop %rdi\n pop %rbx\n pop %rbp\n" \
  "xor %eax, %eax\n"

/* A function may use the 32 bytes above its return address. */
__asm__(".text\n" LABEL("fbind_switch") LEAVE_STACK "mov %rdx, %rsp\n" RESTORE "pop %rcx\n jmp *%rcx\n"
        LABEL("fbind_start") LEAVE_STACK
        "mov %rcx, %rbx\n and $-16, %rdx\n lea -32(%rdx), %rsp\n movw $0x37f, (%rsp)\n fldcw (%rsp)\n"
        "mov %r9, %rcx\n call *%r8\n"
        "mov (%rbx), %rsp\n" SWAP_BOUNDS RESTORE "ret\n");

__asm__(".text\n" LABEL("fbind_stub_entry")
        "1:" FIND_OWN("fbind_thread", "%") "mov %r11d, (%r10)\n"
        "lea fbind_trampoline_of(%rip), %r10\n jmp *(%r10, %r11, 8)\n" STUBS);
