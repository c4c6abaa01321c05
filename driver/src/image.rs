//! Assembling the Z80 images that the jobs need.

use zxski_core::{
    compile::{Program, Style},
    notation::{Lang, stream::Io},
    spec::{OWN_CELLS, steps::Code},
};
use zxski_emulator::FONT;
use zxski_haskell::IntBits;
use zxski_z80_target::{
    Built, Options, Runtime,
    format::{Format, Target},
};

use crate::{
    backend::{self, Backend},
    error::{Error, Note, Result},
    reading::Reading,
    source::Source,
};

/// The built-in Z80 source, with `edits` in place of the files that they name.
pub(crate) fn runtime(edits: &[Source]) -> Result<Runtime> {
    Ok(Runtime::new(edits.iter().map(|edit| (edit.name.clone(), edit.text.clone())))?)
}

/// The image that runs `program`.
pub(crate) fn of_program(
    program: &Program,
    target: Target,
    max_cells: Option<usize>,
    runtime: &Runtime,
) -> zxski_core::Result<Built> {
    let mut options = Options::new(target);
    options.max_cells = max_cells;
    Built::program_with(program, &options, runtime)
}

/// An image of a program's text, or of the prompt.
pub(crate) struct Assembled {
    pub built: Built,
    /// The cells that are free when it starts.
    pub free_cells: usize,
    pub labels: Vec<(String, u16)>,
    pub notes: Vec<Note>,
}

/// The image that runs `source`, or with no source the interactive one.
pub(crate) fn of_source(
    source: Option<Source>,
    lang: Option<Lang>,
    io: Option<Io>,
    int_bits: IntBits,
    backend: Option<Backend>,
    options: &Options,
    edits: &[Source],
) -> Result<Assembled> {
    let runtime = runtime(edits)?;
    if let Some(source) = source {
        let mut reading = Reading::new(source, lang).with_io(io).with_int_bits(int_bits);
        let fitted = backend::for_image(reading.compile()?, backend, options, &runtime)?;
        let (free_cells, notes) =
            (fitted.free_cells(), [reading.notes, Vec::from_iter(fitted.note)]);
        let labels = labels(&fitted.built, fitted.program.code());
        return Ok(Assembled { built: fitted.built, free_cells, labels, notes: notes.concat() });
    }
    if io.is_some() {
        return Err(Error::usage("an encoding of input and output needs a file to compile"));
    }
    let style = match (lang, options.target) {
        (Some(Lang::Msk), _) | (None, Target::Spectrum16) => Style::Msk,
        (Some(Lang::Ski) | None, _) => Style::Ski,
        (Some(lang), _) => {
            let message = format!("a prompt reads ski or msk; `{lang}` needs a file to compile");
            return Err(Error::usage(message));
        }
    };
    let built = Built::prompt_with(style, options, &runtime)?;
    let (free_cells, labels) =
        (built.layout().cells() - usize::from(OWN_CELLS), labels(&built, None));
    Ok(Assembled { built, free_cells, labels, notes: Vec::new() })
}

/// The file that the target's owner would load, and its format.
pub(crate) fn loadable(built: &Built) -> zxski_core::Result<(zxski_emulator::Format, Vec<u8>)> {
    let (written, read) = match built.target() {
        Target::Next => (Format::Nex, zxski_emulator::Format::Nex),
        Target::Cpm => (Format::Com, zxski_emulator::Format::Com),
        _ => (Format::Tap, zxski_emulator::Format::Tap),
    };
    Ok((read, built.save(written, "zxski", &FONT)?))
}

/// The image's routines, by name. A rule that starts where another label stands keeps its own, and
/// each routine of `code` has the name of the definition that it is part of.
pub(crate) fn labels(built: &Built, code: Option<&Code>) -> Vec<(String, u16)> {
    let (labels, is_rule) = (&built.assembly().labels, |name: &str| name.starts_with("rule_"));
    let rules: Vec<_> = labels.iter().filter(|it| is_rule(&it.name)).map(|it| it.value).collect();
    let kept = labels.iter().filter(|label| is_rule(&label.name) || !rules.contains(&label.value));
    let definition = |label: &str| {
        let index: usize = label.rsplit_once("__")?.1.parse().ok()?;
        Some(code?.routines.get(index)?.name.clone())
    };
    kept.map(|label| (definition(&label.name).unwrap_or(label.name.clone()), label.value)).collect()
}
