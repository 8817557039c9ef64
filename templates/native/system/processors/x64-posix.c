/* Stacks and stubs on x86-64, with the calling convention of Linux and macOS. */

#define LEAVE_STACK "push %rbp\n push %rbx\n push %r12\n push %r13\n push %r14\n push %r15\n mov %rsp, (%rdi)\n"
#define RESTORE "pop %r15\n pop %r14\n pop %r13\n pop %r12\n pop %rbx\n pop %rbp\n xor %eax, %eax\n"
/* The switch ends in a jump, since the processor would guess wrongly where a `ret` leads. */
__asm__(".text\n" LABEL("fbind_switch") LEAVE_STACK "mov %rsi, %rsp\n" RESTORE "pop %rcx\n jmp *%rcx\n"
        LABEL("fbind_start") ".cfi_startproc\n .cfi_undefined %rip\n" LEAVE_STACK
        "mov %rdi, %rbx\n and $-16, %rsi\n mov %rsi, %rsp\n mov %rcx, %rdi\n call *%rdx\n"
        "mov (%rbx), %rsp\n" RESTORE "ret\n .cfi_endproc\n");

FOR_ASSEMBLY fbind_procedure fbind_enter_stub(int number) {
  this_thread.entered_callback = number;
  return fbind_trampoline_of[number];
}

/* Away from the home stack, the registers that carry arguments are saved around the call that notes the number. */
__asm__(".text\n" LABEL("fbind_stub_entry")
        "1: mov " SYMBOL("fbind_home") "(%rip), %r10\n sub %rsp, %r10\n cmp $" EXPANDED(STACK_GUARD) ", %r10\n jae 2f\n"
        "mov " SYMBOL("fbind_home") "+8(%rip), %r10\n mov %r11d, (%r10)\n"
        "lea " SYMBOL("fbind_trampoline_of") "(%rip), %r10\n jmp *(%r10, %r11, 8)\n"
        "2: sub $184, %rsp\n"
        "mov %rdi, 128(%rsp)\n mov %rsi, 136(%rsp)\n mov %rdx, 144(%rsp)\n"
        "mov %rcx, 152(%rsp)\n mov %r8, 160(%rsp)\n mov %r9, 168(%rsp)\n"
        ".irp n,0,1,2,3,4,5,6,7\n movaps %xmm\\n, 16*\\n(%rsp)\n .endr\n"
        "mov %r11d, %edi\n call " SYMBOL("fbind_enter_stub") "\n mov %rax, %r11\n"
        ".irp n,0,1,2,3,4,5,6,7\n movaps 16*\\n(%rsp), %xmm\\n\n .endr\n"
        "mov 128(%rsp), %rdi\n mov 136(%rsp), %rsi\n mov 144(%rsp), %rdx\n"
        "mov 152(%rsp), %rcx\n mov 160(%rsp), %r8\n mov 168(%rsp), %r9\n"
        "add $184, %rsp\n jmp *%r11\n" STUBS);

/* The stack pointer and the program counter in a signal's context, and what a call leaves on the stack. */
#define LINUX_SP gregs[REG_RSP]
#define LINUX_PC gregs[REG_RIP]
#define MACOS_SP __rsp
#define MACOS_PC __rip
enum { RETURN_ADDRESS_BYTES = 8 };

/* Old headers lack the number of this system call. */
enum { LINUX_MEMBARRIER = 324 };

enum { LONGEST_THUNK = 28, INSTRUCTION_ALIGNMENT = 1 };

/* The length of the thunk that starts here, or 0: `[endbr64] movabs CODE, %r11; movabs FRAME, %r10; jmp *%r11`. */
static size_t thunk_length(const unsigned char *start) {
  const unsigned char *code = start + (memcmp(start, "\xf3\x0f\x1e\xfa", 4) == 0 ? 4 : 0);
  bool is_thunk = memcmp(code, "\x49\xbb", 2) == 0 && memcmp(code + 10, "\x49\xba", 2) == 0 && memcmp(code + 20, "\x49\xff\xe3", 3) == 0;
  return is_thunk ? (size_t)(code - start) + 23 : 0;
}
