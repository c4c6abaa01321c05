//! The table that `--profile` prints.

use std::io::{self, Write};

/// Routines that take less than one part in this many share a row.
const SMALLEST_SHARE: u64 = 1000;

/// Writes T-states by routine, as `Machine::profile` gives them: the most costly first.
pub fn write_profile(out: &mut impl Write, routines: &[(String, u64)]) -> io::Result<()> {
    let sum = |routines: &[(String, u64)]| routines.iter().map(|routine| routine.1).sum::<u64>();
    let total = sum(routines);
    let (large, small) =
        routines.split_at(routines.partition_point(|routine| routine.1 >= total / SMALLEST_SHARE));
    writeln!(out, "{:>13} {:>6}  routine", "T-states", "share")?;
    let mut row = |name: &str, t_states: u64| {
        let share = 100.0 * t_states as f64 / total.max(1) as f64;
        writeln!(out, "{t_states:>13} {share:>5.1}%  {name}")
    };
    large.iter().try_for_each(|(name, t_states)| row(name, *t_states))?;
    match small {
        [] => {}
        [(name, t_states)] => row(name, *t_states)?,
        _ => row(&format!("({} others)", small.len()), sum(small))?,
    }
    row("total", total)
}
