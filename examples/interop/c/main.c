/* C owns start-up, input and the second screen. Rust culls and draws. */

#include "field.h"

#define KEYINPUT (*(volatile uint16_t *)0x04000130)
#define POWCNT1 (*(volatile uint16_t *)0x04000304)
#define SUB_DISPCNT (*(volatile uint32_t *)0x04001000)
#define SUB_BACKDROP (*(volatile uint16_t *)0x05000400)

enum { MAIN_ON_TOP = 1 << 15, SUB_ENGINE = 1 << 9, DISPLAY_ON = 1 << 16, ALL_KEYS = 0x3FF };
enum { RED = 0x001F, GREEN = 0x01C0, AMBER = 0x021C };

/* For a debugger, or a test, to read. */
FieldStats last_frame;

_Noreturn void field_panic(const char *file, uint32_t line)
{
    (void)file;
    (void)line;
    for (;;)
        SUB_BACKDROP = RED;
}

int main(void)
{
    POWCNT1 = MAIN_ON_TOP | SUB_ENGINE;
    SUB_DISPCNT = DISPLAY_ON;

    Field *field = field_take();
    if (!field)
        field_panic(__FILE__, __LINE__);

    for (;;) {
        last_frame = field_draw(field, ~KEYINPUT & ALL_KEYS);
        SUB_BACKDROP = last_frame.drawn < last_frame.total ? GREEN : AMBER;
    }
}
