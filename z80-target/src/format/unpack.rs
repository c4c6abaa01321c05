//! A 128K's image in a form that BASIC can load: see `unpack.asm`.

use zxski_core::{Error, ErrorKind, Result};

use super::{Image, SPECTRUM_START};
use crate::assembler::{Segment, assemble};

/// The last address that may be loaded. The test for paging spoils the one after it.
const LAST: usize = 0xFFFE;

/// The segments that a tape holds, and where it starts them.
pub(super) fn loadable(image: &Image) -> Result<(Vec<Segment>, u16)> {
    let (start, end) = image.extent()?;
    let (memory, lowest) = (image.memory(), usize::from(SPECTRUM_START));
    if start >= lowest {
        return Ok((image.segments.to_vec(), image.entry));
    }
    let (low, here) = (&memory[start..lowest.min(end)], end.max(lowest));
    let source = format!(
        "HERE equ {}\nENTRY equ {}\nLOW_START equ {start}\nLOW_LENGTH equ {}\n{}",
        here.min(LAST),
        image.entry,
        low.len(),
        include_str!("unpack.asm")
    );
    let stub = assemble("unpack.asm", &|_| Some(&source), false).ok();
    let stub = stub.map(|mut stub| stub.segments.remove(0).bytes);
    let Some(stub) = stub.filter(|stub| here + stub.len() + low.len() <= LAST) else {
        let message = format!("a 128K's tape needs {} bytes free above the program", low.len());
        return Err(Error::new(ErrorKind::Limit, message).with_help("save it as a .z80 instead"));
    };
    let bytes = [&memory[lowest..here], &stub, low].concat();
    Ok((vec![Segment { address: SPECTRUM_START, bytes }], here as u16))
}
