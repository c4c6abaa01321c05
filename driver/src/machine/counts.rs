//! What a run cost.

use serde::{Deserialize, Serialize};
use zxski_core::machine::Stats;

/// The counts of a run. JSON has only those that apply to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counts {
    /// The steps taken.
    pub reductions: u64,
    /// How often the collector ran.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub collections: Option<u64>,
    /// On a machine: the most cells that were live, after any step up to the first collection, or
    /// at any collection.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_cells: Option<usize>,
    /// On a machine: the size of the heap at the end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heap_cells: Option<usize>,
    /// On a Z80: its T-states.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tstates: Option<u64>,
    /// On a Z80: the seconds that a real one would have taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// In the rewriter: the symbols in the last term.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<usize>,
    /// In `lam`'s interpreter: the most applications that were under way at once.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub peak_depth: Option<usize>,
}

impl Counts {
    /// A machine's counts. `early_peak` is the most that was live before the first collection.
    pub(crate) fn of_machine(
        stats: Stats,
        early_peak: Option<usize>,
        z80: Option<&zxski_emulator::Machine>,
    ) -> Counts {
        Counts {
            reductions: stats.reductions,
            collections: Some(stats.collections),
            peak_cells: early_peak.map(|peak| peak.max(stats.peak_cells)),
            heap_cells: Some(stats.heap_cells),
            tstates: z80.map(|z80| z80.t_states()),
            seconds: z80.map(|z80| z80.seconds()),
            ..Counts::default()
        }
    }
}

/// A row of a Z80's profile.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Routine {
    /// Its label.
    pub routine: String,
    /// The time spent in it.
    pub tstates: u64,
}

impl Routine {
    /// The profile of `z80`, the most costly routine first.
    pub(crate) fn all(z80: &zxski_emulator::Machine, labels: &[(String, u16)]) -> Vec<Routine> {
        let rows = z80.profile(labels).into_iter();
        rows.map(|(routine, tstates)| Routine { routine, tstates }).collect()
    }
}
