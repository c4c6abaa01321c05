//! `build`.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use serde::Serialize;
use zxski_driver::{
    BuildRequest, Error, Image, Lang, Note, Source, Target, build, runtime_sources, target_named,
};

use crate::{
    answer::{Render, answer},
    failure::{Failure, Outcome},
    input::{read_file, read_program},
    options::{CompilerOptions, RuntimeOption},
    output::{write_file, write_file_and_folder},
};

/// Make a tape or another image: of a program, or with no FILE, of the prompt
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zxski build examples/queens.fun -o queens.tap
  zxski build --lang msk --target 16k -o prompt.wav
  zxski build --sources z80")]
pub struct Args {
    /// The program; `-` is standard input
    #[arg(requires = "output")]
    file: Option<PathBuf>,
    /// The file to write: .tap .tzx .wav .sna .z80 .rom .nex .com .bin .lst .asm or .elf
    #[arg(short, long, value_name = "OUT", required_unless_present = "sources")]
    output: Option<PathBuf>,
    /// The machine: 48k, 16k, 128k, next or cpm [default: 48k; next for a .nex, cpm for a .com]
    #[arg(long, alias = "on", value_parser = target_named)]
    target: Option<Target>,
    /// The notation [default: the file's extension, or ski; msk for the 16k's prompt]
    #[arg(long)]
    lang: Option<Lang>,
    #[command(flatten)]
    compiler: CompilerOptions,
    /// What a tape calls the program [default: OUT's name]
    #[arg(long)]
    name: Option<String>,
    /// What a tape shows while it loads: a .scr file, or a PNG
    #[arg(long, value_name = "PICTURE", requires = "output")]
    screen: Option<PathBuf>,
    #[command(flatten)]
    runtime: RuntimeOption,
    /// Write every file of the Z80 source into this folder, to be edited for --runtime
    #[arg(long, value_name = "DIR")]
    sources: Option<PathBuf>,
    /// Print what was made as one JSON object
    #[arg(long)]
    json: bool,
}

/// The files that have been written.
#[derive(Serialize)]
struct Written {
    #[serde(flatten)]
    image: Option<Image>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sources: Vec<String>,
}

pub fn run(args: Args) -> Outcome {
    answer(args.json, write(args))
}

fn write(args: Args) -> Result<Written, Failure> {
    let runtime = args.runtime.read()?;
    let sources = args.sources.map(|folder| write_sources(&folder, &runtime)).transpose()?;
    let mut written = Written { image: None, sources: sources.unwrap_or_default() };
    if let Some(path) = &args.output {
        let mut request = BuildRequest::default();
        request.source =
            args.file.as_deref().map(|file| read_program(file, args.lang)).transpose()?;
        (request.output, request.runtime) = (path.display().to_string(), runtime);
        (request.io, request.int_bits) = (args.compiler.io, args.compiler.width.int_bits);
        request.backend = args.compiler.backend;
        (request.target, request.lang, request.name) = (args.target, args.lang, args.name);
        request.screen = args.screen.as_deref().map(read_file).transpose()?;
        write_file(path, &written.image.insert(build(request)?).contents)?;
    }
    Ok(written)
}

/// Writes nothing if that would undo an edit.
fn write_sources(folder: &Path, runtime: &[Source]) -> Result<Vec<String>, Failure> {
    let sources = runtime_sources(runtime)?;
    let files = || sources.iter().map(|source| (folder.join(&source.name), source.text.as_bytes()));
    if let Some((path, _)) = files().find(|(path, new)| fs::read(path).is_ok_and(|old| old != *new))
    {
        let error = Error::fault(format!("{} is there already, and differs", path.display()));
        return Err(error.with_help("delete it, or choose another folder").into());
    }
    let write = |(path, text): (PathBuf, _)| {
        write_file_and_folder(&path, text).map(|()| path.display().to_string())
    };
    files().map(write).collect()
}

/// The files are the output, so this goes to standard error.
impl Render for Written {
    fn render(&self, _: &mut dyn Write) -> io::Result<()> {
        let mut out = io::stderr();
        if !self.sources.is_empty() {
            writeln!(out, "wrote the {} files of the Z80 source", self.sources.len())?;
        }
        self.image.iter().try_for_each(
            |Image { output, bytes, target, code_bytes, free_cells, .. }| {
                let code = if *code_bytes > 0 {
                    format!("{code_bytes} bytes of code, ")
                } else {
                    String::new()
                };
                writeln!(
                    out,
                    "{output}: {bytes} bytes for target {target}, {code}{free_cells} cells free"
                )
            },
        )
    }

    fn notes(&self) -> &[Note] {
        self.image.as_ref().map_or(&[], |image| &image.notes)
    }
}
