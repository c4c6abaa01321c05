//! What the machine sounds like: the beeper, the tape and the sound chip, mixed into samples.
//!
//! Between changes the level is constant, so a sample is the exact mean of the level over its time.
//! Nothing is worked out until a front end asks for sound.

mod ay;

use crate::Model;
use ay::Ay;

/// How loud each source is. Together they stay below 1.
const SPEAKER: f32 = 0.35;
const MIC: f32 = 0.03;
const TAPE: f32 = 0.08;
const AY_CHANNEL: f32 = 0.17;
/// A loudspeaker cannot hold a level. Frequencies below about this one, in hertz, fade out.
const LOWEST_FREQUENCY: f32 = 10.0;
/// Samples that nobody takes are kept for this many seconds.
const MOST_KEPT: usize = 10;

/// Times are in the ULA's T-states.
pub(crate) struct Sound {
    pub ay: Ay,
    has_ay: bool,
    hertz: u64,
    /// Samples in a second, or 0 while no sound is wanted.
    rate: u64,
    beeper: f32,
    tape: f32,
    /// The sound has been mixed up to this time.
    time: u64,
    /// How much of the next sample is mixed, out of `hertz`, and the sum of its levels so far.
    filled: u64,
    sum: f32,
    resting_level: f32,
    pub samples: Vec<f32>,
}

impl Sound {
    pub fn new(model: Model) -> Self {
        Sound {
            ay: Ay::new(),
            has_ay: model.has_sound_chip(),
            hertz: model.ula().hertz,
            rate: 0,
            beeper: 0.0,
            tape: 0.0,
            time: 0,
            filled: 0,
            sum: 0.0,
            resting_level: 0.0,
            samples: Vec::new(),
        }
    }

    pub fn start(&mut self, now: u64, rate: u32) {
        (self.rate, self.time) = (u64::from(rate).min(self.hertz), now);
        (self.filled, self.sum, self.resting_level) = (0, 0.0, self.beeper);
        self.samples.clear();
    }

    pub fn set_beeper(&mut self, now: u64, speaker: bool, mic: bool) {
        self.mix_until(now);
        self.beeper = f32::from(speaker) * SPEAKER + f32::from(mic) * MIC;
    }

    pub fn set_tape(&mut self, now: u64, is_high: bool) {
        self.mix_until(now);
        self.tape = f32::from(is_high) * TAPE;
    }

    pub fn write_ay(&mut self, now: u64, value: u8) {
        self.mix_until(now);
        self.ay.write(value);
    }

    pub fn mix_until(&mut self, now: u64) {
        if self.rate == 0 {
            return;
        }
        while self.time < now {
            let (mut end, mut level) = (now, self.beeper + self.tape);
            if self.has_ay {
                if self.time.is_multiple_of(ay::TICK) {
                    self.ay.tick();
                }
                end = now.min((self.time + 1).next_multiple_of(ay::TICK));
                level += self.ay.level() * AY_CHANNEL;
            }
            self.hold(level, end - self.time);
            self.time = end;
        }
        let most = MOST_KEPT * self.rate as usize;
        if self.samples.len() > 2 * most {
            self.samples.drain(..most);
        }
    }

    fn hold(&mut self, level: f32, time: u64) {
        let mut left = time * self.rate;
        while self.filled + left >= self.hertz {
            let part = self.hertz - self.filled;
            let mean = (self.sum + level * part as f32) / self.hertz as f32;
            let fading = (std::f32::consts::TAU * LOWEST_FREQUENCY / self.rate as f32).min(1.0);
            self.resting_level += (mean - self.resting_level) * fading;
            self.samples.push(mean - self.resting_level);
            (left, self.filled, self.sum) = (left - part, 0, 0.0);
        }
        self.filled += left;
        self.sum += level * left as f32;
    }
}
