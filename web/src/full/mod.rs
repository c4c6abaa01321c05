//! The requests that only the full module answers: programs, conversions, quests and the Spectrum.

mod convert;
mod program;
mod quests;
mod spectrum;

use std::mem;

use convert::Conversion;
use program::{Program, advance_diff, start_diff};
use quests::{Answer, CourseFile, SavedGame, Solutions};
use serde::Deserialize;
use spectrum::{Boot, Controls, DeckButton, Spectrum};
use zxski_driver::{
    Backend, Result,
    diff::Diff,
    emulator::File,
    quest::Progress,
    stepper::{Stepper, Strategy},
};

use crate::{
    reply::{json, started},
    text::EditorText,
};

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Request {
    Check(EditorText),
    Convert(Conversion),

    Open { source: EditorText, strategy: Option<Strategy> },

    Start { source: EditorText, max_steps: Option<u64> },
    Give { is_last: bool },
    Advance { budget: u64 },

    ChaptersOf(CourseFile),
    Course(SavedGame),
    ReadAnswer(Answer),
    Judge(Answer),
    OpenCase { answer: Answer, case: usize },
    ReadProgress(CourseFile),
    WriteProgress { solutions: Solutions },

    Build { boot: Boot, name: String, extension: String, screen: Option<String> },
    StartDiff { source: EditorText, target: String, backend: Option<Backend> },
    AdvanceDiff { budget: u64 },
    SwitchOn { boot: Boot, rom_length: usize, sample_rate: u32 },
    RunFrames { frames: u64, controls: Controls },
    PressDeck { button: DeckButton },
    Record { extension: String },
    Save { extension: String },
}

#[derive(Default)]
pub struct Jobs {
    program: Option<Program>,
    diff: Option<Diff>,
    spectrum: Option<Spectrum>,
}

impl Jobs {
    /// Gives the reply as JSON, and adds to `out` the bytes that go with it.
    pub fn serve(
        &mut self,
        request: Request,
        stepper: &mut Option<Stepper>,
        bytes: &[u8],
        out: &mut Vec<u8>,
    ) -> Result<Vec<u8>> {
        let Jobs { program, diff, spectrum } = self;
        match request {
            Request::Check(text) => return text.check(|draft| draft.check().map(Some)).map(json),
            Request::Convert(conversion) => return conversion.apply().map(json),

            Request::Open { source, strategy } => {
                *stepper = Some(Stepper::new(&source.draft()?, strategy)?);
            }

            Request::Start { source, max_steps } => {
                *program = Some(Program::start(&source, max_steps)?)
            }
            Request::Give { is_last } => started(program)?.give(bytes, is_last)?,
            Request::Advance { budget } => return started(program)?.advance(budget, out).map(json),

            Request::ChaptersOf(file) => return file.chapters().map(json),
            Request::Course(game) => return Ok(json(game.open()?.pages())),
            Request::ReadAnswer(answer) => return answer.faults().map(json),
            Request::Judge(answer) => return answer.judge().map(json),
            Request::OpenCase { answer, case } => *stepper = Some(answer.replay(case)?),
            Request::ReadProgress(file) => {
                return Ok(json(Progress::read(&file.source()?)?.solutions));
            }
            Request::WriteProgress { solutions } => {
                let mut progress = Progress::default();
                progress.solutions = solutions;
                return Ok(json(progress.to_json()));
            }

            Request::Build { boot, name, extension, screen } => {
                let screen = screen.map(|name| File { name, bytes: bytes.into() });
                let mut image = boot.build(name, &extension, screen)?;
                *out = mem::take(&mut image.contents);
                return Ok(json(image));
            }
            Request::StartDiff { source, target, backend } => {
                *diff = Some(start_diff(&source, &target, backend)?)
            }
            Request::AdvanceDiff { budget } => return advance_diff(diff, budget).map(json),
            Request::SwitchOn { boot, rom_length, sample_rate } => {
                let (rom, image) = bytes.split_at(rom_length.min(bytes.len()));
                *spectrum = Some(Spectrum::switch_on(boot, rom, image, sample_rate)?);
            }
            Request::RunFrames { frames, controls } => {
                return Ok(json(started(spectrum)?.run(frames, controls, out)));
            }
            Request::PressDeck { button } => started(spectrum)?.press_deck(button),
            Request::Record { extension } => started(spectrum)?.record(&extension),
            Request::Save { extension } => *out = started(spectrum)?.save(&extension)?,
        }
        Ok(json(()))
    }
}
