//! A Spectrum or a CP/M box that runs the prompt, a program, or any tape, snapshot or ROM.
//!
//! ```
//! use zxski_driver::{Status, emulator::{Emulator, EmulatorRequest}};
//!
//! let mut request = EmulatorRequest::default();
//! (request.lines, request.until) = (vec!["2 3 + 0".into()], Some("9".into()));
//! request.headless = true;
//! let mut emulator = Emulator::new(&request)?;
//! while emulator.advance(1)? == Status::Running {}
//! assert!(emulator.machine().screen_text().contains(&"9".into()));
//! # Ok::<(), zxski_driver::Error>(())
//! ```

mod load;
mod recorder;
mod request;
mod typing;

use load::Loaded;
use recorder::Recorder;
pub use request::{EmulatorRequest, File, Recording};
use zxski_core::Limit;
use zxski_emulator::{Machine, Model, Stop};

use crate::{
    budget::Status,
    error::{Error, Note, Remedy, Result},
    machine::Routine,
};

/// Samples in a second of recorded sound.
pub const SAMPLE_RATE: u32 = 44_100;
/// Ten minutes, after which a headless run that gave no number of frames is taken to be endless.
const FRAME_LIMIT: u64 = 30_000;
/// A program that scans the keyboard for this many frames is waiting for a key.
const IDLE_FRAMES: u32 = 25;
/// The same while its tape has more to play, since it may tire of waiting and load the rest.
const IDLE_FRAMES_WITH_TAPE: u32 = 1500;

/// A machine with something loaded, and the script that says when it has run for long enough.
pub struct Emulator {
    loaded: Loaded,
    is_headless: bool,
    frames: Option<u64>,
    until: Option<String>,
    frames_run: u64,
    recorder: Option<Recorder>,
}

impl Emulator {
    /// Builds the image if it must, loads it, and queues the lines to be typed.
    ///
    /// # Errors
    /// A file is faulty or does not suit the machine, or a line cannot be typed.
    pub fn new(request: &EmulatorRequest) -> Result<Emulator> {
        let mut loaded = load::load(request)?;
        for line in &request.lines {
            let typed = loaded.machine.type_text(&typing::keystrokes(line));
            typed.map_err(|error| Error::usage(format!("cannot type that line: {error}")))?;
        }
        if request.profile {
            loaded.machine.start_profile();
        }
        let (frames, until) = (request.frames, request.until.clone());
        let recorder =
            request.record.map(|what| Recorder::start(what, &mut loaded.machine, SAMPLE_RATE));
        Ok(Emulator {
            loaded,
            recorder,
            is_headless: request.headless,
            frames,
            until,
            frames_run: 0,
        })
    }

    /// Runs for this many fiftieths of a second, or until the script is over. Unless the run is
    /// headless, a program that has ended stays on show.
    ///
    /// # Errors
    /// The program has left what the emulator provides, the row that was wanted has not appeared,
    /// or a headless run has met its limit.
    pub fn advance(&mut self, frames: u64) -> Result<Status> {
        let stops_by_itself = self.is_headless && self.frames.is_none();
        for _ in 0..frames {
            if Some(self.frames_run) == self.frames {
                return self.close().map(|()| Status::Finished);
            } else if stops_by_itself && self.frames_run == FRAME_LIMIT {
                let is_loading = self.machine().is_loading();
                let what =
                    if is_loading { "the tape is still loading" } else { "it is still running" };
                let message = format!("{what} after the limit of {FRAME_LIMIT} frames");
                return Err(Error::at_limit(Limit::Frames, message));
            }
            let has_stopped = self.frame()? != Stop::Budget;
            if self.shows_wanted_row() || (stops_by_itself && (has_stopped || self.is_idle())) {
                return self.close().map(|()| Status::Finished);
            } else if stops_by_itself && self.machine().waits_for_tape() {
                return Err(Error::fault(
                    "the tape has ended, and its loader still waits for more",
                ));
            }
        }
        Ok(Status::Running)
    }

    /// Judges a run that ends now.
    ///
    /// # Errors
    /// The row that was wanted is not on the screen.
    pub fn close(&self) -> Result<()> {
        let missing = self.until.as_ref().filter(|_| !self.shows_wanted_row());
        missing
            .map_or(Ok(()), |row| Err(Error::fault(format!("no row of the screen says `{row}`"))))
    }

    /// The machine, for its picture and its text.
    pub fn machine(&self) -> &Machine {
        &self.loaded.machine
    }

    /// The machine, for its keys.
    pub fn machine_mut(&mut self) -> &mut Machine {
        &mut self.loaded.machine
    }

    /// The machine's sound since the last call, once [`Machine::start_sound`] has started it. While
    /// sound is being recorded, this is the last frame's, at the recording's rate.
    pub fn take_sound(&mut self) -> Vec<f32> {
        match &mut self.recorder {
            Some(Recorder::Sound(_, last_frame)) => std::mem::take(last_frame),
            _ => self.loaded.machine.take_sound(),
        }
    }

    /// Records from now on, in place of any recording so far. Sound has `sample_rate` samples a second.
    pub fn start_recording(&mut self, what: Recording, sample_rate: u32) {
        self.recorder = Some(Recorder::start(what, &mut self.loaded.machine, sample_rate));
    }

    /// Ends the recording that was asked for, and gives its file.
    pub fn finish_recording(&mut self) -> Option<Vec<u8>> {
        self.recorder.take().map(Recorder::finish)
    }

    /// The T-states so far by routine, the most costly first, if they are being counted.
    pub fn profile(&self) -> Vec<Routine> {
        Routine::all(self.machine(), &self.loaded.symbols)
    }

    /// Remarks on the program.
    pub fn notes(&self) -> &[Note] {
        &self.loaded.notes
    }

    fn frame(&mut self) -> Result<Stop> {
        self.frames_run += 1;
        let machine = &mut self.loaded.machine;
        let stop = machine.run_frame();
        machine.take_output(); // CP/M's terminal has shown it
        if let Some(recorder) = &mut self.recorder {
            recorder.add_frame(machine);
        }
        if let Some(failure) = machine.failure() {
            return Err(load::explain(failure));
        }
        let Stop::NoSuchRoutine(address) = stop else { return Ok(stop) };
        let (place, remedy) = match machine.model() {
            Model::Cpm => ("this CP/M", None),
            _ => ("the built-in ROM", Some(Remedy::Rom)),
        };
        let message =
            format!("the program jumped to 0x{address:04X}, where {place} has no routine");
        Err(Error { remedy, ..Error::fault(message) })
    }

    /// Whether it waits for a key, or has ended in a loop that jumps to itself.
    fn is_idle(&self) -> bool {
        let has_tape = self.machine().deck().is_some_and(|deck| deck.block <= deck.blocks);
        let enough = if has_tape { IDLE_FRAMES_WITH_TAPE } else { IDLE_FRAMES };
        self.machine().is_at_rest() || self.machine().idle_frames() >= enough
    }

    fn shows_wanted_row(&self) -> bool {
        let rows = || self.machine().screen_text();
        self.until
            .as_ref()
            .is_some_and(|wanted| rows().iter().any(|row| row.trim() == wanted.trim()))
    }
}
