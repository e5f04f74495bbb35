/* Division corners, misaligned access, self-modifying code, exceptions and interrupts. */
#include <stdio.h>

#include "milliwatt.h"

#define MSIP MW_REG32(0x02000000u)
#define READ_CSR(name) ({ uint32_t value; __asm__ volatile("csrr %0, " #name : "=r"(value)); value; })
#define APPLY(op, a, b) ({ uint32_t result; __asm__ volatile(op " %0, %1, %2" : "=r"(result) : "r"(a), "r"(b)); result; })
#define TRAP(code) ({ __asm__ volatile(".option push; .option norvc;" code "; .option pop" ::: "t0", "memory"); show(code); })

static volatile uint32_t cause, trap_value, status, interrupts;

static __attribute__((interrupt, aligned(4))) void handler(void)
{
    cause = READ_CSR(mcause);
    trap_value = READ_CSR(mtval);
    status = READ_CSR(mstatus) & 0x1888;
    if ((int32_t)cause >= 0) {
        __asm__ volatile("csrw mepc, %0" : : "r"(READ_CSR(mepc) + 4));
        return;
    }
    interrupts++;
    MSIP = 0;
    MW_MTIMECMP_HIGH = UINT32_MAX;
}

static void show(const char *what)
{
    printf("%s: %lx %lx %lx\n", what, cause, trap_value, status);
    cause = 0;
}

static void divide(void)
{
    static const int32_t corners[] = {0, 1, -1, 7, -7, INT32_MIN, INT32_MAX};
    for (int at = 0; at < 49; at++) {
        int32_t a = corners[at / 7], b = corners[at % 7];
        printf("%lx %lx %lx %lx ", APPLY("div", a, b), APPLY("divu", a, b), APPLY("rem", a, b), APPLY("remu", a, b));
        printf("%lx %lx %lx\n", APPLY("mulh", a, b), APPLY("mulhu", a, b), APPLY("mulhsu", a, b));
    }
}

static void misalign(void)
{
    static uint8_t bytes[8192] __attribute__((aligned(4096)));
    uint32_t sum = 0, word, half;
    for (uint32_t at = 3000; at < 5000; at++) {
        __asm__ volatile("sw %2, 0(%3); lw %0, -1(%3); lh %1, 1(%3)"
                         : "=&r"(word), "=&r"(half) : "r"(at * 0x9e3779b9), "r"(bytes + at) : "memory");
        sum = sum * 33 + word + half;
    }
    printf("misaligned %lx\n", sum);
}

static void rewrite(void)
{
    static volatile uint32_t code[2] = {0, 0x00008067}; /* ret */
    uint32_t sum = 0;
    for (uint32_t addend = 1; addend <= 5; addend++) {
        code[0] = 0x00050513 | addend << 20; /* addi a0, a0, addend */
        __asm__ volatile("fence.i" ::: "memory");
        for (int call = 0; call < 2000; call++) sum = ((uint32_t(*)(uint32_t))code)(sum);
    }
    printf("rewritten %lu\n", sum);
}

int main(void)
{
    divide();
    misalign();
    rewrite();

    mw_set_alarm(MW_FOREVER);
    mw_enable_interrupts(handler, MW_MIE_TIMER | 0x8);
    TRAP("ecall");
    TRAP("ebreak");
    TRAP(".word 0xffffffff");
    TRAP("csrr t0, 0x7c0");
    TRAP("csrw mhartid, zero");
    TRAP("lw t0, 16(zero)");
    TRAP("sb t0, 19(zero)");
    TRAP("li t0, 0x80000002; lr.w t0, (t0)");

    MSIP = 1;
    while (interrupts < 1) continue;
    show("software interrupt");
    uint64_t due = mw_ticks() + 20000;
    mw_set_alarm(due);
    while (interrupts < 2) continue;
    show("timer interrupt");
    printf("%d ", mw_ticks() >= due);
    __asm__ volatile("csrw mie, zero");
    mw_sleep_until(due + 20000);
    printf("%d\n", mw_ticks() >= due + 20000);
    return 0;
}
