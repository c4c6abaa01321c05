//! A run's input and output, while they wait to be read or taken.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};
use zxski_core::{Limit, notation::stream::hex};

use super::evaluation::Evaluation;
use crate::error::{Error, Note, Result};

/// The most text that is held for the caller.
const HELD_BYTES: usize = 1 << 26;

/// A stretch of a run's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Piece {
    /// Bytes that the program wrote.
    Output(Vec<u8>),
    /// More of a term's result. A machine prints one as it works it out.
    Result(Vec<u8>),
    /// That result is complete.
    EndOfResult,
    /// A step, if they are being shown. A result then comes whole, after the steps that led to it.
    Step(String),
    /// Bytes that the program wrote to standard error.
    ErrorOutput(Vec<u8>),
}

#[derive(Default)]
pub(super) struct Console {
    pub input: VecDeque<u8>,
    pub has_input_ended: bool,
    /// Remarks on the results so far, which the run has yet to take.
    pub notes: Vec<Note>,
    pieces: Vec<Piece>,
    /// How many pieces at the start are known to hold no step.
    stepless: usize,
    /// While steps are shown: the result so far.
    late_result: Option<Vec<u8>>,
    /// The bytes of output and results among the pieces, and those of steps.
    text_bytes: usize,
    step_bytes: usize,
}

impl Console {
    pub fn new(shows_steps: bool) -> Console {
        Console { late_result: shows_steps.then(Vec::new), ..Console::default() }
    }

    /// The next byte of input, or its end. It gives nothing if neither is known yet.
    pub fn read(&mut self) -> Option<Option<u8>> {
        let byte = self.input.pop_front();
        (byte.is_some() || self.has_input_ended).then_some(byte)
    }

    pub fn output(&mut self, byte: u8) {
        self.text_bytes += 1;
        match self.pieces.last_mut() {
            Some(Piece::Output(bytes)) => bytes.push(byte),
            _ => self.pieces.push(Piece::Output(vec![byte])),
        }
    }

    pub fn error_output(&mut self, byte: u8) {
        self.text_bytes += 1;
        match self.pieces.last_mut() {
            Some(Piece::ErrorOutput(bytes)) => bytes.push(byte),
            _ => self.pieces.push(Piece::ErrorOutput(vec![byte])),
        }
    }

    /// Adds a byte to a machine's results, each of which is a line.
    pub fn result_byte(&mut self, byte: u8) {
        if byte == b'\n' {
            let late = self.late_result.as_mut().map(std::mem::take);
            return self.result(late.unwrap_or_default());
        }
        if let Some(late) = &mut self.late_result {
            return late.push(byte);
        }
        self.text_bytes += 1;
        match self.pieces.last_mut() {
            Some(Piece::Result(bytes)) => bytes.push(byte),
            _ => self.pieces.push(Piece::Result(vec![byte])),
        }
    }

    /// Ends a result with `text`.
    pub fn result(&mut self, text: impl Into<Vec<u8>>) {
        let text = text.into();
        self.text_bytes += text.len() + 1;
        self.pieces.extend([Piece::Result(text), Piece::EndOfResult]);
    }

    pub fn step(&mut self, text: String) {
        self.step_bytes += text.len();
        self.pieces.push(Piece::Step(text));
    }

    /// Fails if too much text waits for the caller.
    pub fn check_room(&self) -> Result<()> {
        let late = self.late_result.as_ref().map_or(0, Vec::len);
        if (self.text_bytes + late).max(self.step_bytes) <= HELD_BYTES {
            return Ok(());
        }
        let message = format!("there is more than {} MB of text to hold", HELD_BYTES >> 20);
        Err(Error::at_limit(Limit::HeldText, message))
    }

    pub fn take_all(&mut self) -> Vec<Piece> {
        (self.stepless, self.text_bytes, self.step_bytes) = (0, 0, 0);
        std::mem::take(&mut self.pieces)
    }

    pub fn take_steps(&mut self) -> Vec<String> {
        let mut steps = Vec::new();
        for piece in self.pieces.split_off(self.stepless) {
            match piece {
                Piece::Step(step) => steps.push(step),
                text => self.pieces.push(text),
            }
        }
        (self.stepless, self.step_bytes) = (self.pieces.len(), 0);
        steps
    }

    /// Moves what has not been taken into `evaluation`, but for a result that was cut short.
    pub fn empty_into(self, evaluation: &mut Evaluation) {
        let (mut output, mut result, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for piece in self.pieces {
            match piece {
                Piece::Output(bytes) => output.extend(bytes),
                Piece::ErrorOutput(bytes) => errors.extend(bytes),
                Piece::Result(bytes) => result.extend(bytes),
                Piece::EndOfResult => evaluation.results.push(text(std::mem::take(&mut result))),
                Piece::Step(step) => evaluation.steps.push(step),
            }
        }
        evaluation.output_hex = str::from_utf8(&output).is_err().then(|| hex(&output));
        (evaluation.output, evaluation.error_output) = (text(output), text(errors));
        evaluation.result =
            evaluation.results.last().filter(|_| evaluation.error.is_none()).cloned();
    }
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into())
}
