/* Calls the kernels with as little as any binding needs: addresses come in a shared buffer, and nothing is checked. */
#include <node_api.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void twice_(const int *, const double *, double *);
void transposed_(const int *, const double *, double *);
int letters_(const char *, size_t);
int longest_(const int *, const char *, size_t);
double iterate_(void (*)(const int *, const double *, double *), const int *, const int *);

/* A size, which a result replaces, and two addresses. */
static double slots[3];

#define SIZE (&(int){(int)slots[0]})
#define AT(slot) ((void *)(intptr_t)slots[slot])
#define EXPORT(name) static napi_value name(napi_env env, napi_callback_info info)

EXPORT(twice) { return twice_(SIZE, AT(1), AT(2)), NULL; }

EXPORT(transposed) { return transposed_(SIZE, AT(1), AT(2)), NULL; }

EXPORT(letters) { return slots[0] = letters_(AT(1), (size_t)*SIZE), NULL; }

EXPORT(longest) { return slots[0] = longest_(SIZE, AT(1), 8), NULL; }

static void *data_of(napi_env env, napi_value array) {
  void *data;
  napi_get_typedarray_info(env, array, NULL, NULL, &data, NULL, NULL);
  return data;
}

EXPORT(addressOf) {
  napi_value value;
  napi_get_cb_info(env, info, &(size_t){1}, &value, NULL, NULL);
  napi_create_double(env, (double)(intptr_t)data_of(env, value), &value);
  return value;
}

static struct {
  napi_env env;
  /* The function, and its copies of the two arrays. */
  napi_value given[3];
  double *x, *y, *snapshot;
} lent;

/* The function changes the first element, and only to compare the others shows that they are as they were. */
static void call_back(const int *n, const double *x, double *y) {
  size_t bytes = (size_t)*n * sizeof *x;
  memcpy(lent.x, x, bytes);
  memcpy(lent.y, y, bytes);
  memcpy(lent.snapshot, y, bytes);
  napi_call_function(lent.env, lent.given[0], lent.given[0], 2, lent.given + 1, NULL);
  if (memcmp(lent.y + 1, lent.snapshot + 1, bytes - sizeof *x) == 0) y[0] = lent.y[0];
}

EXPORT(iterate) {
  napi_get_cb_info(lent.env = env, info, &(size_t){3}, lent.given, NULL, NULL);
  lent.x = data_of(env, lent.given[1]);
  lent.y = data_of(env, lent.given[2]);
  lent.snapshot = malloc((size_t)*SIZE * sizeof(double));
  slots[0] = iterate_(call_back, SIZE, &(int){(int)slots[1]});
  free(lent.snapshot);
  return NULL;
}

enum { OBJECT_BYTES = 18 * sizeof(double), ROUND = 2048 };

static struct observed {
  napi_ref weak;
  void *memory;
} observed[1 << 20];
static size_t count, round_length = ROUND;

static void free_collected(napi_env env) {
  size_t kept = 0;
  for (size_t i = 0; i < count; i++) {
    napi_value object = NULL;
    napi_get_reference_value(env, observed[i].weak, &object);
    if (object) observed[kept++] = observed[i];
    else napi_delete_reference(env, observed[i].weak), free(observed[i].memory);
  }
  count = kept;
  round_length = ROUND + 3 * kept;
}

EXPORT(sweep) { return free_collected(env), NULL; }

/* Gives an object some memory, which is freed once it is collected, even if the event loop never turns. */
EXPORT(observe) {
  napi_value object;
  napi_get_cb_info(env, info, &(size_t){1}, &object, NULL, NULL);
  if (count == round_length || count == sizeof observed / sizeof *observed) free_collected(env);
  napi_create_reference(env, object, 0, &observed[count].weak);
  observed[count++].memory = memset(malloc(OBJECT_BYTES), 1, OBJECT_BYTES);
  return NULL;
}

NAPI_MODULE_INIT() {
  napi_value buffer, view;
  napi_create_external_arraybuffer(env, slots, sizeof slots, NULL, NULL, &buffer);
  napi_create_typedarray(env, napi_float64_array, sizeof slots / sizeof *slots, buffer, 0, &view);
#define FUNCTION(name) {#name, NULL, name, NULL, NULL, NULL, napi_enumerable, NULL}
  const napi_property_descriptor properties[] = {
      FUNCTION(twice),   FUNCTION(transposed), FUNCTION(letters), FUNCTION(longest), FUNCTION(addressOf),
      FUNCTION(iterate), FUNCTION(observe),    FUNCTION(sweep),   {"slots", NULL, NULL, NULL, NULL, view, napi_enumerable, NULL}};
  napi_define_properties(env, exports, sizeof properties / sizeof *properties, properties);
  return exports;
}
