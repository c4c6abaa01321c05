//! Chooses between compiled code and combinators, for a program and a machine.

use serde::{Deserialize, Serialize};
use zxski_core::{
    ErrorKind, Result,
    compile::{Aim, Program},
};
use zxski_z80_target::{Built, Options, Runtime};

use crate::{error::Note, style::Choice};

/// What a `fun` or Haskell program is compiled to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Backend {
    /// Z80 instructions, or on the host the steps that they stand for.
    Code,
    /// A graph of combinators, which is slower, and often smaller.
    Combinators,
}

/// Every back end.
pub const BACKENDS: &[Choice<Backend>] = &[
    ("code", Backend::Code, "Z80 instructions"),
    ("combinators", Backend::Combinators, "a graph of combinators, which is slower"),
];

/// Code must leave this many tenths of the cells that combinators would. Its lists and its calls take
/// about two thirds of the room. That is an estimate, so a program near the limit may still need
/// `--backend combinators`. Code that aims at speed has to leave more.
const LEAST_TENTHS: [(Aim, usize); 2] = [(Aim::Speed, 8), (Aim::Size, 7)];

/// A program as it is to be run.
pub(crate) struct Fitted {
    pub program: Program,
    pub built: Built,
    /// Why it is not code, if that was asked for.
    pub note: Option<Note>,
    /// If it is code, the same program on combinators, if that fits too.
    pub graph: Option<Box<Fitted>>,
}

impl Fitted {
    fn new(program: Program, options: &Options, runtime: &Runtime) -> Result<Fitted> {
        let built = Built::program_with(&program, options, runtime)?;
        Ok(Fitted { program, built, note: None, graph: None })
    }

    fn beside(self, graph: Result<Fitted>) -> Fitted {
        Fitted { graph: graph.ok().map(Box::new), ..self }
    }

    pub fn free_cells(&self) -> usize {
        self.built
            .layout()
            .cells()
            .saturating_sub(self.program.cells() + self.program.reserved_cells())
    }
}

fn not_code(why: &zxski_core::Error) -> Note {
    Note::new(format!("{why}, so this runs on combinators"))
}

/// `program` for `native`, which uses combinators unless it is asked not to.
pub(crate) fn for_host(program: Program, backend: Option<Backend>) -> (Program, Option<Note>) {
    match (backend == Some(Backend::Code)).then(|| program.to_code(Aim::Speed)) {
        Some(Ok(code)) => (code, None),
        Some(Err(why)) => (program, Some(not_code(&why))),
        None => (program, None),
    }
}

/// `program` in an image. Unless a `backend` is named, it is code if that leaves enough cells.
pub(crate) fn for_image(
    program: Program,
    backend: Option<Backend>,
    options: &Options,
    runtime: &Runtime,
) -> Result<Fitted> {
    // Someone who has changed a rule wants to see it at work.
    if backend == Some(Backend::Combinators) || backend.is_none() && runtime.changes_reducer() {
        return Fitted::new(program, options, runtime);
    }
    let graph = Fitted::new(program.clone(), options, runtime);
    let room = graph.as_ref().map_or(usize::from(u16::MAX), Fitted::free_cells);
    let mut best = None::<Result<Fitted>>;
    for (aim, tenths) in LEAST_TENTHS {
        let code = program.to_code(aim).and_then(|code| Fitted::new(code, options, runtime));
        match (code, &best) {
            (Ok(code), _) if 10 * code.free_cells() >= tenths * room => {
                return Ok(code.beside(graph));
            }
            (Err(error), _) if error.kind() == ErrorKind::Syntax => return Err(error),
            // In a heap that has been made small, the smaller code leaves no more.
            (Ok(code), Some(Ok(fast))) if 10 * code.free_cells() < 11 * fast.free_cells() => {}
            (Err(_), Some(Ok(_))) => {}
            (code, _) => best = Some(code),
        }
    }
    match (best, graph) {
        (Some(Ok(code)), graph) if backend.is_some() || graph.is_err() => Ok(code.beside(graph)),
        (Some(Err(why)), Ok(graph)) if backend.is_some() => {
            Ok(Fitted { note: Some(not_code(&why)), ..graph })
        }
        (_, graph) => graph,
    }
}
