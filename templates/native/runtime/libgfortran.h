/* The parameter blocks of libgfortran's I/O statements, as gfortran has laid them out since version 8. */

/* The first fields of every block. */
typedef struct {
  int32_t flags, unit;
  const char *filename;
  int32_t line;
  size_t iomsg_length;
  char *iomsg;
  int32_t *iostat;
} io_parameters;

/* The bits of `flags` that all statements have, and the outcome of one that failed. */
enum { OUTCOME = 3, HAS_ERR = 1 << 2, HAS_END = 1 << 3, HAS_EOR = 1 << 4, HAS_IOSTAT = 1 << 5, HAS_IOMSG = 1 << 6 };
enum { FAILED = 1 };

enum { STANDARD_ERROR = 0, STANDARD_INPUT = 5, STANDARD_OUTPUT = 6, INTERNAL_UNIT = -1, WIDE_INTERNAL_UNIT = -2 };

static bool is_standard(int32_t unit) { return unit == STANDARD_ERROR || unit == STANDARD_INPUT || unit == STANDARD_OUTPUT; }

/* A string that is padded with blanks. */
typedef struct {
  const char *text;
  size_t length;
} padded;

/* The strings of `open`, in the order of their fields and of their bits. */
enum { OPEN_FILE, OPEN_STATUS, OPEN_ACCESS, OPEN_FORM, OPEN_BLANK, OPEN_POSITION, OPEN_ACTION, OPEN_STRINGS = 15 };
#define HAS_STRING(which) (1 << (8 + (which)))
enum { HAS_RECORD_LENGTH = 1 << 7, HAS_NEWUNIT = 1 << 23, HAS_READONLY = 1 << 24 };

typedef struct {
  io_parameters common;
  int64_t record_length;
  /* Every other string has its length first. */
  uintptr_t strings[OPEN_STRINGS][2];
  int32_t *newunit;
  int32_t readonly;
  uintptr_t dec_strings[2][2];
} open_parameters;

enum { INQUIRES_BY_FILE = 1 << 14 };

typedef struct {
  io_parameters common;
  void *answers[7];
  padded file;
} inquire_parameters;

enum { CLOSE_HAS_STATUS = 1 << 7 };

/* A transfer is formatted if it is list-directed, or has a format or a namelist. */
enum { IS_FORMATTED = 1 << 7 | 1 << 12 | 1 << 15 };

static padded open_string(const open_parameters *open, int which) {
  if (!(open->common.flags & HAS_STRING(which))) return (padded){NULL, 0};
  return (padded){(const char *)open->strings[which][1 - which % 2], open->strings[which][which % 2]};
}

/* `text` has to outlive the statement. */
static void set_open_string(open_parameters *open, int which, const char *text) {
  open->common.flags |= HAS_STRING(which);
  open->strings[which][1 - which % 2] = (uintptr_t)text;
  open->strings[which][which % 2] = strlen(text);
}

static size_t unpadded_length(padded string) {
  while (string.length > 0 && string.text[string.length - 1] == ' ') string.length--;
  return string.length;
}

/* `keyword` is in lower case. */
static bool open_says(const open_parameters *open, int which, const char *keyword) {
  padded given = open_string(open, which);
  size_t length = unpadded_length(given), same = 0;
  while (same < length && (given.text[same] | ' ') == keyword[same]) same++;
  return same == length && !keyword[same];
}
