/* Takes a call from a Fortran trampoline to its JavaScript function, on the thread that gave that function. */

typedef struct {
  host *host;
  /* The call that the function was last given to, while that call lasts. */
  call *call;
} registration;

FOR_ASSEMBLY fbind_procedure fbind_trampoline_of[FBIND_CALLBACK_LIMIT];
static registration registrations[FBIND_CALLBACK_LIMIT];
static atomic_flag stub_is_taken[FBIND_CALLBACK_LIMIT];
static atomic_uint next_stub;

/* Goes round all stubs before it takes one again, so that a stale pointer is likely to be noticed. */
static int reserve_stub(host *host, size_t trampoline) {
  for (int tries = 0; tries < FBIND_CALLBACK_LIMIT; tries++) {
    int number = (int)(next_stub++ % FBIND_CALLBACK_LIMIT);
    if (atomic_flag_test_and_set(&stub_is_taken[number])) continue;
    registrations[number] = (registration){host, NULL};
    fbind_trampoline_of[number] = fbind_this_package.trampolines[trampoline]();
    host->callbacks++;
    return number;
  }
  return -1;
}

static void release_stub(int number) {
  registrations[number].host->callbacks--;
  registrations[number].host = NULL;
  atomic_flag_clear_explicit(&stub_is_taken[number], memory_order_release);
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
  return into < FBIND_CALLBACK_LIMIT * STUB_BYTES ? (double)(into / STUB_BYTES + 1) : -(double)(uintptr_t)procedure;
}

/*
 * Where a trampoline that runs none of the user's code may write its arguments: in the shared frame itself, if no
 * JavaScript can use that meanwhile.
 */
INLINE_ALWAYS fbind_slot *frame_on(const thread *thread, fbind_slot *own) {
  const call *call = thread->call;
  if (UNLIKELY(!call) || UNLIKELY(call->job)) return own;
  const host *host = call->host;
  fbind_slot *shared = host->frame;
  return UNLIKELY(call->frame == shared) || UNLIKELY(host->lost) ? own : shared;
}

__attribute__((noinline)) static fbind_slot *frame_away_from_home(fbind_slot *own) { return frame_on(&this_thread, own); }

fbind_slot *fbind_frame(fbind_slot *own) { return LIKELY(is_home(own)) ? frame_on(fbind_home.thread, own) : frame_away_from_home(own); }

static void send_callback(const call *call) {
  fbind_slot *shared = call->host->frame;
  if (call->callback_frame != shared) copy_words(shared, call->callback_frame, call->callback_slots);
}

/* JavaScript leaves in the first slot 0, or the token of what was thrown. */
static void receive_results(call *call) {
  const fbind_slot *results = call->host->frame;
  if (call->callback_frame != results) copy_words(call->callback_frame, results, call->callback_slots);
  if (results->int64 != 0) record_failure(call, FBIND_CAUSE_THROWN, &results->number, "");
}

/* Runs the callback that the call waits for, on the host's thread and stack. False if JavaScript was cut short. */
static bool run_callback(call *call) {
  host *host = call->host;
  host->deposits = 0;
  if (host->needs_cleanup && call->callback_frame != host->frame) release_lost_memory(host);
  send_callback(call);
  bool has_turn = call->routine->turn != FBIND_ANY_TIME;
  host->caller->lent += has_turn;
  napi_value job = number_value(host->env, call->job ? call->job->id : 0);
  bool returned = invoke(host, FBIND_ON_CALLBACK, 1, &job) != NULL;
  host->caller->lent -= has_turn;
  host->deposits = 0;
  if (returned) return true;
  host->frame[FBIND_DEPOSITS].int64 = 0;
  napi_value ignored;
  napi_get_and_clear_last_exception(host->env, &ignored);
  record_failure(call, FBIND_CAUSE_REFUSED, NULL, "a callback could not run: the stack is full, or its thread is ending");
  return false;
}

/* Where the call cannot be left, as inside a parallel region, the trampoline gets zeros and the call fails later. */
COLD static void *proceed_after_failure(call *call) {
  thread *thread = call->thread;
  memset(call->callback_frame, 0, call->callback_slots * sizeof(fbind_slot));
  call->callback_frame = NULL;
  call->host->frame->number = FBIND_NO_MORE;
  thread->call = call;
  if (escapable_call()) return fbind_start(&call->javascript_stack, thread->stack_top, escape, call);
  return fbind_switch(&call->javascript_stack, thread->stack_top);
}

/*
 * To call JavaScript costs three times as much as to be called by it. So it is called for the first callback, and then
 * stays in a loop, from which it calls `proceed`. While Fortran waits, `stack_top` is where its stack was left.
 */
__attribute__((noinline)) static void serve_callbacks(call *call, char *top) {
  while (call->callback_frame) {
    napi_handle_scope scope;
    napi_open_handle_scope(call->host->env, &scope);
    if (!run_callback(call) && call->callback_frame) proceed_after_failure(call);
    napi_close_handle_scope(call->host->env, scope);
  }
  call->thread->stack_top = top;
}

INLINE_ALWAYS napi_value resume_fortran(call *call, fbind_slot *shared) {
  thread *thread = call->thread;
  call->callback_frame = NULL;
  shared->number = FBIND_NO_MORE;
  thread->call = call;
  return fbind_switch(&call->javascript_stack, thread->stack_top);
}

__attribute__((noinline)) static napi_value check_and_resume(host *host) {
  call *call = host->innermost;
  bool is_intact = !call->routine->arrays || arrays_are_intact(call);
  host->deposits = put_deposits_back(host, is_intact ? call->outer : call);
  receive_results(call);
  if (!is_intact) record_failure(call, FBIND_CAUSE_BAD_VALUE, NULL, "an array was detached or shrunk during the call");
  return UNLIKELY(call->failure) ? proceed_after_failure(call) : resume_fortran(call, host->frame);
}

INLINE_ALWAYS napi_value proceed_in(host *host) {
  call *call = host->innermost;
  fbind_slot *shared = host->frame;
  uintptr_t work = (uintptr_t)(shared->int64 | shared[FBIND_DEPOSITS].int64) | call->routine->arrays | (uintptr_t)call->failure;
  return UNLIKELY(work) || UNLIKELY(call->callback_frame != shared) ? check_and_resume(host) : resume_fortran(call, shared);
}

__attribute__((noinline)) static napi_value proceed_in_other_host(napi_env env) { return proceed_in(look_up_host(env)); }

/* Gives Fortran the results, and lets it run until it ends or has put its next callback in the shared frame. */
static napi_value proceed(napi_env env, napi_callback_info info) {
  (void)info;
  host *first = atomic_load_explicit(&first_host, memory_order_acquire);
  return LIKELY(first) && LIKELY(first->env == env) ? proceed_in(first) : proceed_in_other_host(env);
}

/* Needs `turn_lock`, and lets go of it while JavaScript runs. */
static void serve_requests(host *host) {
  request *waiting = host->requests;
  if (!waiting) return;
  host->requests = waiting->next;
  if (!host->closed && !waiting->call->job->cancelled) {
    pthread_mutex_unlock(&family->turn_lock);
    napi_handle_scope scope;
    napi_open_handle_scope(host->env, &scope);
    if (run_callback(waiting->call)) {
      put_deposits_back(host, host->innermost);
      receive_results(waiting->call);
    }
    napi_close_handle_scope(host->env, scope);
    pthread_mutex_lock(&family->turn_lock);
  }
  waiting->served = true;
  pthread_cond_signal(&waiting->done);
}

__attribute__((noinline)) static void call_back_on_host_thread(call *call) {
  host *host = call->host;
  request waiting = {.call = call};
  pthread_cond_init(&waiting.done, NULL);
  pthread_mutex_lock(&family->turn_lock);
  request **last = &host->requests;
  while (*last) last = &(*last)->next;
  *last = &waiting;
  wake_host(host);
  while (!waiting.served) pthread_cond_wait(&waiting.done, &family->turn_lock);
  pthread_mutex_unlock(&family->turn_lock);
  pthread_cond_destroy(&waiting.done);
  call->callback_frame = NULL;
  call->thread->call = call;
  if (call->job->cancelled) record_failure(call, FBIND_CAUSE_CANCELLED, NULL, "");
}

COLD static void refuse_foreign_thread(int number) {
  call *blamed = number >= 0 && registrations[number].call ? registrations[number].call : latest_call;
  const char *reason = "a JavaScript callback was called from a thread of OpenMP's or the library's own, where it cannot run";
  if (blamed) record_failure(blamed, FBIND_CAUSE_RUNTIME, NULL, "%s", reason);
  else fprintf(stderr, "fbind: %s\n", reason);
}

void fbind_call_back(int number, fbind_slot *frame, int slots);

COLD static void call_back_in_usual_modes(int number, fbind_slot *frame, int slots) {
  saved_modes own;
  save_modes(&own);
  reset_modes();
  fbind_call_back(number, frame, slots);
  restore_modes(&own);
}

COLD static void abandon_callback(call *call, fbind_slot *frame, int slots) {
  if (escapable_call()) escape(call);
  /* The frame may be the shared one, whose first slot has to go on saying that there is no callback. */
  memset(frame + 1, 0, (size_t)(slots - 1) * sizeof *frame);
}

COLD static void refuse_callback(call *call, int number, fbind_slot *frame, int slots) {
  if (!call) refuse_foreign_thread(number);
  else record_failure(call, FBIND_CAUSE_RUNTIME, NULL, "Fortran called a stored callback that is gone, or that another thread gave");
  abandon_callback(call, frame, slots);
}

/* For a callback whose frame is not ready for JavaScript as it stands. */
__attribute__((noinline)) static void prepare_and_call_back(call *call, bool is_repeated) {
  host *host = call->host;
  if (call->job) {
    fbind_slot *frame = call->callback_frame;
    call_back_on_host_thread(call);
    if (call->failure) abandon_callback(call, frame, (int)call->callback_slots);
    return;
  }
  /* Views of freed memory have to go first. An empty frame ends the loop, and `serve_callbacks` sees to that. */
  if (LIKELY(!host->lost)) {
    send_callback(call);
    if (is_repeated) fill_deposits(host);
  }
  host->deposits = 0;
  fbind_switch(&call->thread->stack_top, call->javascript_stack);
}

INLINE_ALWAYS void call_back_on(thread *thread, int number, fbind_slot *frame, int slots) {
  call *call = thread->call;
  if (LIKELY(number == FBIND_LAST_ENTERED)) number = thread->entered_callback;
  if (UNLIKELY(!call)) return refuse_callback(call, number, frame, slots);
  host *host = call->host;
  if (LIKELY(number >= 0) && UNLIKELY(registrations[number].host != host)) return refuse_callback(call, number, frame, slots);
  if (UNLIKELY(call->failure)) return abandon_callback(call, frame, slots);
  bool is_repeated = call->stub == number;
  call->stub = number;
  frame[FBIND_ROUTINE].number = number;
  call->callback_frame = frame;
  call->callback_slots = (size_t)slots;
  /* If the stack is to overflow, it has to do so while there is a call to fail. Windows grows it a page at a time. */
  (void)*(volatile char *)((uintptr_t)__builtin_frame_address(0) - 4096);
  (void)*(volatile char *)((uintptr_t)__builtin_frame_address(0) - 8192);
  atomic_signal_fence(memory_order_seq_cst);
  thread->call = NULL;
  /* An asynchronous call never has the shared frame. */
  if (UNLIKELY(frame != host->frame) || UNLIKELY(host->lost) || UNLIKELY(host->deposits)) return prepare_and_call_back(call, is_repeated);
  fbind_switch(&thread->stack_top, call->javascript_stack);
}

__attribute__((noinline)) static void call_back_away_from_home(int number, fbind_slot *frame, int slots) {
  call_back_on(&this_thread, number, frame, slots);
}

void fbind_call_back(int number, fbind_slot *frame, int slots) {
  if (UNLIKELY(modes_are_changed())) return call_back_in_usual_modes(number, frame, slots);
  if (UNLIKELY(!is_home(__builtin_frame_address(0)))) return call_back_away_from_home(number, frame, slots);
  call_back_on(fbind_home.thread, number, frame, slots);
}
