/* A CP/M console on libz80ex, a Z80 that shares no code with this project.
 *
 * usage: cpm PROGRAM.com HERTZ
 *
 * The console is standard input and output. The BIOS has a timer that interrupts HERTZ times a
 * second, with a handler that uses the program's stack. A tick waits while interrupts are off, and
 * every call of the BDOS comes back with them on. The count of interrupts goes to standard error.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <z80ex/z80ex.h>

enum { TPA = 0x0100, BDOS = 0xE100, HANDLER = 0x0038, CLOCK = 3500000, CONTROL_Z = 0x1A };
static const unsigned long long MOST_T_STATES = 600ULL * CLOCK;

static Z80EX_BYTE memory[0x10000];

static Z80EX_BYTE read_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *user) {
    return memory[address];
}

static void write_memory(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *user) {
    memory[address] = value;
}

static Z80EX_BYTE read_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *user) { return 0xFF; }

static void write_port(Z80EX_CONTEXT *cpu, Z80EX_WORD port, Z80EX_BYTE value, void *user) {}

static Z80EX_BYTE read_vector(Z80EX_CONTEXT *cpu, void *user) { return 0xFF; }

/* A user types only when the program has asked many times in a row, and so is not busy. */
static int next_key(unsigned long long now) {
    static unsigned long long last_asked;
    static int times_asked;
    times_asked = now - last_asked < 500 ? times_asked + 1 : 0;
    last_asked = now;
    if (times_asked < 100) return 0;
    times_asked = 0;
    int key = getchar();
    return key == EOF ? CONTROL_Z : key == '\n' ? '\r' : key;
}

/* Does the work of a call, and gives its result. */
static int call_bdos(int function, int e, unsigned long long now) {
    if (function == 6 && e == 0xFF) return next_key(now);
    if (function == 2 || function == 6) {
        putchar(e);
        return 0;
    }
    fprintf(stderr, "BDOS function %d is not provided\n", function);
    exit(1);
}

int main(int count, char **arguments) {
    FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return fputs("usage: cpm PROGRAM.com HERTZ\n", stderr), 2;
    for (size_t address = 0; address < sizeof memory; address++) memory[address] = rand();
    if (!fread(memory + TPA, 1, BDOS - TPA, file)) return fputs("the file is empty\n", stderr), 2;
    memcpy(memory, (Z80EX_BYTE[]){0xC3, 0x03, 0xFF, 0, 0, 0xC3, BDOS & 0xFF, BDOS >> 8}, 8);
    /* push af : push hl : pop hl : pop af : ei : ret. The BDOS is its last two instructions. */
    memcpy(memory + HANDLER, "\xF5\xE5\xE1\xF1\xFB\xC9", 6);
    memcpy(memory + BDOS, "\xFB\xC9", 2);
    memory[0xFFFE] = memory[0xFFFF] = 0;

    Z80EX_CONTEXT *cpu = z80ex_create(read_memory, NULL, write_memory, NULL, read_port, NULL,
                                      write_port, NULL, read_vector, NULL);
    z80ex_set_reg(cpu, regPC, TPA);
    z80ex_set_reg(cpu, regSP, 0xFFFE);
    z80ex_set_reg(cpu, regIM, 1);
    z80ex_set_reg(cpu, regIFF1, 1);
    z80ex_set_reg(cpu, regIFF2, 1);

    unsigned long long period = CLOCK / atoi(arguments[2]), now = 0, due = period, interrupts = 0;
    while (now < MOST_T_STATES) {
        int taken = now >= due ? z80ex_int(cpu) : 0;
        if (taken) {
            due = (now / period + 1) * period;
            now += taken;
            interrupts++;
        }
        int pc = z80ex_get_reg(cpu, regPC), function = z80ex_get_reg(cpu, regBC) & 0xFF;
        if (pc == 0 || (pc == BDOS && function == 0)) {
            fprintf(stderr, "%llu\n", interrupts);
            return 0;
        }
        if (pc == BDOS) {
            /* A real BDOS keeps none of the main registers. */
            int result = call_bdos(function, z80ex_get_reg(cpu, regDE) & 0xFF, now);
            z80ex_set_reg(cpu, regAF, result << 8);
            z80ex_set_reg(cpu, regHL, result);
            z80ex_set_reg(cpu, regBC, 0x00AA);
            z80ex_set_reg(cpu, regDE, 0x5555);
        }
        do now += z80ex_step(cpu);
        while (z80ex_last_op_type(cpu));
    }
    fputs("the program is still running after ten minutes\n", stderr);
    return 1;
}
