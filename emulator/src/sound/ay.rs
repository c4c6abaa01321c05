//! The AY-3-8912 sound chip: three square waves, one noise and one envelope.
//!
//! | register | holds |
//! |---|---|
//! | 0 to 5 | the period of each channel's tone, in 12 bits |
//! | 6 | the period of the noise |
//! | 7 | bits that turn off each channel's tone (0 to 2) and noise (3 to 5) |
//! | 8 to 10 | each channel's volume, or 16 for the envelope |
//! | 11, 12 | the period of the envelope |
//! | 13 | the envelope's shape. Writing it starts the envelope again |

use std::array;

/// The T-states in which the chip counts. It runs at half the processor's speed, and divides by 8.
pub(super) const TICK: u64 = 16;

const NOISE_PERIOD: usize = 6;
const MIXER: usize = 7;
const VOLUMES: usize = 8;
const ENVELOPE_PERIOD: usize = 11;
const SHAPE: usize = 13;
const PORT: usize = 14;
/// The bits that each register has.
const WIDTHS: [u8; 16] = [8, 4, 8, 4, 8, 4, 5, 8, 5, 5, 5, 8, 8, 4, 8, 8];
const USES_ENVELOPE: u8 = 0x10;

/// The bits of the envelope's shape.
const HOLD: u8 = 1;
const ALTERNATE: u8 = 2;
const ATTACK: u8 = 4;
const CONTINUE: u8 = 8;

pub(crate) struct Ay {
    pub registers: [u8; 16],
    pub selected: u8,
    /// Ticks since the last event of the three tones, the noise and the envelope.
    counts: [u32; 5],
    /// A bit for each tone that is high.
    tones: u8,
    /// A shift register of 17 bits.
    noise: u32,
    /// Steps since the envelope began. There are 16 in a ramp.
    steps: u64,
    /// The level of each volume. Each step is 3 dB.
    levels: [f32; 16],
}

impl Ay {
    pub(super) fn new() -> Self {
        let level = |volume| if volume == 0 { 0.0 } else { ((volume as f32 - 15.0) / 2.0).exp2() };
        let levels = array::from_fn(level);
        Ay { registers: [0; 16], selected: 0, counts: [0; 5], tones: 0, noise: 1, steps: 0, levels }
    }

    pub fn read(&self) -> u8 {
        match usize::from(self.selected) {
            // A port that is an input has nothing on it.
            port @ PORT..16 if self.registers[MIXER] & 0x40 << (port - PORT) == 0 => 0xFF,
            register => self.registers.get(register).copied().unwrap_or(0xFF),
        }
    }

    pub fn write(&mut self, value: u8) {
        let register = usize::from(self.selected);
        if let Some(width) = WIDTHS.get(register) {
            self.registers[register] = value & 0xFF >> (8 - width);
        }
        if register == SHAPE {
            (self.steps, self.counts[4]) = (0, 0);
        }
    }

    /// Counts a tick, and says whether that ends a period.
    fn is_due(&mut self, counter: usize, period: u32) -> bool {
        self.counts[counter] += 1;
        let is_due = self.counts[counter] >= period;
        if is_due {
            self.counts[counter] = 0;
        }
        is_due
    }

    pub(super) fn tick(&mut self) {
        let registers = self.registers;
        let period = |at: usize| u32::from(u16::from_le_bytes([registers[at], registers[at + 1]]));
        for channel in 0..3 {
            self.tones ^= u8::from(self.is_due(channel, period(2 * channel))) << channel;
        }
        if self.is_due(3, 2 * u32::from(registers[NOISE_PERIOD].max(1))) {
            self.noise = self.noise >> 1 | ((self.noise ^ self.noise >> 3) & 1) << 16;
        }
        self.steps += u64::from(self.is_due(4, 2 * period(ENVELOPE_PERIOD).max(1)));
    }

    fn envelope(&self) -> u8 {
        let has = |bit| self.registers[SHAPE] & bit != 0;
        let (ramp, step) = (self.steps / 16, (self.steps % 16) as u8);
        match ramp {
            1.. if !has(CONTINUE) => 0,
            1.. if has(HOLD) => 15 * u8::from(has(ATTACK) != has(ALTERNATE)),
            _ if has(ATTACK) != (has(ALTERNATE) && ramp % 2 == 1) => step,
            _ => 15 - step,
        }
    }

    /// The sum of the channels, each from 0 to 1.
    pub(super) fn level(&self) -> f32 {
        let (mixer, noise) = (self.registers[MIXER], 7 * (self.noise & 1) as u8);
        let high = (self.tones | mixer) & (noise | mixer >> 3);
        let level = |channel: usize| match self.registers[VOLUMES + channel] {
            volume if volume & USES_ENVELOPE != 0 => self.levels[usize::from(self.envelope())],
            volume => self.levels[usize::from(volume)],
        };
        (0..3).filter(|channel| high >> channel & 1 != 0).map(level).sum()
    }
}

#[test]
fn each_shape_of_envelope_has_its_ramps() {
    let shapes = [
        r"\__", r"\__", r"\__", r"\__", "/__", "/__", "/__", "/__", r"\\\", r"\__", r"\/\", r"\--",
        "///", "/--", r"/\/", "/__",
    ];
    for (shape, drawing) in (0..).zip(shapes) {
        let mut ay = Ay::new();
        ay.selected = SHAPE as u8;
        ay.write(shape);
        let ramp = |_| {
            let first = ay.envelope();
            (0..31).for_each(|_| ay.tick());
            let last = ay.envelope();
            ay.tick();
            match (first, last) {
                (15, 0) => '\\',
                (0, 15) => '/',
                (0, 0) => '_',
                (15, 15) => '-',
                _ => '?',
            }
        };
        assert_eq!((0..3).map(ramp).collect::<String>(), drawing, "shape {shape}");
    }
}
