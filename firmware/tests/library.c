/* The C library, 64-bit and software floating-point arithmetic, atomics and packed data. */
#include <errno.h>
#include <math.h>
#include <setjmp.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static jmp_buf back;
static _Thread_local int per_thread = 41;
static int constructed, zeroed[8];

static __attribute__((constructor)) void construct(void) { constructed = 7; }

static void farewell(void) { printf("no newline at the end"); }

int main(void)
{
    atexit(farewell);
    double sum = 0;
    for (int term = 1; term <= 500; term++) sum += sin(term) / sqrt(term);
    printf("%f %.3e %g 25 °C\n", sum, exp(sum * 40), (float)sum / 3);

    volatile int64_t wide = -0x123456789abcdefll;
    printf("%lld %lld %llx\n", wide / 1000003, wide % 1000003, (uint64_t)wide * wide);

    char *text = malloc(100000);
    memset(text, 'x', 100000);
    snprintf(text + 3, 50, "%s-%05d", "heap", -42);
    text = realloc(text, 200000);
    printf("%s %zu\n", text, strlen(text));

    long huge = strtol("99999999999", NULL, 10);
    printf("%ld %d %d %d %d\n", huge, errno == ERANGE, ++per_thread, constructed, zeroed[0] | zeroed[1]);

    atomic_int counter = 5;
    int expected = 12;
    atomic_fetch_add(&counter, 7);
    printf("%d ", atomic_compare_exchange_strong(&counter, &expected, -1));
    printf("%d\n", atomic_exchange(&counter, 0));

    volatile struct __attribute__((packed)) {
        uint8_t tag;
        uint32_t value;
    } packed = {1, 0xdeadbeef};
    printf("%lx\n", packed.value >> packed.tag);

    if (!setjmp(back)) longjmp(back, 1);
    return 42;
}
