//! Whole images: built from other sources, and run in the emulator.

mod interrupts;
mod runtime;

use zxski_emulator::{FONT, Machine, Model};
use zxski_z80_target::{
    Built,
    format::{Format, Target},
};

/// A machine full of junk that has loaded `built` as a file. Only CP/M has a timer.
fn load(built: &Built, format: Format, timer_hertz: u32) -> Machine {
    let model = match built.target() {
        Target::Cpm => Model::Cpm,
        Target::Next => Model::Next,
        Target::Spectrum16 => Model::Spectrum16,
        _ => Model::Spectrum48,
    };
    let mut machine = Machine::with_junk(model, 1);
    machine.set_timer(timer_hertz);
    let loaded = zxski_emulator::Format::from_extension(&format.to_string()[1..]).unwrap();
    machine.load(loaded, &built.save(format, "test", &FONT).unwrap()).unwrap();
    machine
}
