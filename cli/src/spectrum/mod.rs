//! `zxski spectrum`: the emulator, in a window or from a script.

mod window;

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use zxski_driver::{
    Error, Lang, Target,
    emulator::{Emulator, EmulatorRequest, File, Recording},
    target_named,
};
use zxski_emulator::Format;

use crate::{
    failure::{Failure, LANG_OPTION, Outcome},
    input::read_file,
    options::{CompilerOptions, RuntimeOption},
    output::write_file,
    report::warn,
    stats::write_profile,
};

const AFTER_HELP: &str = "\
In the window, Escape is BREAK, F1 is EDIT, F2 switches to game keys, F3 to a joystick
and F5 to full speed. F4 saves a snapshot. F6 plays and stops the tape, and F7 to F9 wind it.

Examples:
  zxski spectrum --lang msk
  zxski spectrum --lang msk --headless --type '@@@+I4200 54' --text --screenshot sum.png
  zxski spectrum game.tzx --rom 48.rom --scale 3
  zxski spectrum demo.tap --rom 128-0.rom --rom 128-1.rom --record demo.wav";

/// Run the emulator: the interactive image, a program, or any tape, snapshot or ROM
#[derive(clap::Args)]
#[command(after_help = AFTER_HELP)]
pub struct Args {
    /// A program, or an image: .tap .tzx .wav .sna .z80 .rom .bin .elf .nex .com [default: the
    /// interactive image]
    file: Option<PathBuf>,
    /// The notation of the program or of the prompt, as for `run`
    #[arg(long)]
    lang: Option<Lang>,
    #[command(flatten)]
    compiler: CompilerOptions,
    /// The machine: 48k, 16k, 128k, next or cpm [default: what the image is for, or 48k]
    #[arg(long, alias = "on", value_parser = target_named)]
    target: Option<Target>,
    #[command(flatten)]
    runtime: RuntimeOption,
    /// Boot this 16K ROM, and load a tape with its LOAD "". The two ROMs of a 128K, in one file or
    /// one after the other, make the machine a 128K
    #[arg(long, value_name = "PATH")]
    rom: Vec<PathBuf>,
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
    /// At the end, and when F4 is pressed, save the machine as a .z80 or .sna file
    #[arg(long, value_name = "FILE")]
    snapshot: Option<PathBuf>,
    /// Record the sound as a .wav file, or the picture as an animated .gif
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Play no sound in the window
    #[arg(long)]
    mute: bool,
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
    if args.screenshot.as_deref().and_then(extension).is_some_and(|extension| extension != "png") {
        return Err(Error::usage("a screenshot is a PNG file: end its name with .png").into());
    }
    args.snapshot.as_deref().map(snapshot_format).transpose()?;
    let mut emulator = Emulator::new(&request(&args)?)?;
    if args.snapshot.is_some() {
        // It is better to learn before the run that this machine cannot be saved.
        emulator.machine().save(Format::Z80).map_err(|error| Error::usage(error.to_string()))?;
    }
    warn(emulator.notes(), LANG_OPTION);
    let ending = if args.headless {
        emulator.advance(u64::MAX).map(drop)
    } else {
        let opened = window::open(&emulator, &args)?;
        window::show(&mut emulator, opened, &args)
    };

    // What the screen shows is wanted most when the run has gone wrong.
    if let Some((path, bytes)) = args.record.as_ref().zip(emulator.finish_recording()) {
        write_file(path, &bytes)?;
    }
    if let Some(path) = &args.snapshot {
        save_snapshot(&emulator, path)?;
    }
    let machine = emulator.machine();
    if let Some(path) = &args.screenshot {
        write_file(path, &machine.picture().to_png(args.scale.unwrap_or(1)))?;
    }
    let writes_a_file =
        [&args.screenshot, &args.snapshot, &args.record].iter().any(|path| path.is_some());
    if args.text || (args.headless && !writes_a_file && !args.profile) {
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
    (request.file, request.rom) = (read(&args.file)?, read_roms(&args.rom)?);
    (request.symbols, request.runtime) = (read(&args.symbols)?, args.runtime.read()?);
    (request.io, request.int_bits) = (args.compiler.io, args.compiler.width.int_bits);
    request.backend = args.compiler.backend;
    (request.lang, request.target, request.origin) = (args.lang, args.target, args.origin);
    (request.pulses, request.headless, request.profile) =
        (args.pulses, args.headless, args.profile);
    (request.lines, request.until) = (args.lines.clone(), args.until.clone());
    request.frames = args.frames;
    request.record = match args.record.as_deref().map(extension).as_ref().map(Option::as_deref) {
        None => None,
        Some(Some("wav")) => Some(Recording::Sound),
        Some(Some("gif")) => Some(Recording::Picture { scale: args.scale.unwrap_or(1) }),
        Some(_) => return Err(Error::usage("end a recording's name with .wav or .gif")),
    };
    Ok(request)
}

fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_lowercase())
}

/// The ROMs, as one file.
fn read_roms(paths: &[PathBuf]) -> Result<Option<File>, Error> {
    let files = paths.iter().map(|path| read_file(path)).collect::<Result<Vec<_>, _>>()?;
    Ok(files.into_iter().reduce(|first, next| File {
        name: format!("{} and {}", first.name, next.name),
        bytes: [first.bytes, next.bytes].concat(),
    }))
}

fn snapshot_format(path: &Path) -> Result<Format, Error> {
    let format = extension(path).as_deref().and_then(Format::from_extension);
    let format = format.filter(|format| matches!(format, Format::Z80 | Format::Sna));
    format.ok_or_else(|| Error::usage("end a snapshot's name with .z80 or .sna"))
}

fn save_snapshot(emulator: &Emulator, path: &Path) -> Result<(), Failure> {
    let bytes = emulator.machine().save(snapshot_format(path)?);
    write_file(path, &bytes.map_err(|error| Error::fault(error.to_string()))?)
}
