//! From a request to a machine with something in it.

use std::path::Path;

use zxski_core::{notation::Lang, source::decode};
use zxski_emulator::{Format, Machine, Model, elf_symbols};
use zxski_z80_target::Options;

use super::request::{EmulatorRequest, File};
use crate::{
    error::{Error, ErrorKind, Note, Remedy, Result},
    image,
    source::Source,
    target::{TARGETS, model},
};

pub(super) struct Loaded {
    pub machine: Machine,
    pub symbols: Vec<(String, u16)>,
    pub notes: Vec<Note>,
}

pub(super) fn load(request: &EmulatorRequest) -> Result<Loaded> {
    let EmulatorRequest { file, lang, io, target, runtime, rom, origin, .. } = request;
    let name = file.as_ref().map_or("the prompt", |file| &file.name);
    let format = file.as_ref().map(|file| image_format(file, *lang)).transpose()?.flatten();
    let is_built_here = format.is_none();
    let (format, bytes, mut symbols, notes) = match format.zip(file.as_ref()) {
        Some(_) if !runtime.is_empty() => {
            return Err(Error::usage(format!("{name} is built already, and has its own runtime")));
        }
        Some(_) if io.is_some() => {
            return Err(Error::usage(format!("{name} is built already, and has its own encoding")));
        }
        Some((format, file)) => (format, file.bytes.clone(), Vec::new(), Vec::new()),
        None => {
            let source = file
                .as_ref()
                .map(|file| Source::decode_as(name, &file.bytes, *lang))
                .transpose()?;
            let options = Options::new(target.unwrap_or(TARGETS[0]));
            let assembled = image::of_source(
                source,
                *lang,
                *io,
                request.int_bits,
                request.backend,
                &options,
                runtime,
            )?;
            let (format, bytes) = image::loadable(&assembled.built)?;
            (format, bytes, assembled.labels, assembled.notes)
        }
    };
    if origin.is_some() && format != Format::Bin {
        return Err(Error::usage("an origin is for a .bin; other files say where they load"));
    }
    if rom.is_some() && format == Format::Rom {
        return Err(Error::usage("a .rom takes the place of the ROM, so no other can be used"));
    }

    let is_128k =
        rom.as_ref().is_some_and(|rom| Format::Rom.model(&rom.bytes) == Model::Spectrum128);
    let model = match *target {
        Some(target) => model(target),
        None if is_128k && format != Format::Com => Model::Spectrum128,
        None => format.model(&bytes),
    };
    // Our own images must not rely on what is in memory. Other people's may, as BASIC clears it.
    let has_junk = is_built_here || model == Model::Cpm || format == Format::Rom;
    let mut machine = if has_junk { Machine::with_junk(model, 0) } else { Machine::new(model) };
    if let Some(rom) = rom {
        machine.set_rom(&rom.bytes).map_err(about(&rom.name))?;
    }
    if request.pulses {
        machine.load_by_pulses();
    }
    match *origin {
        Some(origin) => machine.load_code(origin, &bytes),
        None => machine.load(format, &bytes),
    }
    .map_err(about(name))?;

    if let Some(elf) = &request.symbols {
        symbols = elf_symbols(&elf.bytes).map_err(about(&elf.name))?;
    } else if format == Format::Elf {
        symbols = elf_symbols(&bytes).map_err(about(name))?;
    }
    Ok(Loaded { machine, symbols, notes })
}

/// The file's format, if it is an image and not a program. Its extension decides, or else its
/// contents.
fn image_format(file: &File, lang: Option<Lang>) -> Result<Option<Format>> {
    let path = Path::new(&file.name);
    let named = Format::from_extension(&path.extension().unwrap_or_default().to_string_lossy());
    if named.is_some() || lang.or(Lang::of_path(path)).is_some() {
        return Ok(named);
    }
    let format = Format::from_contents(&file.bytes);
    if format.is_some() || file.bytes.is_empty() || decode(&file.bytes).is_ok() {
        return Ok(format);
    }
    let known: Vec<_> = Format::ALL.iter().map(|format| format.extension()).collect();
    Err(Error::fault(format!("{} is neither a program nor an image", file.name))
        .with_help(format!("the emulator loads .{}", known.join(" ."))))
}

fn about(name: &str) -> impl Fn(zxski_emulator::Error) -> Error {
    move |error| explain(&error).about(name)
}

pub(super) fn explain(error: &zxski_emulator::Error) -> Error {
    use zxski_emulator::Error::{BadChecksum, NeedsRom, TooLarge, UnknownByte};
    let fault = Error::fault(error.to_string());
    match error {
        // With a ROM, a checksum is for the tape's own loader to judge.
        NeedsRom(_) | UnknownByte(_) | BadChecksum(_) => {
            Error { remedy: Some(Remedy::Rom), ..fault }
        }
        TooLarge(_) => Error { kind: ErrorKind::Limit, ..fault },
        _ => fault,
    }
}
