/* A synchronous call: from the frame that JavaScript wrote, through a shim, and back. */

static const uint8_t element_bytes[] = {1, 1, 1, 2, 2, 4, 4, 4, 8, 8, 8};

/* The memory of a typed array; false for any other value. */
static bool memory_of(napi_env env, napi_value value, char **data, size_t *bytes) {
  /* Node leaves the type unset for one that its Node-API does not list, which only Float16Array has been. */
  napi_typedarray_type type = sizeof element_bytes;
  if (napi_get_typedarray_info(env, value, &type, bytes, (void **)data, NULL, NULL) != napi_ok) return false;
  *bytes *= (size_t)type < sizeof element_bytes ? element_bytes[type] : 2;
  return true;
}

/* From 1 to 64. To call `memcpy` would cost every call some registers. */
INLINE_ALWAYS void copy_few_bytes(char *to, const char *from, size_t bytes) {
#define COPY_ENDS(half) (memcpy(to, from, half), memcpy(to + bytes - half, from + bytes - half, half))
  if (bytes >= 32) COPY_ENDS(32);
  else if (bytes >= 16) COPY_ENDS(16);
  else if (bytes >= 8) COPY_ENDS(8);
  else if (bytes >= 4) COPY_ENDS(4);
  else if (bytes >= 2) COPY_ENDS(2);
  else *to = *from;
}

/* False for a record that has an offset. Any other needs nothing of Node-API. */
INLINE_ALWAYS bool is_found(fbind_array *array) {
  if (UNLIKELY(!(array->address.number < 0))) return false;
  int64_t place = (int64_t)array->address.number;
  if (place == FBIND_TO_INLINE) {
    copy_few_bytes((char *)array->inlined, (char *)(intptr_t)-array->inlined[0], (size_t)(int)array->bytes);
    place = FBIND_INLINED;
  }
  void *elsewhere = place == FBIND_ABSENT ? NULL : (void *)(intptr_t)-place;
  array->address.pointer = place == FBIND_INLINED ? array->inlined : elsewhere;
  return true;
}

/* Turns the frame's offsets into pointers. Sizes are checked anew: a getter may have shrunk a buffer meanwhile. */
static bool find_arrays_from(int first, napi_env env, napi_callback_info info, const fbind_routine *routine, fbind_slot *frame) {
  size_t count = routine->arrays;
  napi_value values[count];
  if (napi_get_cb_info(env, info, &count, values, NULL, NULL) != napi_ok) return false;
  for (int i = first; i < routine->arrays; i++) {
    fbind_array *array = FBIND_ARRAY(&frame[routine->places[i]]);
    if (is_found(array)) continue;
    double offset = array->address.number;
    char *data;
    size_t length;
    if (napi_get_typedarray_info(env, values[i], NULL, &length, (void **)&data, NULL, NULL) != napi_ok) return false;
    if (!(offset >= 0 && offset + array->bytes <= (double)length * array->width)) return false;
    /* An empty array has no memory, and yet must not look absent. It reads as an empty C string. */
    if (array->bytes == 0) array->inlined[0] = 0;
    array->address.pointer = array->bytes > 0 ? original_of(env, data) + (size_t)offset : (char *)array->inlined;
  }
  return true;
}

INLINE_ALWAYS bool find_arrays(napi_env env, napi_callback_info info, const fbind_routine *routine, fbind_slot *frame) {
  const uint16_t *places = routine->places;
  for (int i = 0, count = routine->arrays; i < count; i++)
    if (!is_found(FBIND_ARRAY(&frame[places[i]]))) return find_arrays_from(i, env, info, routine, frame);
  return true;
}

static bool arrays_are_intact(const call *call) {
  size_t count = call->routine->arrays;
  napi_value values[count + 1];
  napi_get_cb_info(call->host->env, call->arguments, &count, values, NULL, NULL);
  for (int i = 0; i < call->routine->arrays; i++) {
    const fbind_array *array = FBIND_ARRAY(&call->frame[call->routine->places[i]]);
    char *start = array->address.pointer, *data;
    size_t length;
    if (!start || start == (char *)array->inlined) continue;
    if (napi_get_typedarray_info(call->host->env, values[i], NULL, &length, (void **)&data, NULL, NULL) != napi_ok) return false;
    data = original_of(call->host->env, data);
    if (start < data || start + (size_t)array->bytes > data + length * (size_t)array->width) return false;
  }
  return true;
}

static inline void prepare_call(call *call, host *host, const fbind_routine *routine, fbind_slot *frame) {
  call->routine = routine;
  call->frame = frame;
  call->host = host;
  call->job = NULL;
  atomic_init(&call->failure, NULL);
  call->temporaries = NULL;
  call->weight = 0;
  call->checking_moves = false;
  call->callback_frame = NULL;
  call->stub = FBIND_NO_MORE;
}

/* `move_alloc` frees nothing, so the allocatables that have views are looked at again. */
__attribute__((noinline)) static void detect_moves(call *call) {
  host *host = call->host;
  _Alignas(16) fbind_slot frame[2 + sizeof(fbind_array) / sizeof(fbind_slot) + 2 * CFI_MAX_RANK];
  call->checking_moves = true;
  call->thread->call = call;
  host->moves_seen = family->moves;
  /* Only the host's own thread changes the list. */
  if (call->job) pthread_mutex_lock(&family->turn_lock);
  for (viewed *each = host->viewed; each; each = each->next) {
    if (!each->address) continue;
    each->getter->run(frame);
    if (frame[2].number == each->address) continue;
    report_moved(host, (uintptr_t)each->address);
    each->address = 0;
  }
  if (call->job) pthread_mutex_unlock(&family->turn_lock);
  call->thread->call = NULL;
}

/* A pure procedure, which alone shares its turn, moves nothing. */
INLINE_ALWAYS void count_possible_move(fbind_turn turn) {
  if (turn == FBIND_ALONE) atomic_store_explicit(&family->moves, family->moves + 1, memory_order_relaxed);
  else if (turn == FBIND_ANY_TIME) family->moves++;
}

static void run_shim(call *call) {
  enable_traps();
  call->routine->run(call->frame);
  call->thread->call = NULL;
}

COLD static bool find_stack(call *call) {
  if (reserve_stack(call->thread)) return true;
  record_failure(call, FBIND_CAUSE_RUNTIME, NULL, "there is no memory for a Fortran stack");
  return false;
}

/* Only a call that this one is nested in is sure to be running still. */
__attribute__((noinline)) static void stop_being_latest(call *call) {
  struct call *expected = call, *outer = call->job ? NULL : call->outer;
  atomic_compare_exchange_strong(&latest_call, &expected, call->earlier == outer ? outer : NULL);
}

/* What few calls leave to do, once Fortran has first given control back. */
__attribute__((noinline)) static void finish_run(call *call, char *top) {
  thread *thread = call->thread;
  if (call->callback_frame) serve_callbacks(call, top);
  if (UNLIKELY(modes_are_changed())) reset_modes();
  if (omp_in_parallel) stop_being_latest(call);
  if (UNLIKELY(thread->overflowed)) {
    thread->overflowed = false;
    shrink_stack(thread);
  }
  thread->call = call;
  release_temporaries(call);
  thread->call = NULL;
}

/* The caller has all of these at hand, and the compiler would read them from `call` again after each store. */
INLINE_ALWAYS void run_call_inline(call *call, const fbind_routine *routine, host *host, thread *thread) {
  call->thread = thread;
  if (UNLIKELY(!thread->stack) && !find_stack(call)) return;
  thread->call = call;
  if (UNLIKELY(omp_in_parallel)) call->earlier = atomic_exchange(&latest_call, call);
  char *top = thread->stack_top;
  count_checked_call(1);
  fbind_start(&call->javascript_stack, top, run_shim, call);
  uintptr_t left = (uintptr_t)call->callback_frame | (uintptr_t)call->temporaries | (uintptr_t)omp_in_parallel;
  if (UNLIKELY(left | (uintptr_t)call->failure) || SETS_TRAPS) finish_run(call, top);
  count_checked_call(-1);
  if (UNLIKELY(!routine->is_contained)) {
    if (UNLIKELY(modes_are_changed())) reset_modes();
    count_possible_move(routine->turn);
  }
  if (UNLIKELY(host->viewed) && host->moves_seen != family->moves && routine->turn == FBIND_ALONE) detect_moves(call);
}

__attribute__((noinline)) static void run_call(call *call, thread *thread) {
  run_call_inline(call, call->routine, call->host, thread);
}

/* What a call that had to wait checks before it starts. */
static bool may_start(call *call) {
  if (!uses_freed_memory(call) && (call->job || arrays_are_intact(call))) return true;
  record_failure(call, FBIND_CAUSE_BAD_VALUE, NULL, "the memory of an argument was freed while the call waited for its turn");
  return false;
}

COLD static void run_in_turn(call *call) {
  /* Objects are not guarded one by one, so a call that has some waits for all others. */
  fbind_turn turn = call->routine->objects ? FBIND_ALONE : call->routine->turn;
  wait_for_turn(call->host, turn);
  if (may_start(call)) run_call(call, call->host->thread);
  end_turn(turn);
}

COLD static void report_weight(host *host, int64_t change) {
  enum { STEP = 1 << 18, GROWTH = 4 << 20 };
  host->weight = host->weight + change > 0 ? host->weight + change : 0;
  if (host->weight < host->weight_at_growth) host->weight_at_growth = host->weight;
  if (host->weight - host->weight_at_growth > GROWTH + host->weight / 8) {
    host->weight_at_growth = host->weight;
    host->has_grown = host->needs_cleanup = true;
  }
  int64_t unreported = host->weight - host->reported_weight, total;
  if (unreported > -STEP && unreported < STEP) return;
  napi_adjust_external_memory(host->env, unreported, &total);
  host->reported_weight = host->weight;
}

COLD static void clean_up(host *host) {
  host->needs_cleanup = false;
  for (struct host *each = host->caller->hosts; each; each = each->sibling) {
    release_lost_memory(each);
    if (each->lost) host->needs_cleanup = true;
  }
  if (host->has_grown) {
    host->has_grown = false;
    invoke(host, FBIND_ON_GROWTH, 0, NULL);
  }
  if (!host->cleanup_requested) return;
  host->cleanup_requested = false;
  if (!invoke(host, FBIND_ON_CLEANUP, 0, NULL)) host->cleanup_requested = host->needs_cleanup = true;
}

/* The error that JavaScript makes of a failure. */
COLD static napi_value error_for(host *host, const fbind_routine *routine, failure *failed) {
  napi_value values[4] = {number_value(host->env, failed->cause)};
  napi_create_string_utf8(host->env, routine->name, NAPI_AUTO_LENGTH, &values[1]);
  napi_create_string_utf8(host->env, failed->message, NAPI_AUTO_LENGTH, &values[2]);
  values[3] = number_value(host->env, failed->number);
  napi_value error = invoke(host, FBIND_ON_FAILURE, failed->has_number ? 4 : 3, values);
  next.free(failed);
  return error;
}

COLD static void throw_failure(call *call) {
  napi_value error = error_for(call->host, call->routine, call->failure);
  if (error) napi_throw(call->host->env, error);
}

COLD static void refuse_arrays(call *call) {
  record_failure(call, FBIND_CAUSE_BAD_VALUE, NULL, "an array was detached or shrunk, or is shorter than it says");
  throw_failure(call);
}

static inline const fbind_routine *requested_routine(const host *host) {
  return &fbind_this_package.routines[(int)host->frame[FBIND_ROUTINE].number];
}

/* Cleaning up runs JavaScript, whose own calls would overwrite results that are still in the shared frame. */
COLD static void clean_up_after_call(host *host, const fbind_routine *routine, fbind_slot *frame) {
  fbind_slot saved[routine->slots];
  memcpy(saved, frame, sizeof saved);
  clean_up(host);
  memcpy(frame, saved, sizeof saved);
}

COLD static void finish_call(call *call) {
  host *host = call->host;
  if (call->weight) report_weight(host, call->weight);
  if (host->needs_cleanup) clean_up_after_call(host, call->routine, call->frame);
  if (call->failure) throw_failure(call);
}

INLINE_ALWAYS void call_with(napi_callback_info info, host *host, const fbind_routine *routine, fbind_slot *frame) {
  call call, *outer = host->innermost;
  prepare_call(&call, host, routine, frame);
  call.arguments = info;
  if (UNLIKELY(!find_arrays(host->env, info, routine, frame))) return refuse_arrays(&call);

  call.outer = outer;
  host->innermost = &call;
  if (UNLIKELY(routine->turn == FBIND_ANY_TIME || host->caller->lent)) {
    run_call(&call, host->thread);
  } else if (LIKELY(begin_solo_call(host))) {
    run_call_inline(&call, routine, host, host->thread);
    end_solo_call(host);
  } else {
    run_in_turn(&call);
  }
  host->innermost = outer;
  if (UNLIKELY((uintptr_t)call.weight | (uintptr_t)call.failure | host->needs_cleanup)) finish_call(&call);
}

/* The call gets a copy of the shared frame, so that callbacks, and the calls which they make, can use that too. */
__attribute__((noinline)) static void call_with_copy(napi_callback_info info, host *host, const fbind_routine *routine) {
  _Alignas(16) fbind_slot frame[routine->slots];
  copy_words(frame, host->frame, routine->slots);
  call_with(info, host, routine, frame);
  copy_words(host->frame, frame, routine->slots);
}

static napi_value call_routine(napi_env env, napi_callback_info info) {
  host *host = host_of(env);
  const fbind_routine *routine = requested_routine(host);
  if (UNLIKELY(host->callbacks > 0)) call_with_copy(info, host, routine);
  else call_with(info, host, routine, host->frame);
  return NULL;
}
