/* What a generated C shim needs from the runtime. */
#ifndef FBIND_H
#define FBIND_H

#include <ISO_Fortran_binding.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "frame.h"

typedef union {
  double number;
  int64_t int64;
  void *pointer;
} fbind_slot;

/* An array, a string or a rare scalar. It goes in with `address.pointer` and comes back with `address.number`. */
typedef struct {
  fbind_slot address;
  double bytes;
  double item;
  double rank;
  union {
    double inlined[FBIND_INLINE_BYTES / 8];
    double width;
  };
  struct {
    double extent, stride;
  } dim[];
} fbind_array;

/* An object of a derived type. `prototype` stands for its dynamic type, `kind` for its class in JavaScript. */
typedef struct {
  double address, prototype, kind, item;
} fbind_object;

#define FBIND_FIELD_AT(record, field, slot) \
  _Static_assert(offsetof(record, field) == (slot) * sizeof(fbind_slot), #record "." #field " is not at " #slot)

FBIND_FIELD_AT(fbind_array, bytes, FBIND_BYTES);
FBIND_FIELD_AT(fbind_array, item, FBIND_ITEM);
FBIND_FIELD_AT(fbind_array, rank, FBIND_RANK);
FBIND_FIELD_AT(fbind_array, inlined, FBIND_INLINE);
FBIND_FIELD_AT(fbind_array, width, FBIND_WIDTH);
FBIND_FIELD_AT(fbind_array, dim, FBIND_AXES);
FBIND_FIELD_AT(fbind_object, address, FBIND_OBJECT_ADDRESS);
FBIND_FIELD_AT(fbind_object, prototype, FBIND_OBJECT_PROTOTYPE);
FBIND_FIELD_AT(fbind_object, kind, FBIND_OBJECT_KIND);
FBIND_FIELD_AT(fbind_object, item, FBIND_OBJECT_ITEM);
_Static_assert(sizeof(fbind_object) == FBIND_OBJECT_SLOTS * sizeof(fbind_slot), "fbind_object is not FBIND_OBJECT_SLOTS long");
_Static_assert(CFI_MAX_RANK <= FBIND_MAX_RANK, "a descriptor can have more axes than a record");

/* Room for a Fortran derived type whose one component is a scalar pointer or allocatable. */
typedef struct {
  void *words[64 / sizeof(void *)];
} fbind_box;

typedef enum { FBIND_ALONE, FBIND_SHARED, FBIND_ANY_TIME } fbind_turn;

typedef struct {
  const char *name;
  void (*run)(fbind_slot *frame);
  uint16_t slots;
  uint8_t turn;
  uint16_t arrays, objects;
  /* The slots of the arrays, in the order of the call's arguments, and then those of the objects. */
  const uint16_t *places;
  /* For each array: 'r' if Fortran only reads it, 'k' if it may keep its address, and else 'w'. */
  const char *uses;
  /* All that it runs is known, and neither moves a module's allocatable nor sets a floating-point mode. */
  bool is_contained;
} fbind_routine;

typedef void (*fbind_procedure)(void);
typedef fbind_procedure (*fbind_locator)(void);

typedef struct { float r, i; } complex_float;
typedef struct { double r, i; } complex_double;

typedef struct {
  const char *fingerprint;
  const fbind_routine *routines;
  const fbind_locator *trampolines;
  size_t external_callbacks;
  bool has_objects;
} fbind_package;

extern const fbind_package fbind_this_package;

typedef CFI_CDESC_T(CFI_MAX_RANK) fbind_descriptor;

#define FBIND_ARRAY(slot) ((fbind_array *)(slot))
#define FBIND_ADDRESS(slot) ((void *)(uintptr_t)(slot)->number)

CFI_cdesc_t *fbind_describe(fbind_descriptor *storage, const fbind_slot *array, CFI_type_t type);
size_t fbind_step(const fbind_slot *array, size_t item, size_t count);
char *fbind_string(fbind_array *text, bool for_c);
fbind_procedure fbind_procedure_at(const fbind_slot *slot);
void fbind_bind_external(size_t index, const fbind_slot *slot);
_Noreturn void fbind_refuse(const char *message);
void fbind_throw_abort(const char *message, size_t length);

void fbind_run_open_unit(fbind_slot *frame);
void fbind_run_close_unit(fbind_slot *frame);
extern const uint16_t fbind_open_unit_places[];

#define FBIND_UNIT_STRING(index) (FBIND_UNIT_STRINGS + (index) * FBIND_AXES)

/* The first routines of every package, which runtime/units.ts calls. */
#define FBIND_OWN_ROUTINES                                                                                             \
  [FBIND_OPEN_UNIT] = {"FortranUnit.open", fbind_run_open_unit, FBIND_UNIT_STRING(6), FBIND_ALONE, 6, 0, fbind_open_unit_places, "rrrrrr"}, \
  [FBIND_CLOSE_UNIT] = {"FortranUnit.close", fbind_run_close_unit, FBIND_UNIT_NUMBER + 1, FBIND_ALONE, 0, 0, NULL, ""}

#endif
