/* A starting point. Replace this file with your program, run `make`, and give app.elf to a core. */
#include <stdio.h>

#include "milliwatt.h"

int main(void)
{
    for (int minute = 0; minute < 10; minute++) {
        printf("Minute %d\n", minute);
        mw_sleep_us(60 * 1000 * 1000);
    }
    return 0;
}
