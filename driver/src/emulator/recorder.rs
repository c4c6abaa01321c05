//! A recording in progress.

use zxski_emulator::{Machine, PictureRecorder, SoundRecorder};

use super::request::Recording;

pub(super) enum Recorder {
    /// With the samples of the last frame, which a front end may want to play as well.
    Sound(SoundRecorder, Vec<f32>),
    Picture(Box<PictureRecorder>),
}

impl Recorder {
    pub fn start(what: Recording, machine: &mut Machine, sample_rate: u32) -> Recorder {
        match what {
            Recording::Sound => {
                machine.start_sound(sample_rate);
                Recorder::Sound(SoundRecorder::new(sample_rate), Vec::new())
            }
            Recording::Picture { scale } => {
                Recorder::Picture(Box::new(PictureRecorder::new(machine.picture(), scale)))
            }
        }
    }

    pub fn add_frame(&mut self, machine: &mut Machine) {
        match self {
            Recorder::Sound(recorder, last_frame) => {
                *last_frame = machine.take_sound();
                recorder.add(last_frame);
            }
            Recorder::Picture(recorder) => recorder.add(machine.picture()),
        }
    }

    pub fn finish(self) -> Vec<u8> {
        match self {
            Recorder::Sound(recorder, _) => recorder.finish(),
            Recorder::Picture(recorder) => recorder.finish(),
        }
    }
}
