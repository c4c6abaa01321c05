//! The computers, and the figures in which they differ.

/// The computers that can be emulated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// A ZX Spectrum with no memory above 0x7FFF.
    Spectrum16,
    /// A 48K ZX Spectrum.
    Spectrum48,
    /// A ZX Spectrum Next, as a 48K with the Next's instructions, speeds and sound chip.
    Next,
    /// A CP/M computer at 3.5 MHz, with a console and no disks.
    Cpm,
    /// A ZX Spectrum 128, with eight banks of RAM, two of ROM and a sound chip.
    Spectrum128,
}

/// The timing of the chip that draws the picture. Times are in T-states.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ula {
    pub hertz: u64,
    pub line: u64,
    pub frame: u64,
    /// The first line of the frame that is not border.
    pub top_line: usize,
    pub first_contended: u64,
    /// How long INT stays low at the start of a frame. The Next counts it at the processor's
    /// speed, so a short handler is not interrupted again at 28 MHz.
    pub interrupt: u64,
}

impl Ula {
    pub const OF_48K: Ula = Ula {
        hertz: 3_500_000,
        line: 224,
        frame: 224 * 312,
        top_line: 64,
        first_contended: 14_335,
        interrupt: 32,
    };
    pub const OF_128K: Ula = Ula {
        hertz: 3_546_900,
        line: 228,
        frame: 228 * 311,
        top_line: 63,
        first_contended: 14_361,
        interrupt: 36,
    };
}

impl Model {
    pub(crate) fn ula(self) -> Ula {
        if self == Model::Spectrum128 { Ula::OF_128K } else { Ula::OF_48K }
    }

    pub(crate) fn has_sound_chip(self) -> bool {
        matches!(self, Model::Spectrum128 | Model::Next)
    }
}
