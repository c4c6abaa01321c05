//! Whole runs of a program: to see its output, or to compare two machines.

use serde::Serialize;
use zxski_driver::{
    Backend, Budget, Error, Lines, Note, Piece, Result, Run, Status,
    diff::{Diff, DiffRequest},
    target_named,
};

use crate::text::EditorText;

pub struct Program {
    /// There is none once it has ended.
    run: Option<Run>,
    lines: Lines,
}

#[derive(Serialize)]
pub struct Advance {
    state: Status,
    steps: u64,
    error_output: String,
    notes: Vec<Note>,
    problem: Option<Error>,
    /// The status that `zxski run` would end with.
    status: u8,
}

impl Program {
    pub fn start(text: &EditorText, max_steps: Option<u64>) -> Result<Program> {
        let mut draft = text.draft()?;
        (draft.settings.max_steps, draft.settings.skip_peak) = (max_steps, true);
        Ok(Program { run: Some(draft.run()?), lines: Lines::default() })
    }

    pub fn give(&mut self, input: &[u8], is_last: bool) -> Result<()> {
        let run = self.run.as_mut().ok_or_else(|| Error::usage("the program has ended"))?;
        run.give_input(input);
        if is_last {
            run.end_input();
        }
        Ok(())
    }

    /// Goes on, and adds to `out` what `zxski run` would print.
    pub fn advance(&mut self, budget: u64, out: &mut Vec<u8>) -> Result<Advance> {
        let run = self.run.as_mut().ok_or_else(|| Error::usage("the program has ended"))?;
        let (state, steps) = (run.advance(Budget::Steps(budget)), run.steps());
        let mut error_output = String::new();
        for piece in run.take_text() {
            if let Piece::ErrorOutput(bytes) = &piece {
                error_output += &String::from_utf8_lossy(bytes);
            }
            self.lines.write(&piece, out).expect("a vector takes any bytes");
        }
        // A stream's bytes are passed on just as they are.
        if state == Status::Finished && !self.lines.is_ended() && run.io().is_none() {
            out.push(b'\n');
        }
        let mut advance =
            Advance { state, steps, error_output, notes: Vec::new(), problem: None, status: 0 };
        if let Some(run) = self.run.take_if(|_| state == Status::Finished) {
            let evaluation = run.finish();
            out.extend(evaluation.partial.iter().flat_map(|term| term.bytes().chain([b'\n'])));
            advance.status = evaluation.error.as_ref().map_or(0, Error::status);
            (advance.notes, advance.problem) = (evaluation.notes, evaluation.error);
        }
        Ok(advance)
    }
}

#[derive(Serialize)]
pub struct Comparison {
    steps: u64,
    has_ended: bool,
    difference: Option<String>,
    /// Why the program stopped short on both machines.
    ending: Option<String>,
}

/// The program's input is empty.
pub fn start_diff(text: &EditorText, target: &str, backend: Option<Backend>) -> Result<Diff> {
    let mut request = DiffRequest::program(text.source()?);
    (request.lang, request.io, request.target) = (text.lang, text.io, Some(target_named(target)?));
    request.backend = backend;
    let mut diff = Diff::new(request);
    diff.end_input();
    Ok(diff)
}

pub fn advance_diff(work: &mut Option<Diff>, budget: u64) -> Result<Comparison> {
    let diff = work.as_mut().ok_or_else(|| Error::usage("nothing is being compared"))?;
    let has_ended = diff.advance(Budget::Steps(budget)) == Status::Finished;
    let mut comparison =
        Comparison { steps: diff.progress(), has_ended, difference: None, ending: None };
    if let Some(report) = work.take_if(|_| has_ended).map(Diff::finish) {
        report.error.map_or(Ok(()), Err)?;
        comparison.difference = report.difference.map(|difference| difference.to_string());
        comparison.ending = report.ending;
    }
    Ok(comparison)
}
