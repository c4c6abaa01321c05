//! `zxski spectrum`: the emulator, in a window or from a script.

mod load;
mod profile;
mod session;
mod typing;

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use zxski_core::notation::Lang;
use zxski_emulator::Window;

use crate::{
    output::write_file,
    report::{Failure, Outcome},
};
pub use profile::write_profile;

const AFTER_HELP: &str = "\
In the window, Escape is BREAK, F1 is EDIT, F2 switches to game keys and F5 to full speed.

Examples:
  zxski spectrum --lang msk
  zxski spectrum --lang msk --headless --type '@@@+I4200 54' --text --screenshot sum.png
  zxski spectrum game.tzx --rom 48.rom --scale 3";

/// Run the emulator: the interactive image, a program, or any tape, snapshot or ROM
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// A program, or an image: .tap .tzx .wav .sna .z80 .rom .bin .elf .nex .com [default: the
    /// interactive image]
    file: Option<PathBuf>,
    /// The notation of the program or of the prompt: ski, cl, msk, lam or fun
    #[arg(long)]
    lang: Option<Lang>,
    /// The machine [default: what the image is for, or 48k]
    #[arg(long, alias = "on", value_parser = load::TARGETS.map(|target| target.0))]
    target: Option<String>,
    /// Boot this 16K ROM, and load a tape with its LOAD ""
    #[arg(long, value_name = "PATH")]
    rom: Option<PathBuf>,
    /// Play the tape to the ROM pulse by pulse, in the time that a real one takes
    #[arg(long, requires = "rom")]
    pulses: bool,
    /// Where a .bin is loaded and entered [default: 0x5E00, or 0x100 on cpm]
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    origin: Option<u16>,
    /// Magnify the picture [default: 3 for a Spectrum's window, otherwise 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=8))]
    scale: Option<u8>,
    /// Open no window, and run at full speed until the program ends or waits for a key
    #[arg(long)]
    headless: bool,
    /// Type a line and ENTER; may be repeated. \x03 is BREAK, \b DELETE, \n ENTER, and a final \c
    /// leaves ENTER out
    #[arg(long = "type", value_name = "LINE", allow_hyphen_values = true)]
    lines: Vec<String>,
    /// Stop after this many frames, at 50 to the second
    #[arg(long, value_name = "N")]
    frames: Option<u64>,
    /// Stop when a whole row of the screen says this, and fail if none does
    #[arg(long, value_name = "ROW", allow_hyphen_values = true)]
    until: Option<String>,
    /// At the end, print the screen as text
    #[arg(long)]
    text: bool,
    /// At the end, save the screen as a PNG file
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
    /// At the end, report T-states by routine on standard error
    #[arg(long)]
    profile: bool,
    /// Take the names of routines from this ELF file
    #[arg(long, value_name = "ELF", requires = "profile")]
    symbols: Option<PathBuf>,
}

fn address(text: &str) -> Result<u16, &'static str> {
    let hex = text.strip_prefix("0x").or(text.strip_prefix("0X"));
    hex.map_or(text.parse(), |hex| u16::from_str_radix(hex, 16))
        .map_err(|_| "an address is from 0 to 65535, or from 0x0000 to 0xFFFF")
}

pub fn run(args: Args) -> Outcome {
    let extension = args.screenshot.as_ref().and_then(|path| path.extension());
    if extension.is_some_and(|extension| !extension.eq_ignore_ascii_case("png")) {
        return Err(Failure::usage("a screenshot is a PNG file: end its name with .png"));
    }
    let load::Loaded { name, mut machine, symbols } = load::load(&args)?;
    for line in &args.lines {
        let typed = machine.type_text(&typing::keystrokes(line));
        typed.map_err(|error| Failure::usage(format!("cannot type that line: {error}")))?;
    }
    if args.profile {
        machine.start_profile();
    }
    let ending = if args.headless {
        session::headless(&mut machine, &args)
    } else {
        let scale = args.scale.unwrap_or((1000 / machine.picture().width) as u8);
        let window = Window::open(&format!("zxski: {name}"), &machine, scale).map_err(|error| {
            Failure::fault(error.to_string())
                .with_help("with no display, use --headless, and --text or --screenshot")
        })?;
        session::windowed(&mut machine, &args, window)
    };

    // What the screen shows is wanted most when the run has gone wrong.
    if let Some(path) = &args.screenshot {
        write_file(path, &machine.picture().to_png(args.scale.unwrap_or(1)))?;
    }
    if args.text || (args.headless && args.screenshot.is_none() && !args.profile) {
        writeln!(io::stdout(), "{}", machine.screen_text().join("\n").trim_matches('\n'))?;
    }
    if args.profile {
        write_profile(&mut io::stderr(), &machine.profile(&symbols))?;
    }
    ending.map(|()| ExitCode::SUCCESS)
}
