/* Faults come as exceptions. Any that is not Fortran's goes on to other handlers. */

static fault fault_of(const EXCEPTION_RECORD *exception) {
  switch (exception->ExceptionCode) {
    case EXCEPTION_INT_DIVIDE_BY_ZERO:
    case EXCEPTION_INT_OVERFLOW:
      return DIVISION_BY_ZERO;
    case EXCEPTION_FLT_DENORMAL_OPERAND ... EXCEPTION_FLT_UNDERFLOW:
    case STATUS_FLOAT_MULTIPLE_FAULTS:
    case STATUS_FLOAT_MULTIPLE_TRAPS:
      return FLOATING_POINT_TRAP;
    case EXCEPTION_STACK_OVERFLOW:
      return STACK_OVERFLOW;
    case EXCEPTION_ACCESS_VIOLATION:
      /* All ones stands for an address that the processor does not tell. */
      return ~exception->ExceptionInformation[1] ? memory_fault(exception->ExceptionInformation[1]) : OTHER_FAULT;
    default:
      return OTHER_FAULT;
  }
}

static LONG WINAPI on_exception(EXCEPTION_POINTERS *exception) {
  /* The return address, and the room above it that a function may use. */
  enum { CALL_BYTES = 8 + 32 };
  uintptr_t top = fail_after_fault(fault_of(exception->ExceptionRecord));
  if (!top) return EXCEPTION_CONTINUE_SEARCH;
  exception->ContextRecord->Rsp = top - CALL_BYTES;
  exception->ContextRecord->Rip = (uintptr_t)escape_after_fault;
  return EXCEPTION_CONTINUE_EXECUTION;
}

static void catch_faults(void) { AddVectoredExceptionHandler(TRUE, on_exception); }
