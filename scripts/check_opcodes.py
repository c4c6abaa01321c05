#!/usr/bin/env python3
"""Holds every Z80 opcode in the emulator to SkoolKit's simulator: time, registers and memory.

usage: check_opcodes.py [--rounds N] [--seed S]

Needs cargo and `pip install skoolkit`. Each opcode runs from random registers, in one round with
nothing in contended memory and in the next with anything there, wherever the beam has got to.
Flag bits 3 and 5 are left out after BIT n,(HL), where they come from a hidden register that we do
not keep, and after IN F,(C), where the byte that was read cannot be recovered.
"""

import argparse
import random
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from skoolkit import CCMIOSimulator, simutils

ROOT = Path(__file__).resolve().parent.parent
NAMES = ["af", "bc", "de", "hl", "af'", "bc'", "de'", "hl'", "ix", "iy", "sp", "pc", "ir"]
PC = NAMES.index("pc")
# Where SkoolKit keeps each register: in two halves, or whole.
PLACES = [(0, 1), (2, 3), (4, 5), (6, 7), (16, 17), (18, 19), (20, 21), (22, 23)]
PLACES += [(8, 9), (10, 11), (-1, simutils.SP), (-1, simutils.PC), (14, 15)]
PREFIXES = (0xCB, 0xDD, 0xED, 0xFD)
Case = tuple[str, list[int], list[int]]


class Ports:
    """Gives SkoolKit the byte that the emulator read, which depends on the beam and the speaker."""

    value = 0

    def read_port(self, _registers: object, _port: int) -> int:
        return self.value

    def write_port(self, *_: object) -> None:
        pass


def opcodes() -> Iterator[list[int | None]]:
    """Every opcode, with None for a displacement."""
    for last in range(256):
        if last not in PREFIXES:
            yield [last]
        yield [0xCB, last]
        yield [0xED, last]
        for index in (0xDD, 0xFD):
            yield [index, 0xCB, None, last]
            if last not in PREFIXES:
                yield [index, last]


def cases(rounds: int, rng: random.Random) -> Iterator[Case]:
    for number in range(rounds):
        lowest = 0x41 if number % 2 else 0x81
        for opcode in opcodes():
            registers = [rng.randrange(lowest << 8, 0xFF00) for _ in NAMES]
            if number % 8 >= 6:  # counters that are about to run out
                registers[1] = rng.choice([0x0001, 0x0100 | registers[1] & 0xFF])
            operands = [rng.randrange(lowest, 0xFF) for _ in range(2)]
            code = [rng.randrange(256) if byte is None else byte for byte in opcode] + operands
            yield " ".join("d" if b is None else f"{b:02X}" for b in opcode), registers, code


def ignored_flags(code: list[int]) -> int:
    tests_memory = code[0] == 0xCB and code[1] & 0xC7 == 0x46
    return 0x28 if tests_memory or code[:2] == [0xED, 0x70] else 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=40)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = random.Random(args.seed)
    memory = list(rng.randbytes(0x10000))
    all_cases = list(cases(args.rounds, rng))
    lines = [memory] + [registers + code for _, registers, code in all_cases]
    command = ["cargo", "run", "--quiet", "-p", "zxski-emulator", "--no-default-features"]
    command += ["--example", "step"]
    text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
    output = subprocess.check_output(command, input=text, text=True, cwd=ROOT)
    *answers, our_memory = [list(map(int, line.split())) for line in output.splitlines()]

    cpu, ports = simutils.from_memory(CCMIOSimulator, memory), Ports()
    cpu.set_tracer(ports)
    state = cpu.registers
    wrong: dict[str, str] = {}
    for (name, before, code), (start, end, port, *ours) in zip(all_cases, answers, strict=True):
        for (high, low), value in zip(PLACES, before, strict=True):
            if high < 0:
                state[low] = value
            else:
                state[high], state[low] = divmod(value, 256)
        for address, byte in enumerate(code, before[PC]):
            cpu.memory[address] = byte
        state[simutils.T], state[simutils.IFF], state[simutils.HALT] = start, 0, 0
        ports.value = port
        cpu.run(before[PC])
        # SkoolKit takes a prefix that changes nothing for an instruction of its own. The emulator
        # does so only before HALT, DI and EI.
        is_joined = code[0] in (0xDD, 0xFD) and code[1] not in (0x76, 0xF3, 0xFB)
        if is_joined and state[simutils.PC] == before[PC] + 1:
            cpu.run(before[PC] + 1)
        theirs = [state[low] + (state[high] << 8 if high >= 0 else 0) for high, low in PLACES]
        ours[0] |= ignored_flags(code)
        theirs[0] |= ignored_flags(code)
        pairs = zip(NAMES, ours, theirs, strict=True)
        faults = [f"{register} is {a:04X}, not {b:04X}" for register, a, b in pairs if a != b]
        if end != state[simutils.T]:
            faults.append(f"{end - start} T-states, not {state[simutils.T] - start}")
        if faults:
            wrong.setdefault(name, ", ".join(faults))
    if our_memory != list(cpu.memory):
        wrong["memory"] = "differs at the end"
    for name, fault in wrong.items():
        print(f"{name}: {fault}")
    count = len({case[0] for case in all_cases})
    print(f"{count} opcodes, {len(all_cases)} runs, {len(wrong)} differ from SkoolKit")
    sys.exit(1 if wrong or not all_cases else 0)


if __name__ == "__main__":
    main()
