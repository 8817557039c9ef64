/* A call: from the frame that JavaScript copied in, through a shim, and back. */

_Static_assert(sizeof(call) <= FBIND_CALL_RECORD_BYTES, "a call does not fit ahead of its frame");

/* JavaScript stacks the frames of nested calls here, with their small arrays. */
static _Alignas(16) char arena[FBIND_ARENA_BYTES];
/* For `abandon`, which must leave the failed call's stack as it is: a statement's format or record may lie there. */
static _Alignas(16) char spare_stack[1 << 16];

EXPORT("arena") char *arena_start(void) { return arena; }

EXPORT("spareStack") char *spare_stack_top(void) { return spare_stack + sizeof spare_stack; }

EXPORT("fingerprint") const char *fingerprint(void) { return fbind_this_package.fingerprint; }

EXPORT("describe") const uintptr_t *describe_routine(int number) {
  static uintptr_t fields[7];
  const fbind_routine *it = &fbind_this_package.routines[number];
  const uintptr_t all[] = {(uintptr_t)it->name, it->slots, it->turn == FBIND_ANY_TIME, it->arrays, it->objects, (uintptr_t)it->places, (uintptr_t)it->uses};
  return memcpy(fields, all, sizeof all);
}

EXPORT("start") void start(void) {
  register_crash_handler(on_crash);
  only_host.externals = next.calloc(fbind_this_package.external_callbacks + 1, sizeof(int));
  start_program();
}

static call *call_of(fbind_slot *frame) { return (call *)((char *)frame - FBIND_CALL_RECORD_BYTES); }

/* Fortran reads all eight bytes of an address. */
static inline void find_array(fbind_array *array) {
  double place = array->address.number;
  array->address.int64 = place == FBIND_INLINED ? (uintptr_t)array->inlined : place == FBIND_ABSENT ? 0 : (int64_t)-place;
}

EXPORT("run") void run_call(int number, fbind_slot *frame) {
  const fbind_routine *routine = &fbind_this_package.routines[number];
  call *made = call_of(frame), *outer = this_thread.call;
  *made = (call){.routine = routine, .frame = frame, .host = &only_host, .outer = outer};
  for (int i = 0; i < routine->arrays; i++) find_array(FBIND_ARRAY(&frame[routine->places[i]]));
  this_thread.call = made;
  routine->run(frame);
  if (UNLIKELY(made->temporaries)) release_temporaries(made);
  this_thread.call = outer;
}

/* Ends a call that has failed, and any within it that JavaScript had no stack left to end. */
EXPORT("abandon") void abandon_call(fbind_slot *frame) {
  for (call *left; (left = this_thread.call) && left >= call_of(frame); this_thread.call = left->outer) {
    left->failure = failure.message;
    abandon_statements(left);
    release_temporaries(left);
  }
}
