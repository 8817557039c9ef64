/*
 * The watched addresses, in a tree that a hash of each keeps balanced. The C library's own tree would not do: it calls
 * `free`, whose stand-in looks here, and outside Linux it grows into a list. All of this needs `watch_lock`.
 */
typedef struct {
  char *start;
  size_t size;
  atomic_int holds;
} freed_block;

struct watch {
  uintptr_t address;
  host *host;
  freed_block *block;
  watch *next, *sides[2];
};

/* The side of `member` that a watch belongs on. */
static int side_of(const watch *member, uintptr_t address, const host *host) {
  return address != member->address ? address > member->address : (uintptr_t)host > (uintptr_t)member->host;
}

static uint64_t priority_of(const watch *member) {
  uint64_t mixed = member->address * 0x9e3779b97f4a7c15;
  return (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
}

/* With no host, any watch in the range. With one, the range has to be one address. */
static watch *find_watch(uintptr_t first, uintptr_t last, const host *host) {
  watch *each = family->watches;
  while (each && (each->address < first || each->address > last || (host && host != each->host)))
    each = each->sides[side_of(each, first, host)];
  return each;
}

static void add_watch(watch **link, watch *added) {
  while (*link && priority_of(*link) > priority_of(added)) link = &(*link)->sides[side_of(*link, added->address, added->host)];
  watch *rest = *link, **ends[2] = {&added->sides[0], &added->sides[1]};
  *link = added;
  while (rest) {
    int side = side_of(added, rest->address, rest->host);
    *ends[side] = rest;
    ends[side] = &rest->sides[!side];
    rest = *ends[side];
  }
  *ends[0] = *ends[1] = NULL;
}

static void remove_watch(watch **link, const watch *removed) {
  while (*link != removed) link = &(*link)->sides[side_of(*link, removed->address, removed->host)];
  watch *rest[2] = {removed->sides[0], removed->sides[1]};
  while (rest[0] && rest[1]) {
    int side = priority_of(rest[1]) > priority_of(rest[0]);
    *link = rest[side];
    link = &rest[side]->sides[!side];
    rest[side] = *link;
  }
  *link = rest[0] ?: rest[1];
}
