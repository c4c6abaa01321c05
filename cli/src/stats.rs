//! The line that `--stats` prints, and the table that `--profile` does.

use std::io::{self, Write};

use zxski_driver::{Counts, Routine};

use crate::text::count;

/// Routines that take less than one part in this many share a row.
const SMALLEST_SHARE: u64 = 1000;

pub fn write_counts(out: &mut impl Write, counts: &Counts) -> io::Result<()> {
    let cells = counts.peak_cells.zip(counts.heap_cells);
    let parts = [
        Some(count(counts.reductions, "reduction")),
        counts.collections.map(|collections| count(collections, "collection")),
        counts.size.map(|size| count(size, "symbol")),
        counts.peak_depth.map(|depth| format!("peak depth {depth}")),
        cells.map(|(peak, heap)| format!("peak {peak} live cells of {heap}")),
        counts.tstates.map(|t_states| format!("{t_states} T-states")),
        counts.seconds.map(|seconds| format!("{seconds:.2} seconds")),
    ];
    writeln!(out, "{}", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
}

/// Writes T-states by routine. The most costly must come first.
pub fn write_profile(out: &mut impl Write, routines: &[Routine]) -> io::Result<()> {
    let sum = |routines: &[Routine]| routines.iter().map(|row| row.tstates).sum::<u64>();
    let total = sum(routines);
    let (large, small) =
        routines.split_at(routines.partition_point(|row| row.tstates >= total / SMALLEST_SHARE));
    writeln!(out, "{:>13} {:>6}  routine", "T-states", "share")?;
    let mut row = |name: &str, t_states: u64| {
        let share = 100.0 * t_states as f64 / total.max(1) as f64;
        writeln!(out, "{t_states:>13} {share:>5.1}%  {name}")
    };
    large.iter().try_for_each(|large| row(&large.routine, large.tstates))?;
    match small {
        [] => {}
        [only] => row(&only.routine, only.tstates)?,
        _ => row(&format!("({} others)", small.len()), sum(small))?,
    }
    row("total", total)
}
