//! The processor's state, as plain data.

/// The Z80's registers. `af2` to `hl2` are the alternate set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Registers {
    pub af: u16,
    pub bc: u16,
    pub de: u16,
    pub hl: u16,
    pub af2: u16,
    pub bc2: u16,
    pub de2: u16,
    pub hl2: u16,
    pub ix: u16,
    pub iy: u16,
    pub sp: u16,
    pub pc: u16,
    pub i: u8,
    pub r: u8,
    pub iff1: bool,
    pub iff2: bool,
    pub interrupt_mode: u8,
}

impl Registers {
    /// The registers that BASIC leaves to machine code, but with interrupts off.
    pub(crate) fn of_basic() -> Registers {
        Registers { iy: 0x5C3A, hl2: 0x2758, i: 0x3F, interrupt_mode: 1, ..Registers::default() }
    }
}
