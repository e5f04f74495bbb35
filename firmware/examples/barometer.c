/* Measures once a second. Built with POLL it spins until the barometer is ready; else it sleeps until its interrupt. */
#include "milliwatt.h"

#define BAROMETER_BASE 0x20000000u
#define START MW_REG8(BAROMETER_BASE + 4)
#define PRESSURE MW_REG32(BAROMETER_BASE)

volatile uint32_t pascals;

static __attribute__((noinline)) uint32_t measure(uint32_t ready)
{
    START = 1;
#ifdef POLL
    while (!(MW_IRQ_PENDING & ready)) continue;
    MW_IRQ_ACKNOWLEDGE = ready;
#else
    mw_wait_for_sensors(ready, MW_FOREVER);
#endif
    return PRESSURE;
}

int main(void)
{
    uint32_t ready = mw_irq_mask(BAROMETER_BASE);
    for (uint64_t second = 1;; second++) {
        pascals = measure(ready);
        mw_sleep_until(second * 1000000 * MW_TICKS_PER_US);
    }
}
