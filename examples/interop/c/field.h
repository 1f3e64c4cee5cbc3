/* The Rust static library, src/lib.rs, as C sees it. */

#ifndef FIELD_H
#define FIELD_H

#include <stdint.h>

typedef struct Field Field;

typedef struct {
    uint16_t total;    /* pyramids in the field */
    uint16_t drawn;    /* pyramids sent to the 3D engine */
    uint16_t polygons; /* polygons that it stored */
} FieldStats;

/* Takes the 3D engine and DMA channel 0. The capture modes borrow VRAM banks A to D.
   Returns NULL the second time. */
Field *field_take(void);

/* Draws a frame and waits for V-blank. `held` has a bit for each key, as libnds' keysHeld. */
FieldStats field_draw(Field *field, uint16_t held);

/* The program defines this. The library calls it if it panics. */
_Noreturn void field_panic(const char *file, uint32_t line);

#endif
