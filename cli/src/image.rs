//! `build`, and the images that the other commands make on the way.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};

use zxski_core::{
    Result,
    compile::{Program, Style, compile},
    notation::Lang,
};
use zxski_emulator::{FONT, Model};
use zxski_z80_target::{
    Built, Options,
    format::{Format, Target},
};

use crate::{
    input::Source,
    output::write_file,
    report::{Failure, Outcome},
};

pub const TARGETS: [Target; 4] =
    [Target::Spectrum48, Target::Spectrum16, Target::Next, Target::Cpm];

/// Make a tape or another image: of a program, or with no FILE, of the prompt
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zxski build examples/queens.fun -o queens.tap
  zxski build --lang msk --target 16k -o prompt.wav")]
pub struct Args {
    /// The program; `-` is standard input
    file: Option<PathBuf>,
    /// The file to write: .tap .tzx .wav .sna .z80 .rom .nex .com .bin .lst .asm or .elf
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The machine: 48k, 16k, next or cpm [default: 48k; next for a .nex, cpm for a .com]
    #[arg(long, value_parser = target)]
    target: Option<Target>,
    /// The notation [default: the file's extension, or ski; msk for the 16k's prompt]
    #[arg(long)]
    lang: Option<Lang>,
    /// What a tape calls the program [default: OUT's name]
    #[arg(long)]
    name: Option<String>,
}

pub fn run(args: Args) -> Outcome {
    let implied = TARGETS.into_iter().find(|&target| Format::of_path(&args.output, target).is_ok());
    let mut options = Options::new(args.target.or(implied).unwrap_or(Target::Spectrum48));
    let format = Format::of_path(&args.output, options.target)
        .map_err(|error| Failure::usage(error.to_string()).with_help(error.help().unwrap_or("")))?;
    options.listing = matches!(format, Format::Lst | Format::Asm);
    let (built, used) = build(args.file.as_deref(), args.lang, &options)?;
    let stem = args.output.file_stem().unwrap_or_default().to_string_lossy();
    let bytes = built.save(format, args.name.as_deref().unwrap_or(&stem), &FONT)?;
    write_file(&args.output, &bytes)?;
    let (path, free) = (args.output.display(), built.layout().cells() - used);
    let target = options.target.name();
    writeln!(io::stderr(), "{path}: {} bytes for target {target}, {free} cells free", bytes.len())?;
    Ok(ExitCode::SUCCESS)
}

/// The target that `name` names.
pub fn target(name: &str) -> std::result::Result<Target, &'static str> {
    let known = TARGETS.into_iter().find(|target| target.name().eq_ignore_ascii_case(name));
    known.ok_or("choose 48k, 16k, next or cpm")
}

/// The computer that runs an image for `target`.
pub fn model(target: Target) -> Model {
    match target {
        Target::Spectrum16 => Model::Spectrum16,
        Target::Next => Model::Next,
        Target::Cpm => Model::Cpm,
        _ => Model::Spectrum48,
    }
}

/// Reads and compiles a file.
pub fn read_program(file: &Path, lang: Option<Lang>) -> std::result::Result<Program, Failure> {
    let (source, lang) = Source::program(file, lang);
    let source = source?;
    compile(&source.text, lang).map_err(|error| Failure::in_source(error, &source))
}

/// The image that runs `file`, or with no file the interactive one, and the cells that it fills.
fn build(
    file: Option<&Path>,
    lang: Option<Lang>,
    options: &Options,
) -> std::result::Result<(Built, usize), Failure> {
    if let Some(file) = file {
        let program = read_program(file, lang)?;
        return Ok((Built::program(&program, options)?, program.cells()));
    }
    let style = match (lang, options.target) {
        (Some(Lang::Msk), _) | (None, Target::Spectrum16) => Style::Msk,
        (Some(Lang::Ski) | None, _) => Style::Ski,
        (Some(lang), _) => {
            let message = format!("a prompt reads ski or msk; `{lang}` needs a FILE to compile");
            return Err(Failure::usage(message));
        }
    };
    Ok((Built::prompt(style, options)?, zxski_core::spec::OWN_CELLS.into()))
}

/// The image that runs `program`.
pub fn of_program(program: &Program, target: Target, max_cells: Option<usize>) -> Result<Built> {
    let mut options = Options::new(target);
    options.max_cells = max_cells;
    Built::program(program, &options)
}

/// The file that the target's owner would load, and its extension.
pub fn loadable(built: &Built) -> Result<(Vec<u8>, &'static str)> {
    let (format, extension) = match built.target() {
        Target::Next => (Format::Nex, "nex"),
        Target::Cpm => (Format::Com, "com"),
        _ => (Format::Tap, "tap"),
    };
    Ok((built.save(format, "zxski", &FONT)?, extension))
}

/// The image's routines, by name.
pub fn labels(built: &Built) -> Vec<(String, u16)> {
    built.assembly().labels.iter().map(|label| (label.name.clone(), label.value)).collect()
}

/// A file's bytes, its extension, and the names of its routines.
pub type Loadable = (Vec<u8>, &'static str, Vec<(String, u16)>);

/// The image that runs `file`, or with no file the interactive one.
pub fn for_emulator(
    file: Option<&Path>,
    lang: Option<Lang>,
    name: &str,
) -> std::result::Result<Loadable, Failure> {
    let (built, _) = build(file, lang, &Options::new(target(name).map_err(Failure::usage)?))?;
    let (bytes, extension) = loadable(&built)?;
    Ok((bytes, extension, labels(&built)))
}
