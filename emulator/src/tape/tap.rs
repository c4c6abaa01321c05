//! `.tap` files: standard blocks, each after its length.

use super::{
    block::{Block, MILLISECOND, Sound, is_header, parity},
    reel::{MOST_PLAYED, Tape, endless},
};
use crate::{Error, reader::Reader};

/// Whether a file starts as nearly every `.tap` does.
pub(crate) fn starts_with_header(file: &[u8]) -> bool {
    Reader::new(file).counted(2).is_ok_and(|block| is_header(block) && parity(block) == 0)
}

pub(crate) fn read_tap(bytes: &[u8]) -> Result<Tape, Error> {
    // The format has no signature. A first block that is neither header nor data is the best sign.
    let first = Reader::new(bytes).counted(2);
    if !matches!(bytes.get(2), None | Some(0 | 0xFF)) && !first.is_ok_and(|b| parity(b) == 0) {
        return Err(Error::Mislabelled("it does not start with a block of tape".into()));
    }
    let (mut file, mut tape, mut number) = (Reader::new(bytes), Tape::default(), 0);
    while !file.rest().is_empty() {
        number += 1;
        if number > MOST_PLAYED {
            return Err(endless());
        }
        file.part = format!("block {number}");
        let bytes = file.counted(2)?;
        if !bytes.is_empty() {
            tape.play(number, Block::saved(bytes));
            tape.play(number, Sound::Silence(1000 * MILLISECOND));
        }
    }
    tape.finish()
}
