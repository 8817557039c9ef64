/*
 * Fortran may set a rounding mode, flush small numbers to zero or turn traps on, and gfortran does not always undo that.
 * JavaScript shares the processor's setting, and has to find it as it left it.
 */
#include <fenv.h>

INLINE_ALWAYS bool modes_are_changed(void) {
#ifdef __x86_64__
  enum { RAISED = 0x3f, USUAL = 0x1f80 };
  return (__builtin_ia32_stmxcsr() & ~RAISED) != USUAL;
#else
  uint64_t control;
  __asm__ volatile("mrs %0, fpcr" : "=r"(control));
  return control != 0;
#endif
}

COLD static void reset_modes(void) { fesetenv(FE_DFL_ENV); }
