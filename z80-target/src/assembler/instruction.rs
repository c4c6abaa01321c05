//! An instruction becomes bytes.
//!
//! An opcode holds a register's code in bits 0 to 2 or 3 to 5, a pair's in bits 4 and 5, and a
//! condition's in bits 3 to 5. An index prefix makes `hl`, `h`, `l` and `(hl)` mean IX or IY.

use super::{
    expression::{Context, Number},
    keyword::{ADC, ADD, Mnemonic, Mnemonic::*, Register, Register::*, SBC},
    lexer::{Cursor, Kind, Result, Token},
    operand::{Operand, Operand::*},
};

const BITS: u8 = 0xCB;
const EXTENDED: u8 = 0xED;

const A: Register = Byte(7, 0);
const C: Register = Byte(1, 0);
const DE: Register = Pair(1, 0);
const HL: Register = Pair(2, 0);
const SP: Register = Pair(3, 0);
/// The code of `(hl)` among the registers.
const MEMORY: u8 = 6;
/// The code of `c` among the conditions.
const CARRY: u8 = 3;

/// An operand that has a register's code: a register, `(hl)` or `(ix+d)`.
#[derive(Clone, Copy)]
struct Slot {
    code: u8,
    prefix: u8,
    displacement: Option<u8>,
}

impl Slot {
    fn of(operand: Operand) -> Option<Slot> {
        let (code, prefix, displacement) = match operand {
            Direct(Byte(code, prefix)) => (code, prefix, None),
            Through(HL) => (MEMORY, 0, None),
            Through(Pair(2, prefix)) => (MEMORY, prefix, Some(0)),
            Indexed(prefix, displacement) => (MEMORY, prefix, Some(displacement)),
            _ => return None,
        };
        Some(Slot { code, prefix, displacement })
    }

    /// Whether one `ld` can have both: a prefix changes every `h` and `l`, unless memory takes it.
    fn goes_with(self, other: Slot) -> bool {
        match (self.code, other.code) {
            (MEMORY, _) => other.code != MEMORY && other.prefix == 0,
            (_, MEMORY) => self.prefix == 0,
            (4 | 5, 4 | 5) => self.prefix == other.prefix,
            _ => true,
        }
    }
}

/// Reads the operands of the instruction `name`, and adds its bytes to `bytes`.
pub(super) fn assemble(
    mnemonic: Mnemonic,
    name: Token,
    cursor: &mut Cursor,
    context: Context,
    bytes: &mut Vec<u8>,
) -> Result<()> {
    let mut operands = [Absent; 2];
    if cursor.peek().kind != Kind::End {
        operands[0] = Operand::read(cursor, context)?;
        if cursor.skip(Kind::Comma) {
            operands[1] = Operand::read(cursor, context)?;
        }
    }
    cursor.finish()?;
    match (mnemonic, operands) {
        (Ld, [Direct(A | Pair(..)), Ambiguous(number)]) | (Jp, [Ambiguous(number), _]) => {
            return number.place.fault("this looks like an address: put `0 +` before the bracket");
        }
        (Jp | Jr | Call | Ret, [Direct(C), _]) => operands[0] = Condition(CARRY),
        _ => {}
    }
    let [first, second] = operands.map(|operand| match operand {
        Ambiguous(number) => Immediate(number),
        other => other,
    });
    Encoder { bytes, here: context.here }.encode(mnemonic, first, second)?;
    if bytes.is_empty() {
        return name.place.fault(format!("`{}` has no form with these operands", name.text));
    }
    Ok(())
}

/// Writes an instruction, or nothing if the Z80 has none with the operands given.
struct Encoder<'b> {
    bytes: &'b mut Vec<u8>,
    here: u16,
}

impl Encoder<'_> {
    fn encode(&mut self, mnemonic: Mnemonic, first: Operand, second: Operand) -> Result<()> {
        match (mnemonic, first, second) {
            (Plain(opcode), Absent, _) => self.put(0, &[opcode]),
            (Extended(opcode), Absent, _) => self.put(EXTENDED, &[opcode]),
            (Ld, ..) => self.load(first, second)?,

            (ADD, Direct(Pair(2, prefix)), Direct(Pair(pair, same)))
                if pair != 2 || same == prefix =>
            {
                self.put(prefix, &[0x09 | pair << 4]);
            }
            (ADC, Direct(HL), Direct(Pair(pair, 0))) => self.put(EXTENDED, &[0x4A | pair << 4]),
            (SBC, Direct(HL), Direct(Pair(pair, 0))) => self.put(EXTENDED, &[0x42 | pair << 4]),
            (Arithmetic(opcode), ..) => {
                match (matches!(mnemonic, ADD | ADC | SBC), first, second) {
                    (true, Direct(A), Immediate(n)) | (false, Immediate(n), Absent) => {
                        self.put(0, &[opcode | 0x46, n.byte()?]);
                    }
                    (true, Direct(A), operand) | (false, operand, Absent) => {
                        self.on_slot(operand, |code| opcode | code);
                    }
                    _ => {}
                }
            }
            (Step(down), Direct(Pair(pair, prefix)), Absent) => {
                self.put(prefix, &[0x03 | down << 3 | pair << 4]);
            }
            (Step(down), _, Absent) => self.on_slot(first, |code| 0x04 | down | code << 3),
            (Shift(opcode), _, Absent) => self.on_bits(first, opcode),
            (Bit(opcode), Immediate(bit), _) => {
                let bit = choose(bit, &[0, 1, 2, 3, 4, 5, 6, 7], "a bit is numbered from 0 to 7")?;
                self.on_bits(second, opcode | bit << 3);
            }

            (Stack(opcode), Direct(Af), Absent) => self.put(0, &[opcode | 0x30]),
            (Stack(opcode), Direct(Pair(pair @ 0..=2, prefix)), Absent) => {
                self.put(prefix, &[opcode | pair << 4]);
            }
            (Ex, Direct(Af), Direct(ShadowAf)) => self.put(0, &[0x08]),
            (Ex, Direct(DE), Direct(HL)) => self.put(0, &[0xEB]),
            (Ex, Through(SP), Direct(Pair(2, prefix))) => self.put(prefix, &[0xE3]),

            (Jp, Through(Pair(2, prefix)), Absent) => self.put(prefix, &[0xE9]),
            (Jp, Immediate(to), Absent) => self.with_word(0, 0xC3, to),
            (Jp, Condition(code), Immediate(to)) => self.with_word(0, 0xC2 | code << 3, to),
            (Call, Immediate(to), Absent) => self.with_word(0, 0xCD, to),
            (Call, Condition(code), Immediate(to)) => self.with_word(0, 0xC4 | code << 3, to),
            (Jr, Immediate(to), Absent) => self.relative(0x18, to)?,
            (Jr, Condition(code @ ..=CARRY), Immediate(to)) => {
                self.relative(0x20 | code << 3, to)?
            }
            (Djnz, Immediate(to), Absent) => self.relative(0x10, to)?,
            (Ret, Absent, _) => self.put(0, &[0xC9]),
            (Ret, Condition(code), Absent) => self.put(0, &[0xC0 | code << 3]),
            (Rst, Immediate(to), Absent) => {
                let restarts = [0, 8, 16, 24, 32, 40, 48, 56];
                let restart = choose(to, &restarts, "a restart is a multiple of 8, up to 0x38")?;
                self.put(0, &[0xC7 | restart << 3]);
            }
            (Im, Immediate(mode), Absent) => {
                let mode = choose(mode, &[0, 1, 2], "the interrupt mode is 0, 1 or 2")?;
                self.put(EXTENDED, &[[0x46, 0x56, 0x5E][usize::from(mode)]]);
            }

            (In, Direct(A), Address(port)) => self.put(0, &[0xDB, port.byte()?]),
            (In, Direct(Byte(code, 0)), Through(C)) => self.put(EXTENDED, &[0x40 | code << 3]),
            (Out, Address(port), Direct(A)) => self.put(0, &[0xD3, port.byte()?]),
            (Out, Through(C), Direct(Byte(code, 0))) => self.put(EXTENDED, &[0x41 | code << 3]),
            _ => {}
        }
        Ok(())
    }

    fn load(&mut self, to: Operand, from: Operand) -> Result<()> {
        match (to, from) {
            (Direct(A), Direct(I)) => self.put(EXTENDED, &[0x57]),
            (Direct(A), Direct(R)) => self.put(EXTENDED, &[0x5F]),
            (Direct(I), Direct(A)) => self.put(EXTENDED, &[0x47]),
            (Direct(R), Direct(A)) => self.put(EXTENDED, &[0x4F]),
            (Direct(A), Through(Pair(pair @ 0..=1, _))) => self.put(0, &[0x0A | pair << 4]),
            (Through(Pair(pair @ 0..=1, _)), Direct(A)) => self.put(0, &[0x02 | pair << 4]),
            (Direct(A), Address(at)) => self.with_word(0, 0x3A, at),
            (Address(at), Direct(A)) => self.with_word(0, 0x32, at),
            (Direct(Pair(2, prefix)), Address(at)) => self.with_word(prefix, 0x2A, at),
            (Address(at), Direct(Pair(2, prefix))) => self.with_word(prefix, 0x22, at),
            (Direct(Pair(pair, _)), Address(at)) => self.with_word(EXTENDED, 0x4B | pair << 4, at),
            (Address(at), Direct(Pair(pair, _))) => self.with_word(EXTENDED, 0x43 | pair << 4, at),
            (Direct(Pair(pair, prefix)), Immediate(n)) => {
                self.with_word(prefix, 0x01 | pair << 4, n)
            }
            (Direct(SP), Direct(Pair(2, prefix))) => self.put(prefix, &[0xF9]),
            (_, Immediate(n)) if Slot::of(to).is_some() => {
                self.on_slot(to, |code| 0x06 | code << 3);
                self.bytes.push(n.byte()?);
            }
            _ => {
                if let (Some(to), Some(from)) = (Slot::of(to), Slot::of(from))
                    && to.goes_with(from)
                {
                    self.put(to.prefix | from.prefix, &[0x40 | to.code << 3 | from.code]);
                    self.bytes.extend(to.displacement.or(from.displacement));
                }
            }
        }
        Ok(())
    }

    /// Writes `prefix`, unless it is 0, and then `bytes`.
    fn put(&mut self, prefix: u8, bytes: &[u8]) {
        self.bytes.extend((prefix != 0).then_some(prefix));
        self.bytes.extend(bytes);
    }

    fn with_word(&mut self, prefix: u8, opcode: u8, word: Number) {
        let [low, high] = word.word().to_le_bytes();
        self.put(prefix, &[opcode, low, high]);
    }

    fn on_slot(&mut self, operand: Operand, opcode: impl Fn(u8) -> u8) {
        if let Some(slot) = Slot::of(operand) {
            self.put(slot.prefix, &[opcode(slot.code)]);
            self.bytes.extend(slot.displacement);
        }
    }

    fn on_bits(&mut self, operand: Operand, opcode: u8) {
        match Slot::of(operand) {
            Some(Slot { code, prefix: 0, .. }) => self.put(BITS, &[opcode | code]),
            Some(Slot { code, prefix, displacement: Some(displacement) }) => {
                self.put(prefix, &[BITS, displacement, opcode | code]);
            }
            _ => {}
        }
    }

    fn relative(&mut self, opcode: u8, to: Number) -> Result<()> {
        let distance = to.value.map_or(0, |to| i32::from(to) - i32::from(self.here) - 2);
        let Ok(distance) = i8::try_from(distance) else {
            let message = format!("a relative jump reaches from -128 to 127, not {distance}");
            return to.place.fault(message);
        };
        self.put(0, &[opcode, distance.cast_unsigned()]);
        Ok(())
    }
}

/// Which of `choices` a number is.
fn choose(number: Number, choices: &[u16], rule: &str) -> Result<u8> {
    let choice = (0..).zip(choices).find(|(_, choice)| **choice == number.word());
    choice.map_or_else(|| number.place.fault(rule), |(index, _)| Ok(index))
}
