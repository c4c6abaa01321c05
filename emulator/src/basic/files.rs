//! Finding a file on the tape and reading it, as `LOAD` does.

use super::{
    print::{ENTER, Screen},
    refusal::{Outcome, refuse},
};
use crate::{
    Error,
    bus::Bus,
    reader::word,
    system_variables::{BORDCR, SCR_CT},
    tape::parity,
};

pub(super) const PROGRAM: u8 = 0;
pub(super) const BYTES: u8 = 3;
const KINDS: [&str; 4] = ["Program: ", "Number array: ", "Character array: ", "Bytes: "];
const NAME_LENGTH: usize = 10;
/// A name that starts with this matches any other, and so does an empty one.
const ANY_NAME: u8 = 0xFF;
/// A header, with its flag and its checksum.
const HEADER_LENGTH: usize = 19;
/// The most blocks that a loader may pass. A tape may come round for ever.
const MOST_BLOCKS: usize = 2000;
/// The most parts of the tape that may lie between two of them.
const MOST_BETWEEN: usize = 2000;

pub(super) struct File {
    /// A program's first line, or code's address.
    pub start: u16,
    /// A program's length without its variables.
    pub program_length: u16,
    pub data: Vec<u8>,
}

#[derive(Default)]
pub(super) struct Files {
    blocks_read: usize,
}

impl Files {
    fn next_block(&mut self, bus: &mut Bus) -> Outcome<Option<(usize, Vec<u8>)>> {
        self.blocks_read += 1;
        if self.blocks_read > MOST_BLOCKS {
            let what = format!("the tape's loader reads more than {MOST_BLOCKS} blocks");
            return Err(Error::TooLarge(what).into());
        }
        bus.border.paint(bus.memory.byte(BORDCR) >> 3);
        Ok(bus.deck.take_block(MOST_BETWEEN))
    }

    /// Reads the next file of this kind and name, and shows each header on the way.
    pub fn find(&mut self, bus: &mut Bus, kind: u8, name: &[u8]) -> Outcome<File> {
        let is_any = name.first().is_none_or(|&first| first == ANY_NAME);
        let padded = name.iter().chain(&[b' '; NAME_LENGTH]).take(NAME_LENGTH);
        let (is_first, mut damaged) = (self.blocks_read == 0, None);
        while let Some((number, block)) = self.next_block(bus)? {
            let Some(header @ [0, ..]) = block.get(..HEADER_LENGTH) else { continue };
            if parity(header) != 0 {
                damaged = damaged.or(Some(number));
                continue;
            }
            let mut screen = Screen(&mut bus.memory);
            screen.open_upper();
            screen.0.store(SCR_CT, 3);
            let Some(words) = KINDS.get(usize::from(header[1])) else { continue };
            let found = &header[2..][..NAME_LENGTH];
            screen.print(&[&[ENTER], words.as_bytes(), found].concat())?;
            if header[1] == kind && (is_any || padded.clone().eq(found)) {
                screen.print(&[ENTER])?;
                let data = self.data(bus, word(header, 12).into())?;
                return Ok(File {
                    start: word(header, 14),
                    program_length: word(header, 16),
                    data,
                });
            }
        }
        let wanted = if kind == BYTES { "code" } else { "a program" };
        let named =
            if is_any { String::new() } else { format!(" named \"{}\"", name.escape_ascii()) };
        Err(match damaged {
            Some(number) => Error::BadChecksum(number),
            None if is_first => Error::NeedsRom("it has no BASIC loader".into()),
            None => Error::Truncated(format!(
                "its loader asks for {wanted}{named} that is not on the rest of the tape"
            )),
        }
        .into())
    }

    fn data(&mut self, bus: &mut Bus, promised: usize) -> Outcome<Vec<u8>> {
        let Some((number, block)) = self.next_block(bus)? else {
            return Err(Error::Truncated("its last header has no data after it".into()).into());
        };
        match block.get(..promised + 2) {
            _ if promised == 0 => refuse("loads an empty file"),
            _ if block.first() != Some(&0xFF) => refuse("finds a header with no data after it"),
            Some(read @ [_, data @ .., _]) if parity(read) == 0 => Ok(data.into()),
            _ if block.len() == promised + 2 => Err(Error::BadChecksum(number).into()),
            _ => {
                let found = block.len().saturating_sub(2);
                let what = format!("a header promises {promised} bytes, and its block has {found}");
                Err(Error::Damaged(what).into())
            }
        }
    }
}
