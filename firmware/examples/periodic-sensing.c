/* Reads a thermometer every ten seconds and reports the mean each hour. On a low battery it reads less often. */
#include <stdio.h>

#include "milliwatt.h"

#define TEMPERATURE MW_REG16(0x20000000u) /* Hundredths of a degree */

#define TICKS_PER_SECOND (1000000ull * MW_TICKS_PER_US)
#define SECONDS_PER_REPORT 3600
#define LOW_CHARGE 2000 /* 20 % */

static void report(int hour, int mean)
{
    printf("Hour %d: %d.%02d C, battery %lu mV\n", hour, mean / 100, mean % 100, MW_BATTERY_MV);
}

int main(void)
{
    uint64_t next = 0;
    mw_set_sleep_state("deep_sleep");
    for (int hour = 1;; hour++) {
        int period = MW_BATTERY_SOC < LOW_CHARGE ? 60 : 10;
        int samples = SECONDS_PER_REPORT / period;
        int sum = 0;
        for (int sample = 0; sample < samples; sample++) {
            sum += TEMPERATURE;
            /* A fixed deadline, unlike a fixed delay, does not drift by the time spent awake. */
            next += period * TICKS_PER_SECOND;
            mw_sleep_until(next);
        }
        report(hour, sum / samples);
    }
}
