//! Finds a write to memory that an image has no use for. Another image may keep something there.

use std::ops::Range;

use zxski_core::devices::SCREEN_BYTES;
use zxski_emulator::Machine;
use zxski_z80_target::Built;

/// The bytes of the heap for each byte of the collector's marks, which are cleared by the page.
const MARKED_BYTES: usize = 32;
const PAGE: usize = 256;

/// The lowest such address between the image's start and the most that its heap could take.
/// There is none for a runtime that has another map.
pub(super) fn first(machine: &Machine, built: &Built) -> Option<u16> {
    let symbol = |name| built.assembly().symbol(name).map(usize::from);
    let (heap, limit) = (symbol("HEAP_START")?..symbol("HEAP_END")?, symbol("HEAP_LIMIT")?);
    let marks = symbol("MARKS")?;
    let mark_of_page = |page| marks + page * PAGE / MARKED_BYTES;
    let screen = symbol("PIXELS").map(|start| start..start + SCREEN_BYTES);
    let marks = mark_of_page(heap.start / PAGE)..mark_of_page(heap.end / PAGE + 1);
    let mut own: Vec<Range<usize>> = vec![marks, heap];
    own.extend(built.assembly().segments.iter().map(|it| it.address.into()..it.end()));
    own.extend(screen);
    let watched = symbol("ORIGIN")?..limit;
    machine.written().find(|&address| {
        let address = usize::from(address);
        watched.contains(&address) && !own.iter().any(|range| range.contains(&address))
    })
}
