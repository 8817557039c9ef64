/* The C side of FortranUnit. */
void fbind_open_unit(double *unit, void *path, void *action, void *status, void *form, void *access, void *position);
void fbind_close_unit(const double *unit);

const uint16_t fbind_open_unit_places[] = {2, 14, 26, 38, 50, 62};

void fbind_run_open_unit(fbind_slot *frame) {
  fbind_open_unit(&frame[1].number, frame + 2, frame + 14, frame + 26, frame + 38, frame + 50, frame + 62);
}

void fbind_run_close_unit(fbind_slot *frame) { fbind_close_unit(&frame[1].number); }
