/* Takes a call from a Fortran trampoline to its JavaScript function, on the thread that gave that function. */

typedef struct {
  host *host;
  /* The call that the function was last given to, while that call lasts. */
  call *call;
} registration;

static registration registrations[CALLBACK_LIMIT];
static atomic_flag stub_is_taken[CALLBACK_LIMIT];
static atomic_uint next_stub;

/* In place of a stub's number. runtime/callbacks.ts and fbind_support.f90 know some of these too. */
enum { UNSET_EXTERNAL = -1, BRIDGE = -2, LAST_ENTERED = -3, NO_MORE = -4 };

/* Goes round all stubs before it takes one again, so that a stale pointer is likely to be noticed. */
static int reserve_stub(host *host, size_t trampoline) {
  for (int tries = 0; tries < CALLBACK_LIMIT; tries++) {
    int number = (int)(next_stub++ % CALLBACK_LIMIT);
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

int fbind_external_callback(int index, const char *name) {
  call *call = this_thread.call;
  int number = call ? call->host->externals[index] - 1 : UNSET_EXTERNAL;
  if (call && number == UNSET_EXTERNAL)
    record_failure(call, BAD_VALUE, NULL, "Fortran called %s, but Callbacks.%s is not set", name, name);
  return number;
}

/* The last call to start anywhere, for a thread of OpenMP's to report to when its callback was stored earlier. */
static call *_Atomic latest_call;

/*
 * Where a trampoline that runs none of the user's code may write its question: in the mailbox itself, if no JavaScript
 * can use that meanwhile.
 */
fbind_slot *fbind_frame(fbind_slot *own) {
  const call *call = thread_of(own)->call;
  if (UNLIKELY(!call || call->job)) return own;
  host *host = call->host;
  return UNLIKELY(call->frame == host->mailbox || host->lost) ? own : host->mailbox;
}

INLINE_ALWAYS void ask(const call *call) {
  fbind_slot *mailbox = call->host->mailbox;
  if (call->question != mailbox) copy_words(mailbox, call->question, call->question_slots);
}

/* JavaScript answers in the first slot: 0, or the token of what was thrown. */
INLINE_ALWAYS void hear(call *call) {
  const fbind_slot *answer = call->host->mailbox;
  if (call->question != answer) copy_words(call->question, answer, call->question_slots);
  if (UNLIKELY(answer->number != 0)) record_failure(call, THROWN, &answer->number, "");
}

/* Puts the call's question to JavaScript, on the host's thread and stack. False if JavaScript was cut short. */
static bool consult(call *call) {
  host *host = call->host;
  if (host->unsettled && call->question != host->mailbox) release_lost_memory(host);
  ask(call);
  host->thread->lent += call->has_turn;
  napi_value job = number_value(host->env, call->job ? call->job->id : 0);
  bool returned = invoke(host, ON_CALLBACK, 1, &job) != NULL;
  host->thread->lent -= call->has_turn;
  if (returned) return true;
  napi_value ignored;
  napi_get_and_clear_last_exception(host->env, &ignored);
  record_failure(call, REFUSED, NULL, "a callback could not run: the stack is full, or its thread is ending");
  return false;
}

/* Where the call cannot be left, as inside a parallel region, the trampoline gets zeros and the call fails later. */
COLD static void *go_on_failed(call *call) {
  thread *thread = call->thread;
  memset(call->question, 0, call->question_slots * sizeof(fbind_slot));
  call->question = NULL;
  call->host->mailbox->number = NO_MORE;
  thread->call = call;
  if (escapable_call()) return fbind_start(&call->javascript_stack, thread->stack_top, escape, call);
  return fbind_switch(&call->javascript_stack, thread->stack_top);
}

/*
 * To call JavaScript costs three times as much as to be called by it. So it is called for the first callback, and then
 * stays in a loop, from which it calls `proceed`. While Fortran waits, `stack_top` is where its stack was left.
 */
__attribute__((noinline)) static void serve_callbacks(call *call, char *top) {
  while (call->question) {
    napi_handle_scope scope;
    napi_open_handle_scope(call->host->env, &scope);
    if (!consult(call) && call->question) go_on_failed(call);
    napi_close_handle_scope(call->host->env, scope);
  }
  call->thread->stack_top = top;
}

/* Gives Fortran its answer, and lets it run until it ends or has put the next question in the mailbox. */
static napi_value proceed(napi_env env, napi_callback_info info) {
  (void)info;
  call *call = host_of(env)->innermost;
  hear(call);
  if (call->routine->arrays && !call->failure && !arrays_are_intact(call))
    record_failure(call, BAD_VALUE, NULL, "an array was detached or shrunk during the call");
  if (UNLIKELY(call->failure)) return go_on_failed(call);
  call->question = NULL;
  call->host->mailbox->number = NO_MORE;
  call->thread->call = call;
  return fbind_switch(&call->javascript_stack, call->thread->stack_top);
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
    if (consult(asked->call)) hear(asked->call);
    napi_close_handle_scope(host->env, scope);
    pthread_mutex_lock(&turn_lock);
  }
  asked->answered = true;
  pthread_cond_signal(&asked->answer);
}

__attribute__((noinline)) static void ask_elsewhere(call *call) {
  host *host = call->host;
  request asked = {.call = call};
  pthread_cond_init(&asked.answer, NULL);
  pthread_mutex_lock(&turn_lock);
  request **last = &host->requests;
  while (*last) last = &(*last)->next;
  *last = &asked;
  ring(host);
  while (!asked.answered) pthread_cond_wait(&asked.answer, &turn_lock);
  pthread_mutex_unlock(&turn_lock);
  pthread_cond_destroy(&asked.answer);
  call->question = NULL;
  call->thread->call = call;
  if (call->job->cancelled) record_failure(call, CANCELLED, NULL, "");
}

COLD static void refuse_foreign_thread(int number) {
  call *blamed = number >= 0 && registrations[number].call ? registrations[number].call : latest_call;
  const char *reason = "a JavaScript callback was called from a thread of OpenMP's or the library's own, where it cannot run";
  if (blamed) record_failure(blamed, RUNTIME, NULL, "%s", reason);
  else fprintf(stderr, "fbind: %s\n", reason);
}

void fbind_call_back(int number, fbind_slot *frame, int slots);

COLD static void call_back_in_usual_modes(int number, fbind_slot *frame, int slots) {
  fenv_t own;
  fegetenv(&own);
  reset_modes();
  fbind_call_back(number, frame, slots);
  fesetenv(&own);
}

void fbind_call_back(int number, fbind_slot *frame, int slots) {
  if (UNLIKELY(modes_are_changed())) return call_back_in_usual_modes(number, frame, slots);
  thread *thread = thread_of(__builtin_frame_address(0));
  call *call = thread->call;
  if (number == LAST_ENTERED) number = thread->entered_callback;
  if (UNLIKELY(!call)) {
    refuse_foreign_thread(number);
  } else if (UNLIKELY(number >= 0 && registrations[number].host != call->host)) {
    record_failure(call, RUNTIME, NULL, "Fortran called a stored callback that is gone, or that another thread gave");
  } else if (LIKELY(!call->failure)) {
    frame[0].number = number;
    call->question = frame;
    call->question_slots = (size_t)slots;
    /* If the stack is to overflow, it has to do so while there is a call to fail. */
    (void)*(volatile char *)((uintptr_t)__builtin_frame_address(0) - 8192);
    atomic_signal_fence(memory_order_seq_cst);
    thread->call = NULL;
    if (LIKELY(!call->job)) {
      /* Views of freed memory have to go first. An empty mailbox ends the loop, and `serve_callbacks` sees to that. */
      if (LIKELY(!call->host->lost)) ask(call);
      fbind_switch(&thread->stack_top, call->javascript_stack);
      return;
    }
    ask_elsewhere(call);
    if (LIKELY(!call->failure)) return;
  }
  if (escapable_call()) escape(call);
  /* The frame may be the mailbox, whose first slot has to go on saying that there is no question. */
  memset(frame + 1, 0, (size_t)(slots - 1) * sizeof *frame);
}
