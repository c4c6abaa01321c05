//! Snapshots: the state of a whole Spectrum, and the two kinds of file that hold it.

mod sna;
mod z80;

pub(crate) use sna::{read_sna, write_sna};
pub(crate) use z80::{is_surely_z80, read_z80, write_z80};

use crate::{Error, Model, Registers};

/// The banks at 0x4000, 0x8000 and 0xC000, by the 128K's numbers.
pub(crate) const BANKS_OF_48K: [usize; 3] = [5, 2, 0];

pub(crate) struct Snapshot {
    pub model: Model,
    pub registers: Registers,
    pub banks: [Option<Vec<u8>>; 8],
    /// What a 128K's port 0x7FFD last took.
    pub paging: u8,
    pub border: u8,
    pub is_issue_2: bool,
    /// The sound chip's selected register, and all its registers.
    pub ay: Option<(u8, [u8; 16])>,
    /// T-states since the frame began.
    pub time: Option<u64>,
    /// The levels of a game that has been changed to load them from its snapshot, by number.
    pub levels: Vec<(u8, Vec<u8>)>,
}

impl Snapshot {
    /// A 48K, with no memory yet.
    fn new(registers: Registers, border: u8) -> Result<Snapshot, Error> {
        if let mode @ 3.. = registers.interrupt_mode {
            let what = format!("it gives interrupt mode {mode}, and a Z80 has 0 to 2");
            return Err(Error::Damaged(what));
        }
        Ok(Snapshot {
            model: Model::Spectrum48,
            registers,
            banks: Default::default(),
            paging: 0,
            border,
            is_issue_2: false,
            ay: None,
            time: None,
            levels: Vec::new(),
        })
    }

    fn bank(&self, number: usize) -> &[u8] {
        self.banks[number].as_deref().unwrap_or_default()
    }
}
