/* Floating-point modes, stacks and stubs on AArch64. */
#include <fenv.h>

INLINE_ALWAYS bool modes_are_changed(void) {
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return control != 0;
}

COLD static void reset_modes(void) { fesetenv(FE_DFL_ENV); }

_Static_assert(sizeof(fenv_t) <= sizeof(saved_modes), "there is no room for the floating-point modes");

static void save_modes(saved_modes *saved) { fegetenv((fenv_t *)saved); }

static void restore_modes(const saved_modes *saved) { fesetenv((const fenv_t *)saved); }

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

FOR_ASSEMBLY fbind_procedure fbind_enter_stub(int number) {
  this_thread.entered_callback = number;
  return fbind_trampoline_of[number];
}

/* The registers that carry arguments are saved around the call that notes the number. */
__asm__(".text\n" LABEL("fbind_stub_entry")
        "sub sp, sp, #208\n"
        "stp x0, x1, [sp]\n stp x2, x3, [sp, #16]\n stp x4, x5, [sp, #32]\n stp x6, x7, [sp, #48]\n"
        "stp x8, x30, [sp, #64]\n"
        "stp q0, q1, [sp, #80]\n stp q2, q3, [sp, #112]\n stp q4, q5, [sp, #144]\n stp q6, q7, [sp, #176]\n"
        "mov w0, w9\n bl " SYMBOL("fbind_enter_stub") "\n mov x16, x0\n"
        "ldp q0, q1, [sp, #80]\n ldp q2, q3, [sp, #112]\n ldp q4, q5, [sp, #144]\n ldp q6, q7, [sp, #176]\n"
        "ldp x0, x1, [sp]\n ldp x2, x3, [sp, #16]\n ldp x4, x5, [sp, #32]\n ldp x6, x7, [sp, #48]\n"
        "ldp x8, x30, [sp, #64]\n"
        "add sp, sp, #208\n br x16\n" LABEL("fbind_stubs")
        ".set .Lstub, 0\n .rept " EXPANDED(FBIND_CALLBACK_LIMIT) "\n"
        "mov w9, #.Lstub\n b " SYMBOL("fbind_stub_entry") "\n nop\n nop\n .set .Lstub, .Lstub + 1\n"
        ".endr\n");

/* The stack pointer and the program counter in a signal's context, and what a call leaves on the stack. */
#define LINUX_SP sp
#define LINUX_PC pc
#define MACOS_SP __sp
#define MACOS_PC __pc
enum { RETURN_ADDRESS_BYTES = 0 };

/* Old headers lack the number of this system call. */
enum { LINUX_MEMBARRIER = 283 };

enum { LONGEST_THUNK = 16, INSTRUCTION_ALIGNMENT = 4 };

/* The length of the thunk that starts here, or 0: `[bti c] ldr x17, CODE; ldr xN, FRAME; br x17`. */
static size_t thunk_length(const unsigned char *start) {
  uint32_t words[LONGEST_THUNK / 4];
  memcpy(words, start, sizeof words);
  const uint32_t *code = words + (words[0] == 0xd503245f);
  bool is_thunk = (code[0] & 0xff00001f) == 0x58000011 && code[1] >> 24 == 0x58 && code[2] == 0xd61f0220;
  return is_thunk ? 4 * (size_t)(code + 3 - words) : 0;
}
