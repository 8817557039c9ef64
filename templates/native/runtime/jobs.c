/* Asynchronous calls. They run on threads of their own, which leaves libuv's few to the file system. */
#include <time.h>

enum { THREAD_LIMIT = 256, IDLE_SECONDS = 10 };

/* Guarded by `turn_lock`. */
static pthread_cond_t work = PTHREAD_COND_INITIALIZER;
static job *ready, **ready_end = &ready;
static int ready_count, idle_threads, threads;

/* Wakes the host, whether it is in its event loop or waits in a synchronous call. Needs `turn_lock`. */
static void wake_host(host *host) {
  pthread_cond_signal(&host->caller->changed);
  if (host->closed || host->wakeup_pending) return;
  host->wakeup_pending = true;
  napi_call_threadsafe_function(host->wakeup, NULL, napi_tsfn_nonblocking);
}

/* Needs `turn_lock`. */
static void finish_job(job *done) {
  host *host = done->call.host;
  done->next_ready = NULL;
  *host->finished_end = done;
  host->finished_end = &done->next_ready;
  host->unfinished--;
  wake_host(host);
}

static void *serve_jobs(void *unused) {
  pthread_mutex_lock(&family->turn_lock);
  for (bool timed_out = false; ready || !timed_out;) {
    if (!ready) {
      struct timespec deadline;
      clock_gettime(CLOCK_REALTIME, &deadline);
      deadline.tv_sec += IDLE_SECONDS;
      timed_out = pthread_cond_timedwait(&work, &family->turn_lock, &deadline) != 0;
      continue;
    }
    job *job = ready;
    if (!(ready = job->next_ready)) ready_end = &ready;
    ready_count--, idle_threads--;
    pthread_mutex_unlock(&family->turn_lock);
    if (job->cancelled) record_failure(&job->call, FBIND_CAUSE_CANCELLED, NULL, "");
    else if (may_start(&job->call)) run_call(&job->call, &this_thread);
    pthread_mutex_lock(&family->turn_lock);
    idle_threads++;
    give_up_turn(job->ticket.turn);
    finish_job(job);
    timed_out = false;
  }
  idle_threads--, threads--;
  pthread_mutex_unlock(&family->turn_lock);
  release_stack(&this_thread);
  return unused;
}

static int wanted_threads(void) {
  static int wanted;
  if (!wanted) wanted = 4 * processor_count();
  return wanted < 16 ? 16 : wanted < THREAD_LIMIT ? wanted : THREAD_LIMIT;
}

/* Needs `turn_lock`. */
static void start_job(job *job) {
  pthread_t started;
  if (ready_count >= idle_threads && threads < wanted_threads() && pthread_create(&started, NULL, serve_jobs, NULL) == 0) {
    pthread_detach(started);
    threads++, idle_threads++;
  }
  if (threads == 0) {
    record_failure(&job->call, FBIND_CAUSE_REFUSED, NULL, "no thread can be started for it");
    vacate_turn(job->ticket.turn);
    return finish_job(job);
  }
  job->next_ready = NULL;
  *ready_end = job;
  ready_end = &job->next_ready;
  ready_count++;
  pthread_cond_signal(&work);
}

static void forget_job(host *host, job *job) {
  if (job->next_pending) job->next_pending->previous_pending = job->previous_pending;
  if (job->previous_pending) job->previous_pending->next_pending = job->next_pending;
  else host->pending = job->next_pending;
}

static void deliver(host *host, job *done) {
  napi_env env = host->env;
  call *call = &done->call;
  forget_job(host, done);
  if (!host->pending) napi_unref_threadsafe_function(env, host->wakeup);
  if (call->weight) report_weight(host, call->weight);
  if (host->needs_cleanup) clean_up(host);
  napi_value values[3] = {number_value(env, done->id), number_value(env, call->routine->slots)};
  bool failed = call->failure;
  if (failed) values[2] = error_for(host, call->routine, call->failure);
  memcpy(host->frame, done->frame, call->routine->slots * sizeof(fbind_slot));
  if (!failed || values[2]) invoke(host, FBIND_ON_FINISHED, failed ? 3 : 2, values);
  next.free(done);
}

/* Serves one callback for each turn of the event loop, so that a call with many does not starve timers. */
static void on_wakeup(napi_env env, napi_value unused, void *context, void *data) {
  (void)unused, (void)data;
  if (!env) return;
  host *host = context;
  pthread_mutex_lock(&family->turn_lock);
  host->wakeup_pending = false;
  serve_requests(host);
  if (host->requests) wake_host(host);
  job *done = host->finished;
  host->finished = NULL;
  host->finished_end = &host->finished;
  pthread_mutex_unlock(&family->turn_lock);
  for (job *after; done; done = after) {
    after = done->next_ready;
    deliver(host, done);
  }
}

/* A call that still waits ends at once; one that runs ends at its next callback. Needs `turn_lock`. */
static void cancel_job(job *job) {
  job->cancelled = true;
  if (!leave_queue(&job->ticket)) return;
  record_failure(&job->call, FBIND_CAUSE_CANCELLED, NULL, "");
  finish_job(job);
}

/* A worker that ends has to wait for its running calls, since they use its memory. The host itself is never freed. */
static void close_host(void *argument) {
  host *host = argument;
  if (first_host == host) first_host = NULL;
  pthread_mutex_lock(&family->turn_lock);
  pthread_mutex_lock(&family->watch_lock);
  host->closed = true;
  pthread_mutex_unlock(&family->watch_lock);
  for (job *each = host->pending; each; each = each->next_pending) cancel_job(each);
  while (host->unfinished > 0) {
    if (host->requests) serve_requests(host);
    else pthread_cond_wait(&host->caller->changed, &family->turn_lock);
  }
  pthread_mutex_unlock(&family->turn_lock);
  for (job *each; (each = host->pending);) {
    forget_job(host, each);
    next.free(each->call.failure);
    next.free(each);
  }
  forget_mirrors(host);
  release_lost_memory(host);
  pthread_mutex_lock(&family->watch_lock);
  struct host **link = &host->caller->hosts;
  while (*link != host) link = &(*link)->sibling;
  *link = host->sibling;
  pthread_mutex_unlock(&family->watch_lock);
  for (int number = 0; next_stub > 0 && number < FBIND_CALLBACK_LIMIT; number++)
    if (registrations[number].host == host) release_stub(number);
  if (--host->thread->hosts == 0) release_stack(host->thread);
}

static bool install_wakeup(host *host) {
  napi_value name;
  napi_create_string_utf8(host->env, "fbind", NAPI_AUTO_LENGTH, &name);
  if (napi_create_threadsafe_function(host->env, NULL, NULL, name, 0, 1, NULL, NULL, host, on_wakeup, &host->wakeup) != napi_ok)
    return false;
  /* Cleanup hooks run last first, and the host has to be closed before its thread-safe function goes. */
  napi_remove_env_cleanup_hook(host->env, close_host, host);
  napi_add_env_cleanup_hook(host->env, close_host, host);
  return true;
}

/* Gives the call's number. `alone` is set where the call has an object that another one is using. */
static napi_value start_call(napi_env env, napi_callback_info info, bool alone) {
  static _Thread_local double last_id;
  host *host = host_of(env);
  const fbind_routine *routine = requested_routine(host);
  job *job = allocate(sizeof *job + routine->slots * sizeof(fbind_slot));
  memcpy(job->frame, host->frame, routine->slots * sizeof(fbind_slot));
  prepare_call(&job->call, host, routine, job->frame);
  if (!host->wakeup && !install_wakeup(host)) record_failure(&job->call, FBIND_CAUSE_REFUSED, NULL, "the thread is ending");
  if (job->call.failure || (routine->arrays && !find_arrays(env, info, routine, job->frame))) {
    refuse_arrays(&job->call);
    next.free(job);
    return NULL;
  }
  fbind_turn turn = alone && routine->turn == FBIND_SHARED ? FBIND_ALONE : routine->turn;
  job->call.job = job;
  job->id = ++last_id;
  job->ticket = (ticket){.host = host, .job = job, .turn = turn};
  if (host->pending) host->pending->previous_pending = job;
  else napi_ref_threadsafe_function(env, host->wakeup);
  job->next_pending = host->pending;
  host->pending = job;

  pthread_mutex_lock(&family->turn_lock);
  host->unfinished++;
  if (turn == FBIND_ANY_TIME) start_job(job);
  else join_queue(&job->ticket);
  pthread_mutex_unlock(&family->turn_lock);
  return number_value(env, job->id);
}
