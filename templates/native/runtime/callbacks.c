/* Takes a call from a Fortran trampoline to its JavaScript function, on the thread that gave that function. */

typedef struct {
  host *host;
  fbind_procedure trampoline;
  /* The call that the function was last given to, while that call lasts. */
  call *call;
} registration;

static registration registrations[CALLBACK_LIMIT];
static atomic_flag stub_is_taken[CALLBACK_LIMIT];
static atomic_uint next_stub;

/* In place of a stub's number. runtime/callbacks.ts and fbind_support.f90 know some of these too. */
enum { UNSET_EXTERNAL = -1, BRIDGE = -2, LAST_ENTERED = -3 };

/* Goes round all stubs before it takes one again, so that a stale pointer is likely to be noticed. */
static int reserve_stub(host *host, size_t trampoline) {
  for (int tries = 0; tries < CALLBACK_LIMIT; tries++) {
    int number = (int)(next_stub++ % CALLBACK_LIMIT);
    if (atomic_flag_test_and_set(&stub_is_taken[number])) continue;
    registrations[number] = (registration){host, fbind_this_package.trampolines[trampoline](), NULL};
    host->callbacks++;
    return number;
  }
  return -1;
}

static void release_stub(int number) {
  registrations[number].host->callbacks--;
  registrations[number].host = NULL;
  atomic_flag_clear(&stub_is_taken[number]);
}

static void forget_call(temporary *entry, bool failed) {
  (void)failed;
  registration *given = (registration *)entry->about;
  if (given->call == this_thread.call) given->call = NULL;
}

/* A frame holds a stub as its number plus one, a Fortran procedure as its address negated, and none as 0. */
fbind_procedure fbind_procedure_at(const fbind_slot *slot) {
  if (slot->number <= 0) return (fbind_procedure)(uintptr_t)-slot->number;
  int number = (int)slot->number - 1;
  if (omp_in_parallel) {
    registrations[number].call = this_thread.call;
    call_memory(0, forget_call, &registrations[number]);
  }
  return (fbind_procedure)(uintptr_t)(fbind_stubs + number * STUB_BYTES);
}

/* The reverse of `fbind_procedure_at`. */
double fbind_procedure_number(fbind_procedure procedure) {
  uintptr_t into = (uintptr_t)procedure - (uintptr_t)fbind_stubs;
  return into < CALLBACK_LIMIT * STUB_BYTES ? (double)(into / STUB_BYTES + 1) : -(double)(uintptr_t)procedure;
}

static void restore_external(temporary *entry, bool failed) {
  (void)failed;
  memcpy((int *)entry->about, entry->bytes, sizeof(int));
}

/* Sets the function behind an external for as long as this call lasts. */
void fbind_bind_external(size_t index, const fbind_slot *slot) {
  if (slot->number <= 0) return;
  int *external = &this_thread.call->host->externals[index];
  memcpy(call_memory(sizeof *external, restore_external, external), external, sizeof *external);
  *external = (int)slot->number;
}

fbind_procedure fbind_enter_stub(int number) {
  this_thread.entered_callback = number;
  return registrations[number].trampoline;
}

int fbind_external_callback(int index, const char *name) {
  call *call = this_thread.call;
  int number = call ? call->host->externals[index] - 1 : UNSET_EXTERNAL;
  if (call && number == UNSET_EXTERNAL)
    record_failure(call, BAD_VALUE, NULL, "Fortran called %s, but Callbacks.%s is not set", name, name);
  return number;
}

/* The last call to start anywhere, for a thread of OpenMP's to report to when its callback was stored earlier. */
static call *_Atomic latest_call;

/* Runs on the host's thread and stack. JavaScript answers in the first slot: 0, or the token of what was thrown. */
__attribute__((always_inline)) static inline void dispatch(call *call, napi_value dispatcher, fbind_slot *frame, size_t slots) {
  host *host = call->host;
  if (UNLIKELY(atomic_load_explicit(&host->unsettled, memory_order_relaxed))) release_lost_memory(host);
  copy_frame(host->mailbox, frame, slots);
  host->thread->lent += call->has_turn;
  napi_status status = napi_call_function(host->env, dispatcher, dispatcher, 0, NULL, NULL);
  host->thread->lent -= call->has_turn;
  copy_frame(frame, host->mailbox, slots);
  if (UNLIKELY(status != napi_ok)) {
    napi_value ignored;
    napi_get_and_clear_last_exception(host->env, &ignored);
    record_failure(call, REFUSED, NULL, "a callback could not run: the stack is full, or its thread is ending");
  } else if (UNLIKELY(frame[0].number != 0)) {
    record_failure(call, THROWN, &frame[0].number, "");
  }
}

static void dispatch_here(void *argument) {
  request *asked = argument;
  call *call = asked->call;
  napi_env env = call->host->env;
  /* A scope costs as much as the rest of a callback, so one serves many. */
  if (call->callbacks++ % 256 == 0) {
    if (call->scope) napi_close_handle_scope(env, call->scope);
    napi_open_handle_scope(env, &call->scope);
    call->dispatcher = handler(call->host, ON_CALLBACK);
  }
  dispatch(call, call->dispatcher, asked->frame, asked->slots);
  if (call->routine->arrays && !call->failure && !arrays_are_intact(call))
    record_failure(call, BAD_VALUE, NULL, "an array was detached or shrunk during the call");
}

/* Needs `turn_lock`, and lets go of it while JavaScript runs. */
static void serve_requests(host *host) {
  request *asked = host->requests;
  if (!asked) return;
  host->requests = asked->next;
  if (!host->closed && !asked->call->job->cancelled) {
    pthread_mutex_unlock(&turn_lock);
    napi_handle_scope scope;
    napi_open_handle_scope(host->env, &scope);
    dispatch(asked->call, handler(host, ON_CALLBACK), asked->frame, asked->slots);
    napi_close_handle_scope(host->env, scope);
    pthread_mutex_lock(&turn_lock);
  }
  asked->answered = true;
  pthread_cond_signal(&asked->answer);
}

static void dispatch_elsewhere(request *asked) {
  host *host = asked->call->host;
  pthread_cond_init(&asked->answer, NULL);
  pthread_mutex_lock(&turn_lock);
  request **last = &host->requests;
  while (*last) last = &(*last)->next;
  *last = asked;
  asked->next = NULL;
  asked->answered = false;
  ring(host);
  while (!asked->answered) pthread_cond_wait(&asked->answer, &turn_lock);
  pthread_mutex_unlock(&turn_lock);
  pthread_cond_destroy(&asked->answer);
  if (asked->call->job->cancelled) record_failure(asked->call, CANCELLED, NULL, "");
}

COLD static void refuse_foreign_thread(int number) {
  call *blamed = number >= 0 && registrations[number].call ? registrations[number].call : latest_call;
  const char *reason = "a JavaScript callback was called from a thread of OpenMP's or the library's own, where it cannot run";
  if (blamed) record_failure(blamed, RUNTIME, NULL, "%s", reason);
  else fprintf(stderr, "fbind: %s\n", reason);
}

/* Where the call cannot be left, as inside a parallel region, the trampoline gets zeros and the call fails later. */
void fbind_call_back(int number, fbind_slot *frame, int slots) {
  thread *thread = &this_thread;
  call *call = thread->call;
  if (number == LAST_ENTERED) number = thread->entered_callback;
  request asked;
  asked.call = call, asked.frame = frame, asked.slots = (size_t)slots;
  if (UNLIKELY(!call)) {
    refuse_foreign_thread(number);
  } else if (UNLIKELY(number >= 0 && registrations[number].host != call->host)) {
    record_failure(call, RUNTIME, NULL, "Fortran called a stored callback that is gone, or that another thread gave");
  } else if (LIKELY(!call->failure)) {
    frame[0].number = number;
    thread->call = NULL;
    if (call->job) {
      dispatch_elsewhere(&asked);
    } else {
      char *top = thread->stack_top;
      fbind_switch(dispatch_here, &asked, call->javascript_stack, &thread->stack_top);
      thread->stack_top = top;
    }
    thread->call = call;
    if (LIKELY(!call->failure)) return;
  }
  if (escapable_call()) escape(call);
  memset(frame, 0, (size_t)slots * sizeof *frame);
}
