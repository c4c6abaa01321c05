//! Each public item of `zxski-emulator` in commit 7d6dcd6, used as a program would use it.

use std::{fmt::{Debug, Display}};

use zxski_emulator::{Error, FONT, Format, Machine, Model, Picture, Registers, Stop, Window};

use super::Plain;

const _: () = {
    implements!(Error: Plain + Debug + std::error::Error + Display);
    fn variants(it: Error) {
        match it {
            Error::Empty => {}
            Error::Truncated(a) => { let _: String = a; }
            Error::Mislabelled(a) => { let _: String = a; }
            Error::BadChecksum(a) => { let _: usize = a; }
            Error::Damaged(a) => { let _: String = a; }
            Error::Unsuitable(a) => { let _: String = a; }
            Error::TooLarge(a) => { let _: String = a; }
            Error::NeedsRom(a) => { let _: String = a; }
            Error::NoSuchKey(a) => { let _: char = a; }
            Error::NoDisplay(a) => { let _: String = a; }
            _ => {}
        }
    }
};
const _: [u8; 768] = FONT;
const _: () = {
    implements!(Format: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(Format: Tap, Tzx, Wav, Sna, Z80, Rom, Bin, Elf, Nex, Com);
    const _: &[Format] = Format::ALL;
    fn from_extension(extension: &str) -> Option<Format> { Format::from_extension(extension) }
    fn extension(this: Format) -> String { Format::extension(this) }
    fn from_contents(bytes: &[u8]) -> Option<Format> { Format::from_contents(bytes) }
    fn model(this: Format, bytes: &[u8]) -> Model { Format::model(this, bytes) }
};
const _: () = {
    implements!(Machine: Send + Sync + Unpin);
    fn set_tpa_top(this: &mut Machine, top: u16) { Machine::set_tpa_top(this, top) }
    fn push_input(this: &mut Machine, bytes: &[u8]) { Machine::push_input(this, bytes) }
    fn close_input(this: &mut Machine) { Machine::close_input(this) }
    fn take_output(this: &mut Machine) -> Vec<u8> { Machine::take_output(this) }
    fn set_rom(this: &mut Machine, bytes: &[u8]) -> std::result::Result<(), Error> { Machine::set_rom(this, bytes) }
    fn load(this: &mut Machine, format: Format, bytes: &[u8]) -> std::result::Result<(), Error> { Machine::load(this, format, bytes) }
    fn load_code(this: &mut Machine, origin: u16, code: &[u8]) -> std::result::Result<(), Error> { Machine::load_code(this, origin, code) }
    fn new(model: Model) -> Machine { Machine::new(model) }
    fn with_junk(model: Model, seed: u64) -> Machine { Machine::with_junk(model, seed) }
    fn model(this: &Machine) -> Model { Machine::model(this) }
    fn run(this: &mut Machine, budget: u64) -> Stop { Machine::run(this, budget) }
    fn run_frame(this: &mut Machine) -> Stop { Machine::run_frame(this) }
    fn set_breakpoint(this: &mut Machine, address: u16) { Machine::set_breakpoint(this, address) }
    fn clear_breakpoint(this: &mut Machine, address: u16) { Machine::clear_breakpoint(this, address) }
    fn memory(this: &Machine) -> &[u8; 65536] { Machine::memory(this) }
    fn poke(this: &mut Machine, address: u16, bytes: &[u8]) { Machine::poke(this, address, bytes) }
    fn registers(this: &Machine) -> Registers { Machine::registers(this) }
    fn set_registers(this: &mut Machine, registers: &Registers) { Machine::set_registers(this, registers) }
    fn t_states(this: &Machine) -> u64 { Machine::t_states(this) }
    fn seconds(this: &Machine) -> f64 { Machine::seconds(this) }
    fn hertz(this: &Machine) -> u64 { Machine::hertz(this) }
    fn record_writes(this: &mut Machine) { Machine::record_writes(this) }
    fn written(this: &Machine) -> impl Iterator<Item = u16> { Machine::written(this) }
    fn type_text(this: &mut Machine, text: &str) -> std::result::Result<(), Error> { Machine::type_text(this, text) }
    fn hold_keys(this: &mut Machine, characters: &str) -> std::result::Result<(), Error> { Machine::hold_keys(this, characters) }
    fn press_break(this: &mut Machine) { Machine::press_break(this) }
    fn idle_frames(this: &Machine) -> u32 { Machine::idle_frames(this) }
    fn picture(this: &Machine) -> Picture { Machine::picture(this) }
    fn start_profile(this: &mut Machine) { Machine::start_profile(this) }
    fn profile(this: &Machine, symbols: &[(String, u16)]) -> Vec<(String, u64)> { Machine::profile(this, symbols) }
    fn screen_text(this: &Machine) -> Vec<String> { Machine::screen_text(this) }
    fn load_by_pulses(this: &mut Machine) { Machine::load_by_pulses(this) }
    fn is_loading(this: &Machine) -> bool { Machine::is_loading(this) }
};
const _: () = {
    implements!(Model: Plain + Clone + Copy + Debug + PartialEq + Eq);
    numbered!(Model: Spectrum16, Spectrum48, Next, Cpm);
};
const _: () = {
    implements!(Picture: Plain + Clone + Debug + PartialEq + Eq);
    fn fields(it: Picture) {
        let _: usize = it.width;
        let _: usize = it.height;
        let _: Vec<u32> = it.pixels;
    }
    fn to_png(this: &Picture, scale: u8) -> Vec<u8> { Picture::to_png(this, scale) }
};
const _: () = {
    implements!(Registers: Plain + Clone + Copy + Debug + Default + PartialEq + Eq);
    fn fields(it: Registers) {
        let Registers { af: _, bc: _, de: _, hl: _, af2: _, bc2: _, de2: _, hl2: _, ix: _, iy: _, sp: _, pc: _, i: _, r: _, iff1: _, iff2: _, interrupt_mode: _ } = it;
        let _: u16 = it.af;
        let _: u16 = it.bc;
        let _: u16 = it.de;
        let _: u16 = it.hl;
        let _: u16 = it.af2;
        let _: u16 = it.bc2;
        let _: u16 = it.de2;
        let _: u16 = it.hl2;
        let _: u16 = it.ix;
        let _: u16 = it.iy;
        let _: u16 = it.sp;
        let _: u16 = it.pc;
        let _: u8 = it.i;
        let _: u8 = it.r;
        let _: bool = it.iff1;
        let _: bool = it.iff2;
        let _: u8 = it.interrupt_mode;
    }
};
const _: () = {
    implements!(Stop: Plain + Clone + Copy + Debug + PartialEq + Eq);
    fn variants(it: Stop) {
        match it {
            Stop::Budget => {}
            Stop::Breakpoint(a) => { let _: u16 = a; }
            Stop::NeedsInput => {}
            Stop::Exited => {}
            Stop::Halted => {}
            Stop::NoSuchRoutine(a) => { let _: u16 = a; }
            _ => {}
        }
    }
};
const _: () = {
    implements!(Window: Unpin);
    fn open(name: &str, machine: &Machine, scale: u8) -> std::result::Result<Window, Error> { Window::open(name, machine, scale) }
    fn show(this: &mut Window, machine: &mut Machine) -> std::result::Result<bool, Error> { Window::show(this, machine) }
};
const _: () = { fn elf_symbols(bytes: &[u8]) -> std::result::Result<Vec<(String, u16)>, Error> { zxski_emulator::elf_symbols(bytes) } };
