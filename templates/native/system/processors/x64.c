/* The floating-point modes of x86-64. */
enum { RAISED_EXCEPTIONS = 0x3f, USUAL_MODES = 0x1f80 };

INLINE_ALWAYS bool modes_are_changed(void) { return (__builtin_ia32_stmxcsr() & ~RAISED_EXCEPTIONS) != USUAL_MODES; }

/* It also empties the x87 unit, where a fault may have left values or an exception. */
COLD static void reset_modes(void) {
  __asm__ volatile("fninit");
  __builtin_ia32_ldmxcsr(USUAL_MODES);
}

/* The x87 unit's 28 bytes, and then SSE's word, which the `fesetenv` of Windows does not restore. */
static void save_modes(saved_modes *saved) { __asm__ volatile("fnstenv (%0)\n stmxcsr 28(%0)" : : "r"(saved) : "memory"); }

static void restore_modes(const saved_modes *saved) { __asm__ volatile("fldenv (%0)\n ldmxcsr 28(%0)" : : "r"(saved) : "memory"); }

/* Each stub puts its number in r11, and jumps back to the label 1. */
#define STUBS                                                                                         \
  LABEL("fbind_stubs") ".set .Lstub, 0\n .rept " EXPANDED(FBIND_CALLBACK_LIMIT) "\n"                    \
  "mov $.Lstub, %r11d\n .byte 0xe9\n .long 1b - . - 4\n .fill 5, 1, 0xcc\n .set .Lstub, .Lstub + 1\n" \
  ".endr\n"
