/*
 * A callback is a stub that notes its own number and goes on to the Fortran trampoline of its interface, so that
 * each JavaScript function has an address for Fortran to keep.
 */
enum { STUB_BYTES = 16 };

extern const char fbind_stubs[];
FOR_ASSEMBLY fbind_procedure fbind_trampoline_of[FBIND_CALLBACK_LIMIT];

FOR_ASSEMBLY fbind_procedure fbind_enter_stub(int number) {
  this_thread.entered_callback = number;
  return fbind_trampoline_of[number];
}

/* Away from the home stack, the registers that carry arguments are saved around the call that notes the number. */
#ifdef __x86_64__
__asm__(".text\n .balign 16\n"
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
        "add $184, %rsp\n jmp *%r11\n" LABEL("fbind_stubs")
        ".set .Lstub, 0\n .rept " EXPANDED(FBIND_CALLBACK_LIMIT) "\n"
        "mov $.Lstub, %r11d\n .byte 0xe9\n .long 1b - . - 4\n .fill 5, 1, 0xcc\n .set .Lstub, .Lstub + 1\n"
        ".endr\n");
#else
__asm__(".text\n .balign 16\n"
        "1: sub sp, sp, #208\n"
        "stp x0, x1, [sp]\n stp x2, x3, [sp, #16]\n stp x4, x5, [sp, #32]\n stp x6, x7, [sp, #48]\n"
        "stp x8, x30, [sp, #64]\n"
        "stp q0, q1, [sp, #80]\n stp q2, q3, [sp, #112]\n stp q4, q5, [sp, #144]\n stp q6, q7, [sp, #176]\n"
        "mov w0, w9\n bl " SYMBOL("fbind_enter_stub") "\n mov x16, x0\n"
        "ldp q0, q1, [sp, #80]\n ldp q2, q3, [sp, #112]\n ldp q4, q5, [sp, #144]\n ldp q6, q7, [sp, #176]\n"
        "ldp x0, x1, [sp]\n ldp x2, x3, [sp, #16]\n ldp x4, x5, [sp, #32]\n ldp x6, x7, [sp, #48]\n"
        "ldp x8, x30, [sp, #64]\n"
        "add sp, sp, #208\n br x16\n" LABEL("fbind_stubs")
        ".set .Lstub, 0\n .rept " EXPANDED(FBIND_CALLBACK_LIMIT) "\n"
        "mov w9, #.Lstub\n b 1b\n nop\n nop\n .set .Lstub, .Lstub + 1\n"
        ".endr\n");
#endif
