/* In the style of programs for MESSY: reads a microphone, sends its peak level by radio, and exits after 20 rounds. */
#include "pmsis.h"

#define BUS_BASE 0x20000000
#define ROUNDS 20
#define SAMPLES 4

struct packet {
    uint32_t round;
    uint32_t peak;
};

static uint32_t peak_level(const uint8_t *microphone)
{
    uint8_t samples[SAMPLES];
    uint32_t peak = 0;
    memcpy(samples, microphone, SAMPLES);
    for (int index = 0; index < SAMPLES; index++) {
        if (samples[index] > peak) peak = samples[index];
    }
    return peak;
}

static void send(struct packet *radio, struct packet packet) { *radio = packet; }

int main(void)
{
    /* The radio follows the microphone's 256 bytes. */
    const uint8_t *microphone = (uint8_t *)BUS_BASE;
    struct packet *radio = (struct packet *)(BUS_BASE + 0x100);

    for (uint32_t round = 1; round <= ROUNDS; round++) {
        struct packet packet = {round, peak_level(microphone)};
        send(radio, packet);
        printf("Round %lu: peak %lu\n", round, packet.peak);
        pi_time_wait_us(3000000);
    }
    return 0;
}
