/*
 * Calls take turns, first come first served. While one thread alone has loaded the package, and it has no asynchronous
 * call pending, there is nobody to wait for, and a call only counts itself in and out with plain stores.
 */

/* The lone thread uses no fence, so this side has to make sure that it sees the change. */
COLD static void expect_contention(void) {
  if (!atomic_exchange(&family->contended, true)) fence_all_threads();
}

/* The functions from here to `give_up_turn` need `turn_lock`. */

static void unlink_ticket(ticket **link) {
  *link = (*link)->next;
  if (!*link) family->queue_end = link;
}

static void grant_turns(void) {
  for (ticket **link = &family->queue; *link && !family->taken_alone && !family->solo_call;) {
    ticket *first = *link;
    if (first->suspended) {
      link = &first->next;
      continue;
    }
    if (first->turn == FBIND_ALONE && family->sharers > 0) return;
    if (first->turn == FBIND_ALONE) family->taken_alone = true;
    else family->sharers++;
    unlink_ticket(link);
    first->granted = true;
    if (first->job) first->host->start_job(first->job);
    else pthread_cond_signal(&first->host->caller->changed);
  }
}

static void join_queue(ticket *ticket) {
  *family->queue_end = ticket;
  family->queue_end = &ticket->next;
  grant_turns();
}

static bool leave_queue(const ticket *leaving) {
  for (ticket **link = &family->queue; *link; link = &(*link)->next) {
    if (*link != leaving) continue;
    unlink_ticket(link);
    grant_turns();
    return true;
  }
  return false;
}

static void vacate_turn(fbind_turn turn) {
  if (turn == FBIND_ALONE) family->taken_alone = false;
  if (turn == FBIND_SHARED) family->sharers--;
}

static void give_up_turn(fbind_turn turn) {
  vacate_turn(turn);
  grant_turns();
}

/* The call ahead may need this thread for its callbacks, so they are served meanwhile. */
static void wait_for_turn(host *host, fbind_turn turn) {
  ticket ticket = {.host = host, .turn = turn};
  pthread_mutex_lock(&family->turn_lock);
  join_queue(&ticket);
  while (!ticket.granted) {
    struct host *asked = host->caller->hosts;
    while (asked && !asked->requests) asked = asked->sibling;
    if (!asked) {
      pthread_cond_wait(&host->caller->changed, &family->turn_lock);
      continue;
    }
    /* A callback may make a call of its own, which must not queue behind one that cannot go on before it returns. */
    ticket.suspended = true;
    grant_turns();
    serve_requests(asked);
    ticket.suspended = false;
    grant_turns();
  }
  pthread_mutex_unlock(&family->turn_lock);
}

static void end_turn(fbind_turn turn) {
  pthread_mutex_lock(&family->turn_lock);
  give_up_turn(turn);
  pthread_mutex_unlock(&family->turn_lock);
}

INLINE_ALWAYS bool has_company(const host *host, family_state *own) {
  return UNLIKELY(host->pending) || UNLIKELY(atomic_load_explicit(&own->contended, memory_order_relaxed));
}

INLINE_ALWAYS void end_solo_call(const host *host) {
  family_state *own = family;
  atomic_store_explicit(&own->solo_call, false, memory_order_release);
  atomic_signal_fence(memory_order_seq_cst);
  if (has_company(host, own)) end_turn(FBIND_ANY_TIME);
}

INLINE_ALWAYS bool begin_solo_call(const host *host) {
  family_state *own = family;
  if (has_company(host, own)) return false;
  atomic_store_explicit(&own->solo_call, true, memory_order_relaxed);
  atomic_signal_fence(memory_order_seq_cst);
  if (LIKELY(!atomic_load_explicit(&own->contended, memory_order_relaxed))) return true;
  end_solo_call(host);
  return false;
}
