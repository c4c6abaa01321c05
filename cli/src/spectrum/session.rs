//! Running a machine frame by frame, and knowing when to stop.

use zxski_emulator::{Machine, Model, Registers, Stop, Window};

use super::{Args, load::ROM_HELP};
use crate::report::Failure;

/// Ten minutes, after which a script that gave no `--frames` is taken to run for ever.
const FRAME_LIMIT: u64 = 30_000;
/// A program that scans the keyboard for this many frames is waiting for a key.
const IDLE_FRAMES: u32 = 25;

pub fn headless(machine: &mut Machine, args: &Args) -> Result<(), Failure> {
    for _ in 0..args.frames.unwrap_or(FRAME_LIMIT) {
        let has_stopped = frame(machine)? != Stop::Budget;
        if shows_wanted_row(machine, args) {
            return Ok(());
        }
        if args.frames.is_some() {
            continue;
        }
        let is_waiting = machine.idle_frames() >= IDLE_FRAMES;
        if has_stopped || is_waiting || jumps_to_itself(machine) {
            return missing_row(args);
        }
    }
    if args.frames.is_some() {
        return missing_row(args);
    }
    let what =
        if machine.is_loading() { "the tape is still loading" } else { "it is still running" };
    Err(Failure::limit(format!("{what} after the limit of {FRAME_LIMIT} frames"))
        .with_help("choose how long to run with --frames N"))
}

/// A program that has ended stays on show until the window is closed.
pub fn windowed(machine: &mut Machine, args: &Args, mut window: Window) -> Result<(), Failure> {
    for _ in 0..args.frames.unwrap_or(u64::MAX) {
        frame(machine)?;
        let is_open = window.show(machine).map_err(|error| Failure::fault(error.to_string()))?;
        if shows_wanted_row(machine, args) {
            return Ok(());
        }
        if !is_open {
            break;
        }
    }
    missing_row(args)
}

fn frame(machine: &mut Machine) -> Result<Stop, Failure> {
    let stop = machine.run_frame();
    machine.take_output(); // CP/M's terminal has shown it
    let Stop::NoSuchRoutine(address) = stop else { return Ok(stop) };
    let jumped = format!("the program jumped to 0x{address:04X}");
    Err(match machine.model() {
        Model::Cpm => Failure::fault(format!("{jumped}, where this CP/M has no routine")),
        _ => Failure::fault(format!("{jumped}, where the built-in ROM has no routine"))
            .with_help(ROM_HELP),
    })
}

/// `JR $` or `JP $`, the usual way to end with nothing to return to.
fn jumps_to_itself(machine: &Machine) -> bool {
    let Registers { pc, iff1, interrupt_mode, .. } = machine.registers();
    let (code, [low, high]) = (&machine.memory()[pc.into()..], pc.to_le_bytes());
    let has_handler = iff1 && interrupt_mode == 2;
    !has_handler && (code.starts_with(&[0x18, 0xFE]) || code.starts_with(&[0xC3, low, high]))
}

fn shows_wanted_row(machine: &Machine, args: &Args) -> bool {
    let shows =
        |wanted: &String| machine.screen_text().iter().any(|row| row.trim() == wanted.trim());
    args.until.as_ref().is_some_and(shows)
}

fn missing_row(args: &Args) -> Result<(), Failure> {
    let missing = |row| Failure::fault(format!("no row of the screen says `{row}`"));
    args.until.as_ref().map(missing).map_or(Ok(()), Err)
}
