/* The C side of FortranUnit. */
void fbind_open_unit(double *unit, void *path, void *action, void *status, void *form, void *access, void *position);
void fbind_close_unit(const double *unit);

const uint16_t fbind_open_unit_places[] = {FBIND_UNIT_STRING(0), FBIND_UNIT_STRING(1), FBIND_UNIT_STRING(2),
                                           FBIND_UNIT_STRING(3), FBIND_UNIT_STRING(4), FBIND_UNIT_STRING(5)};

void fbind_run_open_unit(fbind_slot *frame) {
  const uint16_t *at = fbind_open_unit_places;
  fbind_open_unit(&frame[FBIND_UNIT_NUMBER].number, frame + at[0], frame + at[1], frame + at[2], frame + at[3],
                  frame + at[4], frame + at[5]);
}

void fbind_run_close_unit(fbind_slot *frame) { fbind_close_unit(&frame[FBIND_UNIT_NUMBER].number); }
