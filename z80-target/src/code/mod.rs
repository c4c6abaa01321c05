//! Compiled code as Z80 source: the instructions for each [step](zxski_core::spec::steps), and where
//! each routine lies. The runtime that they call is in `asm/code`.

mod arithmetic;
mod routine;
mod text;

use std::fmt::Write;

pub(crate) use routine::label;
use routine::{Shared, Writer};
use text::Text;
pub(crate) use text::rows_of_bytes;
use zxski_core::spec::steps::{Code, Constant, Service};

/// How much of the hottest code is kept out of contended memory, at the cost of cells.
const HOT_BYTES: usize = 3072;
/// Strings that are longer than this in all come last, so that they push no code out of that memory.
const EARLY_TEXT: usize = 2048;

/// Whether the program calls the routines for integers that are split.
pub(crate) fn splits(code: &Code) -> bool {
    use Service::*;
    code.services().any(|service| matches!(service, Integer | Settle | Widen | Narrow | Join))
}

/// The source of `code`, and how many bytes its instructions take.
pub(crate) fn source(code: &Code) -> (String, usize) {
    let mut shared = Vec::<Shared>::new();
    let write =
        |index: usize| (code.routines[index].heat, Writer::routine(code, index, &mut shared));
    let mut parts: Vec<(u32, Text)> = (0..code.routines.len()).map(write).collect();
    parts.sort_by_key(|part| part.0);
    let hottest = parts.last().map_or(0, |part| part.0);
    parts.extend(shared.iter().map(|helper| (hottest, helper.text(code))));

    let mut out = String::new();
    let text = format!(
        "        room_for {},0\nprogram_text:\n{}",
        code.text.len(),
        rows_of_bytes(&code.text)
    );
    let (early, late) =
        if code.text.len() <= EARLY_TEXT { (text, String::new()) } else { (String::new(), text) };
    out += &early;
    let bytes = parts.iter().map(|part| part.1.bytes()).sum();
    let mut left = bytes;
    for (heat, part) in parts {
        let is_hot = heat > 0 && left <= HOT_BYTES;
        _ = write!(out, "\n        room_for {},{}\n{part}", part.most_bytes(), u8::from(is_hot));
        left -= part.bytes();
    }
    _ = writeln!(out, "{late}        room_for 0,1\nslots:  ds {}", 2 * code.slots);
    _ = writeln!(out, "program equ {}", label(code, 0));
    for (index, routine) in code.routines.iter().enumerate() {
        _ = match routine.atom {
            Some(Constant::Selector(rule)) => {
                writeln!(out, "{} equ {}", rule.label(), label(code, index))
            }
            Some(_) => writeln!(out, "ATOM_{index} equ {}", label(code, index)),
            None => Ok(()),
        };
    }
    (out, bytes)
}
