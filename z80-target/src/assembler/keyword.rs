//! The reserved words.

/// What a reserved word means.
#[derive(Clone, Copy)]
pub(super) enum Keyword {
    Register(Register),
    Condition(u8),
    Mnemonic(Mnemonic),
    Directive(Directive),
    Operator(Operator),
}

/// A register, or a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Register {
    /// An 8-bit register by its code in an opcode, with its index prefix or 0.
    Byte(u8, u8),
    /// `bc`, `de`, `hl` or `sp` by its code in an opcode, with its index prefix or 0.
    Pair(u8, u8),
    Af,
    ShadowAf,
    I,
    R,
}

/// The prefix that puts IX in the place of HL.
const IX: u8 = 0xDD;
/// The prefix that puts IY in the place of HL.
const IY: u8 = 0xFD;

/// A family of instructions. A byte is the part of the opcode that tells its members apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mnemonic {
    Plain(u8),
    /// No operands, after the prefix 0xED.
    Extended(u8),
    Arithmetic(u8),
    Shift(u8),
    Bit(u8),
    /// `inc` is 0, and `dec` 1.
    Step(u8),
    Stack(u8),
    Ld,
    Ex,
    Jp,
    Jr,
    Djnz,
    Call,
    Ret,
    Rst,
    Im,
    In,
    Out,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Directive {
    Equ,
    Defl,
    Org,
    Db,
    Dw,
    Ds,
    If,
    Ifdef,
    Ifndef,
    Else,
    Endif,
    Macro,
    Rept,
    Endm,
    Local,
    Include,
    Error,
    /// A word that pasmo reserves for something that we do not have.
    Unsupported,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Times,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    Plus,
    Minus,
    Equal,
    Unequal,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Complement,
    Not,
    And,
    Or,
    Xor,
    Both,
    Either,
    High,
    Low,
    Defined,
    Question,
}

/// The arithmetic instructions that the encoder or the expressions must know by name.
pub(super) const ADD: Mnemonic = Mnemonic::Arithmetic(0x80);
pub(super) const ADC: Mnemonic = Mnemonic::Arithmetic(0x88);
pub(super) const SBC: Mnemonic = Mnemonic::Arithmetic(0x98);
pub(super) const AND: Mnemonic = Mnemonic::Arithmetic(0xA0);
pub(super) const XOR: Mnemonic = Mnemonic::Arithmetic(0xA8);
pub(super) const OR: Mnemonic = Mnemonic::Arithmetic(0xB0);

/// What a word means, in either case, if it is reserved.
pub(super) fn keyword(word: &str) -> Option<Keyword> {
    let word = word.to_ascii_lowercase();
    // `c` is read as a register, and becomes a condition where one is wanted.
    let conditions = ["nz", "z", "nc", "c", "po", "pe", "p", "m"];
    let condition = || (0..).zip(conditions).find(|(_, name)| *name == word);
    (register(&word).map(Keyword::Register))
        .or_else(|| condition().map(|(code, _)| Keyword::Condition(code)))
        .or_else(|| mnemonic(&word).map(Keyword::Mnemonic))
        .or_else(|| directive(&word).map(Keyword::Directive))
        .or_else(|| operator(&word).map(Keyword::Operator))
}

fn register(word: &str) -> Option<Register> {
    use Register::*;
    Some(match word {
        "b" => Byte(0, 0),
        "c" => Byte(1, 0),
        "d" => Byte(2, 0),
        "e" => Byte(3, 0),
        "h" => Byte(4, 0),
        "l" => Byte(5, 0),
        "a" => Byte(7, 0),
        "ixh" => Byte(4, IX),
        "ixl" => Byte(5, IX),
        "iyh" => Byte(4, IY),
        "iyl" => Byte(5, IY),
        "bc" => Pair(0, 0),
        "de" => Pair(1, 0),
        "hl" => Pair(2, 0),
        "ix" => Pair(2, IX),
        "iy" => Pair(2, IY),
        "sp" => Pair(3, 0),
        "af" => Af,
        "af'" => ShadowAf,
        "i" => I,
        "r" => R,
        _ => return None,
    })
}

fn mnemonic(word: &str) -> Option<Mnemonic> {
    use Mnemonic::*;
    Some(match word {
        "nop" => Plain(0x00),
        "rlca" => Plain(0x07),
        "rrca" => Plain(0x0F),
        "rla" => Plain(0x17),
        "rra" => Plain(0x1F),
        "daa" => Plain(0x27),
        "cpl" => Plain(0x2F),
        "scf" => Plain(0x37),
        "ccf" => Plain(0x3F),
        "halt" => Plain(0x76),
        "exx" => Plain(0xD9),
        "di" => Plain(0xF3),
        "ei" => Plain(0xFB),
        "neg" => Extended(0x44),
        "retn" => Extended(0x45),
        "reti" => Extended(0x4D),
        "rrd" => Extended(0x67),
        "rld" => Extended(0x6F),
        "ldi" => Extended(0xA0),
        "cpi" => Extended(0xA1),
        "ini" => Extended(0xA2),
        "outi" => Extended(0xA3),
        "ldd" => Extended(0xA8),
        "cpd" => Extended(0xA9),
        "ind" => Extended(0xAA),
        "outd" => Extended(0xAB),
        "ldir" => Extended(0xB0),
        "cpir" => Extended(0xB1),
        "inir" => Extended(0xB2),
        "otir" => Extended(0xB3),
        "lddr" => Extended(0xB8),
        "cpdr" => Extended(0xB9),
        "indr" => Extended(0xBA),
        "otdr" => Extended(0xBB),
        "add" => ADD,
        "adc" => ADC,
        "sub" => Arithmetic(0x90),
        "sbc" => SBC,
        "and" => AND,
        "xor" => XOR,
        "or" => OR,
        "cp" => Arithmetic(0xB8),
        "rlc" => Shift(0x00),
        "rrc" => Shift(0x08),
        "rl" => Shift(0x10),
        "rr" => Shift(0x18),
        "sla" => Shift(0x20),
        "sra" => Shift(0x28),
        "sll" => Shift(0x30),
        "srl" => Shift(0x38),
        "bit" => Bit(0x40),
        "res" => Bit(0x80),
        "set" => Bit(0xC0),
        "inc" => Step(0),
        "dec" => Step(1),
        "pop" => Stack(0xC1),
        "push" => Stack(0xC5),
        "ld" => Ld,
        "ex" => Ex,
        "jp" => Jp,
        "jr" => Jr,
        "djnz" => Djnz,
        "call" => Call,
        "ret" => Ret,
        "rst" => Rst,
        "im" => Im,
        "in" => In,
        "out" => Out,
        _ => return None,
    })
}

fn directive(word: &str) -> Option<Directive> {
    use Directive::*;
    Some(match word {
        "equ" => Equ,
        "defl" => Defl,
        "org" => Org,
        "db" | "defb" | "defm" => Db,
        "dw" | "defw" => Dw,
        "ds" | "defs" => Ds,
        "if" => If,
        "ifdef" => Ifdef,
        "ifndef" => Ifndef,
        "else" => Else,
        "endif" => Endif,
        "macro" => Macro,
        "rept" => Rept,
        "endm" => Endm,
        "local" => Local,
        "include" => Include,
        ".error" => Error,
        "end" | "endp" | "exitm" | "incbin" | "irp" | "nul" | "proc" | "public" | ".shift"
        | ".warning" => Unsupported,
        _ => return None,
    })
}

/// The operator that a word or a sign spells.
pub(super) fn operator(word: &str) -> Option<Operator> {
    use Operator::*;
    Some(match word {
        "*" => Times,
        "/" => Divide,
        "%" | "mod" => Modulo,
        "<<" | "shl" => ShiftLeft,
        ">>" | "shr" => ShiftRight,
        "+" => Plus,
        "-" => Minus,
        "=" | "eq" => Equal,
        "!=" | "ne" => Unequal,
        "<" | "lt" => Less,
        "<=" | "le" => LessOrEqual,
        ">" | "gt" => Greater,
        ">=" | "ge" => GreaterOrEqual,
        "~" | "not" => Complement,
        "!" => Not,
        "&" => And,
        "|" => Or,
        "&&" => Both,
        "||" => Either,
        "high" => High,
        "low" => Low,
        "defined" => Defined,
        "?" => Question,
        _ => return None,
    })
}
