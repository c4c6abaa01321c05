//! `zxski spectrum`: the emulator, in a window or from a script.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use zxski_driver::{
    Error, Lang, Status, Target,
    emulator::{Emulator, EmulatorRequest},
    target_named,
};
use zxski_emulator::Window;

use crate::{
    failure::{LANG_OPTION, Outcome},
    input::read_file,
    options::RuntimeOption,
    output::write_file,
    report::warn,
    stats::write_profile,
};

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
    /// The machine: 48k, 16k, next or cpm [default: what the image is for, or 48k]
    #[arg(long, alias = "on", value_parser = target_named)]
    target: Option<Target>,
    #[command(flatten)]
    runtime: RuntimeOption,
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
        return Err(Error::usage("a screenshot is a PNG file: end its name with .png").into());
    }
    let mut emulator = Emulator::new(&request(&args)?)?;
    warn(emulator.notes(), LANG_OPTION);
    let ending = if args.headless {
        emulator.advance(u64::MAX).map(drop)
    } else {
        let window = open_window(&emulator, &args)?;
        show(&mut emulator, window)
    };

    // What the screen shows is wanted most when the run has gone wrong.
    let machine = emulator.machine();
    if let Some(path) = &args.screenshot {
        write_file(path, &machine.picture().to_png(args.scale.unwrap_or(1)))?;
    }
    if args.text || (args.headless && args.screenshot.is_none() && !args.profile) {
        writeln!(io::stdout(), "{}", machine.screen_text().join("\n").trim_matches('\n'))?;
    }
    if args.profile {
        write_profile(&mut io::stderr(), &emulator.profile())?;
    }
    ending?;
    Ok(ExitCode::SUCCESS)
}

fn request(args: &Args) -> Result<EmulatorRequest, Error> {
    let read = |path: &Option<PathBuf>| path.as_deref().map(read_file).transpose();
    let mut request = EmulatorRequest::default();
    (request.file, request.rom) = (read(&args.file)?, read(&args.rom)?);
    (request.symbols, request.runtime) = (read(&args.symbols)?, args.runtime.read()?);
    (request.lang, request.target, request.origin) = (args.lang, args.target, args.origin);
    (request.pulses, request.headless, request.profile) =
        (args.pulses, args.headless, args.profile);
    (request.lines, request.until) = (args.lines.clone(), args.until.clone());
    request.frames = args.frames;
    Ok(request)
}

fn open_window(emulator: &Emulator, args: &Args) -> Result<Window, Error> {
    let path = args.file.as_deref().unwrap_or(Path::new("the prompt"));
    let title = format!("zxski: {}", path.file_name().unwrap_or_default().display());
    let scale = args.scale.unwrap_or((1000 / emulator.machine().picture().width) as u8);
    Window::open(&title, emulator.machine(), scale).map_err(|error| {
        Error::fault(error.to_string())
            .with_help("with no display, use --headless, and --text or --screenshot")
    })
}

/// Runs a frame at a time, until the script is over or the window is closed.
fn show(emulator: &mut Emulator, mut window: Window) -> Result<(), Error> {
    while emulator.advance(1)? == Status::Running {
        let shown = window.show(emulator.machine_mut());
        if !shown.map_err(|error| Error::fault(error.to_string()))? {
            break;
        }
    }
    emulator.close()
}
