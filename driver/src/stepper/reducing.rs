//! Steps of the native machine.

use zxski_core::notation::{Lang, ski::Format};

use super::{
    frame::{Ending, Frame},
    graph::Graph,
    outline::Outline,
    steps::Steps,
};
use crate::{
    budget::{Budget, Status},
    draft::Draft,
    error::{Error, Result},
    run::{Piece, Run},
    target::On,
};

/// How many of the last bytes of the output are kept.
const KEPT_BYTES: usize = 4000;

pub(super) struct MachineSteps {
    draft: Draft,
    run: Run,
    output: Vec<u8>,
    /// The start of the result that is being printed, or of the last one.
    result: Vec<u8>,
    has_result_ended: bool,
    has_ended: bool,
}

impl MachineSteps {
    /// The program's input is empty.
    pub fn new(mut draft: Draft) -> Result<MachineSteps> {
        (draft.settings.on, draft.settings.skip_peak) = (Some(On::Native), true);
        draft.settings.backend = None;
        let mut run = draft.run()?;
        run.end_input();
        let (output, result) = Default::default();
        Ok(MachineSteps { draft, run, output, result, has_result_ended: false, has_ended: false })
    }
}

impl Steps for MachineSteps {
    fn step(&self) -> u64 {
        self.run.steps()
    }

    fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Goes back to the start, since a machine overwrites its cells.
    fn rewind(&mut self, _: u64) -> Result<()> {
        MachineSteps::new(self.draft.clone()).map(|again| *self = again)
    }

    /// Takes up to `steps`, and fewer if it prints as many bytes first.
    fn advance(&mut self, steps: u64) {
        self.has_ended = self.run.advance(Budget::Steps(steps)) == Status::Finished;
        for piece in self.run.take_text() {
            match piece {
                Piece::Output(bytes) => self.output.extend(bytes),
                Piece::Result(bytes) => {
                    if std::mem::take(&mut self.has_result_ended) {
                        self.output.extend(self.result.drain(..).chain([b'\n']));
                    }
                    let room = (Outline::PLAIN_BYTES + 1).saturating_sub(self.result.len());
                    self.result.extend(bytes.into_iter().take(room));
                }
                Piece::EndOfResult => self.has_result_ended = true,
                _ => {}
            }
        }
        self.output.drain(..self.output.len().saturating_sub(KEPT_BYTES));
    }

    fn choose(&mut self, _: usize) -> Result<()> {
        Err(Error::usage("a machine chooses its own redexes"))
    }

    fn frame(&mut self, format: Option<Format>) -> Frame {
        let is_ski = self.run.lang() == Lang::Ski;
        let format = format.unwrap_or(if is_ski { Format::Terse } else { Format::Lambda });
        let (mut output, result) =
            (String::from_utf8_lossy(&self.output), String::from_utf8_lossy(&self.result));
        let (graph, outline) = match self.run.state().filter(|_| !self.has_ended) {
            Some(state) => {
                output += result;
                Graph::of_machine(&state, format)
            }
            None => (Graph::default(), Outline::plain(&result)),
        };
        let ending = self.has_ended.then(|| match self.run.error() {
            Some(error) => Ending::Failed { problem: error.clone() },
            None => Ending::Done { is_normal: false, notes: Vec::new() },
        });
        let (step, size) = (self.step(), outline.parts.len().div_ceil(2));
        Frame { step, size, outline, graph, rule: None, output: output.into(), ending }
    }
}
