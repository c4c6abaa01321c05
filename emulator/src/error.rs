//! What can go wrong.

/// Why a file was not loaded, or a request not met.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file has no bytes.
    #[error("the file is empty")]
    Empty,
    /// The file ends in the middle of something.
    #[error("the file is truncated: {0}")]
    Truncated(String),
    /// The file is not of the format that it was given as.
    #[error("the file is mislabelled: {0}")]
    Mislabelled(String),
    /// A tape block, counted from 1, does not add up.
    #[error("block {0} of the tape has a bad checksum")]
    BadChecksum(usize),
    /// The file contradicts itself.
    #[error("the file is damaged: {0}")]
    Damaged(String),
    /// The file is sound, but is not for this machine.
    #[error("{0}")]
    Unsuitable(String),
    /// The file is past a limit.
    #[error("{0}")]
    TooLarge(String),
    /// The tape can only be loaded by a ROM with BASIC.
    #[error("this tape needs a BASIC ROM: {0}")]
    NeedsRom(String),
    /// A character cannot be typed.
    #[error("a Spectrum has no key for {0:?}")]
    NoSuchKey(char),
    /// A window cannot be opened, or drawn in.
    #[error("cannot show a window: {0}")]
    NoDisplay(String),
    /// With the built-in ROM, the program has read a byte whose value only a real one could give:
    /// a byte of the ROM, or one that BASIC would have left in RAM.
    #[error("the program read 0x{0:04X}, whose value depends on a BASIC ROM")]
    UnknownByte(u16),
    /// No sound can be played.
    #[error("there is no sound device: {0}")]
    NoSound(String),
}
