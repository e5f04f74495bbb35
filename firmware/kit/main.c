/* A starting point. Edit this file or add your own, run `make`, and give app.elf to a core. */
#include <stdio.h>

#include "milliwatt.h"

/* Weak, so that a main in another file takes its place. */
__attribute__((weak)) int main(void)
{
    for (int minute = 0; minute < 10; minute++) {
        printf("Minute %d\n", minute);
        mw_sleep_us(60 * 1000 * 1000);
    }
    return 0;
}
