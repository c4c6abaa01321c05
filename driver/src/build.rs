//! Making a tape, or another image, of a program or of the prompt.

use std::path::Path;

use serde::{Deserialize, Serialize};
use zxski_core::notation::{Lang, stream::Io};
use zxski_emulator::{FONT, Picture};
use zxski_haskell::IntBits;
use zxski_z80_target::{
    Options,
    format::{Format, Screen, Target},
};

use crate::{
    backend::Backend,
    emulator::File,
    error::{Error, ErrorKind, Note, Result},
    image::{self, Assembled},
    source::Source,
    target::{On, TARGETS},
};

/// What [`build`] is to make.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct BuildRequest {
    /// The program. With none, the image is the interactive one.
    pub source: Option<Source>,
    /// The name of the file that is wanted. Its extension gives the format.
    pub output: String,
    /// The machine. The default is the first that the format suits.
    #[serde(with = "crate::target::by_name")]
    pub target: Option<Target>,
    /// The notation of the program or of the prompt.
    pub lang: Option<Lang>,
    /// How the program's input and output are encoded, as for a [run](crate::Settings::io).
    pub io: Option<Io>,
    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
    /// What `fun` or Haskell is compiled to. The default is code, as far as it fits.
    pub backend: Option<Backend>,
    /// What a tape calls the program. The default is the name of the file.
    pub name: Option<String>,
    /// What a tape shows while it loads: a `.scr` file or a PNG.
    pub screen: Option<File>,
    /// Z80 source files that take the place of the built-in ones of the same names.
    pub runtime: Vec<Source>,
}

impl BuildRequest {
    /// Asks for the file called `output`, which runs `source`.
    pub fn new(source: Source, output: impl Into<String>) -> BuildRequest {
        BuildRequest { source: Some(source), output: output.into(), ..BuildRequest::default() }
    }
}

/// A file that is ready to be written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Image {
    /// Its name.
    pub output: String,
    /// Its format, as an extension with no dot.
    pub format: String,
    /// The machine that runs it.
    pub target: On,
    /// Its bytes, which JSON leaves out.
    #[serde(skip)]
    pub contents: Vec<u8>,
    /// How many there are.
    pub bytes: usize,
    /// What the program has been compiled to.
    pub backend: Backend,
    /// How many bytes the program's own instructions take.
    pub code_bytes: usize,
    /// The size of the heap.
    pub heap_cells: usize,
    /// How much of the heap is free at the start.
    pub free_cells: usize,
    /// Remarks on the program.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Compiles a program, and never evaluates it.
///
/// # Errors
/// The format does not suit the target, or the program is faulty or does not fit.
pub fn build(request: BuildRequest) -> Result<Image> {
    let BuildRequest { source, output, target, lang, io, int_bits, backend, name, screen, runtime } =
        request;
    let path = Path::new(&output);
    let implied = TARGETS.iter().copied().find(|&target| Format::of_path(path, target).is_ok());
    let mut options = Options::new(target.or(implied).unwrap_or(TARGETS[0]));
    let format = Format::of_path(path, options.target)
        .map_err(|error| Error { kind: ErrorKind::Usage, ..error.into() })?;
    options.listing = matches!(format, Format::Lst | Format::Asm);
    if screen.is_some() && !matches!(format, Format::Tap | Format::Tzx | Format::Wav) {
        return Err(Error::usage(format!("a loading screen is for a tape, not a {format} file")));
    }
    let screen = screen.as_ref().map(loading_screen).transpose()?;
    let Assembled { built, free_cells, notes, .. } =
        image::of_source(source, lang, io, int_bits, backend, &options, &runtime)?;
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let contents =
        built.save_with(format, name.as_deref().unwrap_or(&stem), &FONT, screen.as_ref())?;
    Ok(Image {
        format: format.to_string().split_off(1),
        target: On::Z80(options.target),
        bytes: contents.len(),
        heap_cells: built.layout().cells(),
        free_cells,
        backend: if built.code_bytes() > 0 { Backend::Code } else { Backend::Combinators },
        code_bytes: built.code_bytes(),
        output,
        contents,
        notes,
    })
}

fn loading_screen(File { name, bytes }: &File) -> Result<Screen> {
    if bytes.starts_with(b"\x89PNG") {
        let picture = Picture::from_png(bytes).map_err(|error| Error::fault(error.to_string()));
        return Ok(picture.map_err(|error| error.about(name))?.to_screen());
    }
    Screen::try_from(&bytes[..]).map_err(|_| {
        let (wanted, size) = (size_of::<Screen>(), bytes.len());
        Error::fault(format!("{name} is neither a PNG nor a .scr file"))
            .with_help(format!("a .scr file has {wanted} bytes, and this has {size}"))
    })
}

/// Every file of the Z80 source, with `edits` in place of those that they name.
///
/// # Errors
/// An edit names no file.
pub fn runtime_sources(edits: &[Source]) -> Result<Vec<Source>> {
    Ok(image::runtime(edits)?.sources().map(|(name, text)| Source::new(name, text)).collect())
}
