//! From the command line to a machine with something in it.

use std::path::Path;

use zxski_core::notation::Lang;
use zxski_emulator::{Error, Format, Machine, Model, elf_symbols};

use super::Args;
use crate::{
    image,
    input::{is_standard_stream, read_bytes},
    report::Failure,
};

pub const TARGETS: [(&str, Model); 4] = [
    ("16k", Model::Spectrum16),
    ("48k", Model::Spectrum48),
    ("next", Model::Next),
    ("cpm", Model::Cpm),
];

pub const ROM_HELP: &str = "give it a 48K ROM, Sinclair's or OpenSE, with --rom PATH";

pub struct Loaded {
    /// What the window calls it.
    pub name: String,
    pub machine: Machine,
    pub symbols: Vec<(String, u16)>,
}

pub fn load(args: &Args) -> Result<Loaded, Failure> {
    let path = args.file.as_deref().unwrap_or(Path::new("the prompt"));
    let (format, bytes, mut symbols) = match read_image(args)? {
        Some((format, bytes)) => (format, bytes, Vec::new()),
        None => {
            let target = args.target.as_deref().unwrap_or("48k");
            let (bytes, extension, symbols) =
                image::for_emulator(args.file.as_deref(), args.lang, target)?;
            (Format::from_extension(extension).expect("a loadable format"), bytes, symbols)
        }
    };
    if args.origin.is_some() && format != Format::Bin {
        return Err(Failure::usage("--origin is for a .bin; other files say where they load"));
    }
    if args.rom.is_some() && format == Format::Rom {
        return Err(Failure::usage("a .rom takes the place of the ROM, so --rom cannot be used"));
    }

    let chosen = TARGETS.iter().find(|target| Some(target.0) == args.target.as_deref());
    let mut machine = Machine::with_junk(chosen.map_or_else(|| format.model(&bytes), |t| t.1), 0);
    if let Some(rom) = &args.rom {
        machine.set_rom(&read_bytes(rom)?).map_err(about(rom))?;
    }
    if args.pulses {
        machine.load_by_pulses();
    }
    match args.origin {
        Some(origin) => machine.load_code(origin, &bytes),
        None => machine.load(format, &bytes),
    }
    .map_err(about(path))?;

    if let Some(elf) = &args.symbols {
        symbols = elf_symbols(&read_bytes(elf)?).map_err(about(elf))?;
    } else if format == Format::Elf {
        symbols = elf_symbols(&bytes).map_err(about(path))?;
    }
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    Ok(Loaded { name, machine, symbols })
}

/// The file, if it is an image and not a program. Its extension decides, or else its contents.
fn read_image(args: &Args) -> Result<Option<(Format, Vec<u8>)>, Failure> {
    let Some(path) = &args.file else { return Ok(None) };
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if let Some(format) = Format::from_extension(&extension) {
        return Ok(Some((format, read_bytes(path)?)));
    }
    // A pipe can be read only once, and the compiler will want it.
    let is_program = args.lang.or(Lang::of_path(path)).is_some();
    if is_program || is_standard_stream(path) || !path.is_file() {
        return Ok(None);
    }
    let bytes = read_bytes(path)?;
    match Format::from_contents(&bytes) {
        Some(format) => Ok(Some((format, bytes))),
        None if zxski_core::source::decode(&bytes).is_ok() || bytes.is_empty() => Ok(None),
        None => {
            let known: Vec<_> = Format::ALL.iter().map(|format| format.extension()).collect();
            Err(Failure::fault(format!("{} is neither a program nor an image", path.display()))
                .with_help(format!("the emulator loads .{}", known.join(" ."))))
        }
    }
}

fn about(path: &Path) -> impl Fn(Error) -> Failure {
    move |error| {
        let message = format!("{}: {error}", path.display());
        match error {
            Error::NeedsRom(_) => Failure::fault(message).with_help(ROM_HELP),
            Error::TooLarge(_) => Failure::limit(message),
            _ => Failure::fault(message),
        }
    }
}
