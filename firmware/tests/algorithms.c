/* Ordinary integer code. Each kernel prints a checksum. ROUNDS sets the length. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef ROUNDS
#define ROUNDS 2
#endif

static uint32_t state = 2463534242u;

static uint32_t next_random(void)
{
    state ^= state << 13;
    state ^= state >> 17;
    return state ^= state << 5;
}

static uint32_t crc(void)
{
    static uint8_t bytes[4096];
    uint32_t sum = ~0u;
    for (size_t at = 0; at < sizeof bytes; at++) bytes[at] = next_random();
    for (size_t at = 0; at < sizeof bytes; at++) {
        sum ^= bytes[at];
        for (int bit = 0; bit < 8; bit++) sum = sum >> 1 ^ (0xEDB88320u & -(sum & 1));
    }
    return sum;
}

static uint32_t sieve(void)
{
    static uint8_t is_composite[30000];
    uint32_t sum = 0;
    memset(is_composite, 0, sizeof is_composite);
    for (uint32_t number = 2; number < sizeof is_composite; number++) {
        if (is_composite[number]) continue;
        sum += number;
        for (uint32_t multiple = 2 * number; multiple < sizeof is_composite; multiple += number) is_composite[multiple] = 1;
    }
    return sum;
}

static uint32_t matrix(void)
{
    enum { N = 32 };
    static int16_t a[N][N], b[N][N];
    uint32_t sum = 0;
    for (int at = 0; at < N * N; at++) a[at / N][at % N] = next_random(), b[at % N][at / N] = state >> 22;
    for (int row = 0; row < N; row++) {
        for (int column = 0; column < N; column++) {
            int32_t product = 0;
            for (int at = 0; at < N; at++) product += a[row][at] * b[at][column];
            sum = sum * 31 + product / (column + 1);
        }
    }
    return sum;
}

static int compare(const void *left, const void *right)
{
    int32_t a = *(const int32_t *)left, b = *(const int32_t *)right;
    return (a > b) - (a < b);
}

static uint32_t sort(void)
{
    static int32_t values[1000];
    for (int at = 0; at < 1000; at++) values[at] = next_random();
    qsort(values, 1000, sizeof *values, compare);
    return (uint32_t)values[0] + values[500] + values[999];
}

static __attribute__((noinline)) uint32_t fibonacci(uint32_t n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static uint32_t calls(void) { return fibonacci(20 + next_random() % 2); }

static uint32_t bytecode(void)
{
    static uint8_t program[256];
    uint32_t a = 1, b = 2;
    for (size_t at = 0; at < sizeof program; at++) program[at] = next_random() % 7;
    for (int step = 0; step < 20000; step++) {
        switch (program[step % sizeof program]) {
        case 0: a += b; break;
        case 1: b ^= a >> 3; break;
        case 2: a = a * 5 + 1; break;
        case 3: b += (uint64_t)a * b >> 32; break;
        case 4: a -= b % 10; break;
        case 5: b = b << 7 | b >> 25; break;
        default: a = (int32_t)a < (int32_t)b ? a + step : b;
        }
    }
    return a ^ b;
}

int main(void)
{
    static const struct {
        const char *name;
        uint32_t (*run)(void);
    } kernels[] = {{"crc", crc}, {"sieve", sieve}, {"matrix", matrix}, {"sort", sort}, {"calls", calls}, {"bytecode", bytecode}};

    for (size_t kernel = 0; kernel < sizeof kernels / sizeof *kernels; kernel++) {
        uint32_t sum = 0;
        for (int round = 0; round < ROUNDS; round++) sum = sum * 3 + kernels[kernel].run();
        printf("%s %08lx\n", kernels[kernel].name, sum);
    }
    return state % 100;
}
