//! The native reducer: one loop, on 32-bit words or on a Z80's 64 KB.
//!
//! ```
//! use zxski_core::{compile::compile, machine::{self, Options, Transcript}, notation::Lang};
//!
//! let program = compile("@@@+I4200 54", Lang::Msk)?;
//! let mut transcript = Transcript::default();
//! let report = machine::run(&program, &Options::default(), &mut transcript);
//! report.outcome?;
//! assert_eq!(transcript.results, b"4254\n");
//! assert_eq!(report.stats.reductions, 1);
//! # Ok::<(), zxski_core::Error>(())
//! ```

mod big;
mod census;
mod code;
mod collect;
mod event;
mod host;
mod layout;
mod memory;
mod peak;
mod picture;
mod print;
mod reduce;
mod run;
mod running;
mod state;

use std::sync::Arc;

pub use census::Census;
pub use event::{Channel, Event, Message, Moment, Options, Stats};
pub use host::{Host, Report, Transcript};
pub use layout::Layout;
pub use print::printed_name;
pub use run::Machine;
pub use state::{GraphWord, State};

use crate::{Result, compile::Program};

/// How many cells `native` may grow to, unless it is told otherwise: 512 MB of them.
const DEFAULT_CELLS: usize = 1 << 26;

impl Machine {
    /// A machine of 32-bit words, whose heap grows. [`Layout::machine`] gives one of 16.
    ///
    /// # Errors
    /// The program does not fit.
    pub fn new(program: Arc<Program>, options: &Options) -> Result<Machine> {
        let cells = options.max_cells.unwrap_or(DEFAULT_CELLS).min(memory::Wide::MAX_CELLS);
        program.check_fits(cells)?;
        Ok(Machine::with_memory(memory::Wide::new(program.cells(), cells), program, options))
    }
}

/// Runs `program` on 32-bit words, in a heap that grows.
pub fn run(program: &Program, options: &Options, host: &mut dyn Host) -> Report {
    host::serve(Machine::new(program.clone().into(), options), host)
}
