//! The options that several commands share.

use std::{ffi::OsStr, path::PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use zxski_driver::{
    BACKENDS, Backend, Choice, Decoration, ENCODINGS, Error, FORMATS, Format, Goal, IntBits, Io,
    Lang, ORDERS, On, Order, Result, Settings, Source,
};

use crate::{
    input::{read_arguments, read_runtime},
    report::be_quiet,
    text::has_colour,
};

/// The options of `eval`, `run` and `repl`.
#[derive(clap::Args)]
pub struct RunOptions {
    /// The notation: ski, cl, lc, msk, lam, fun, hs, blc, blc8, lazy or graph [default: the file's extension, or ski or lc]
    #[arg(long)]
    pub lang: Option<Lang>,
    #[command(flatten)]
    pub compiler: CompilerOptions,
    /// Stop after this many steps
    #[arg(long, value_name = "N")]
    pub max: Option<u64>,
    /// Show each step
    #[arg(short, long)]
    pub verbose: bool,
    /// Report counts on standard error
    #[arg(long)]
    pub stats: bool,
    /// Print everything as one JSON object
    #[arg(long)]
    pub json: bool,

    #[command(flatten)]
    pub machine: MachineOptions,
    #[command(flatten)]
    pub rewrite: RewriteOptions,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Machines")]
pub struct MachineOptions {
    /// The machine: native, native16, 48k, 16k, 128k, next or cpm [default: native for a program]
    #[arg(long, value_name = "MACHINE")]
    pub on: Option<On>,
    /// Give the machine at most this many cells [default: all that it has; 67108864 on native]
    #[arg(long, value_name = "N")]
    pub cells: Option<usize>,
    /// Show each step with a picture of the machine's cells
    #[arg(long)]
    pub draw: bool,
    /// Report a Z80's T-states by routine
    #[arg(long)]
    pub profile: bool,
    /// At the end, save the machine's screen as a PNG file
    #[arg(long, value_name = "FILE", value_parser = png_name)]
    pub screenshot: Option<PathBuf>,
    #[command(flatten)]
    pub runtime: RuntimeOption,
}

fn png_name(name: &str) -> std::result::Result<PathBuf, &'static str> {
    let path = PathBuf::from(name);
    let is_png = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("png"));
    is_png.then_some(path).ok_or("a screenshot is a PNG file: end its name with .png")
}

#[derive(clap::Args)]
#[command(next_help_heading = "Rewriting (ski, cl and lc, without --on)")]
pub struct RewriteOptions {
    /// Stop at weak head normal form
    #[arg(long, conflicts_with = "under_lambdas")]
    pub whnf: bool,
    /// Rewrite the bodies of lambdas too
    #[arg(long)]
    pub under_lambdas: bool,
    /// Which redex to contract next [default: normal]
    #[arg(long, value_parser = choice(ORDERS), conflicts_with = "whnf")]
    pub order: Option<Order>,
    /// Stop when the term would have more symbols than this [default: 5000000]
    #[arg(long, value_name = "N")]
    pub max_size: Option<usize>,
    #[command(flatten)]
    pub terms: SharedTermOptions,
}

/// The options of every command that reads and prints terms.
#[derive(clap::Args)]
pub struct SharedTermOptions {
    /// Define a name first, as in -d 'M=SII' (may be repeated)
    #[arg(short, long, value_name = "NAME=TERM")]
    pub define: Vec<String>,
    /// How to print terms: by name, or as JSON (see `help format`) [default: terse; lambda for lc]
    #[arg(long, value_parser = FormatParser)]
    pub format: Option<ChosenFormat>,
    /// Print the definitions that the result uses in front of it
    #[arg(long)]
    pub declare: bool,
    /// Give up on a term that needs more arguments than this to show what it does (infer, compare,
    /// extract and search)
    #[arg(long, value_name = "N")]
    pub max_args: Option<u32>,
    /// Print no remarks on the result; warnings are still printed
    #[arg(short, long)]
    quiet: bool,
}

impl SharedTermOptions {
    pub fn is_styled(&self) -> bool {
        self.format.is_some() || self.declare
    }

    pub fn has_definitions(&self) -> bool {
        !self.define.is_empty()
    }

    /// Puts `--quiet` into effect, and gives the texts of `--define`.
    pub fn apply(&self) -> Result<Vec<Source>> {
        if self.quiet {
            be_quiet();
        }
        match self.define.iter().find(|definition| !definition.contains(['=', '≡'])) {
            Some(text) => Err(Error::usage(format!("--define needs NAME=TERM, not `{text}`"))),
            None => read_arguments(&self.define),
        }
    }

    pub fn format(&self) -> (Option<Format>, Option<Decoration>) {
        match &self.format {
            Some(ChosenFormat::Named(format)) => (Some(*format), None),
            Some(ChosenFormat::Marks(marks)) => (None, Some((**marks).clone())),
            None => (None, None),
        }
    }
}

#[derive(Clone)]
pub enum ChosenFormat {
    Named(Format),
    Marks(Box<Decoration>),
}

impl ChosenFormat {
    /// The marks of a JSON object, if `text` starts as one.
    pub fn of_json(text: &str) -> Option<Result<ChosenFormat>> {
        let marks = text.trim_start().starts_with('{').then(|| text.parse::<Decoration>())?;
        Some(marks.map(|marks| ChosenFormat::Marks(Box::new(marks))).map_err(Error::from))
    }
}

/// Parses `--format`, and offers its names to `--help` and to the shell.
#[derive(Clone)]
struct FormatParser;

impl TypedValueParser for FormatParser {
    type Value = ChosenFormat;

    fn parse_ref(
        &self,
        command: &clap::Command,
        option: Option<&clap::Arg>,
        value: &OsStr,
    ) -> std::result::Result<ChosenFormat, clap::Error> {
        let wrong = |error| command.clone().error(clap::error::ErrorKind::InvalidValue, error);
        match value.to_str().and_then(ChosenFormat::of_json) {
            Some(marks) => marks.map_err(wrong),
            None => choice(FORMATS).parse_ref(command, option, value).map(ChosenFormat::Named),
        }
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(FORMATS.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help))))
    }
}

impl RunOptions {
    pub fn shows_steps(&self) -> bool {
        self.verbose || self.machine.draw
    }

    pub fn settings(&self) -> Result<Settings> {
        let RunOptions { machine, rewrite, .. } = self;
        let mut settings = Settings::default();
        (settings.lang, settings.max_steps, settings.trace) =
            (self.lang, self.max, self.shows_steps());
        settings.draw = machine.draw;
        (settings.io, settings.int_bits) = (self.compiler.io, self.compiler.width.int_bits);

        settings.backend = self.compiler.backend;
        (settings.on, settings.max_cells) = (machine.on, machine.cells);
        (settings.profile, settings.skip_peak) = (machine.profile, !self.stats && !self.json);
        settings.screenshot = machine.screenshot.as_ref().map(|_| 1);
        settings.runtime = machine.runtime.read()?;
        (settings.max_size, settings.order) = (rewrite.max_size, rewrite.order.unwrap_or_default());
        (settings.format, settings.decoration) = rewrite.terms.format();
        (settings.definitions, settings.declare) = (rewrite.terms.apply()?, rewrite.terms.declare);
        settings.goal = match rewrite {
            RewriteOptions { whnf: true, .. } => Goal::WeakHead,
            RewriteOptions { under_lambdas: true, .. } => Goal::UnderLambdas,
            _ => Goal::Normal,
        };
        let green = || ["\x1b[1;4;32m".into(), "\x1b[0m".into()];
        settings.marks = (has_colour() && !self.json).then(green);
        Ok(settings)
    }
}

// How a program is compiled, for every command that runs or builds one.
#[derive(clap::Args)]
pub struct CompilerOptions {
    /// Run the term as a function from its input to its output, which are lists in this encoding
    /// [default: bits for blc, bytes for blc8, church for lazy]
    #[arg(long, value_name = "ENCODING", value_parser = choice(ENCODINGS))]
    pub io: Option<Io>,
    #[command(flatten)]
    pub width: IntBitsOption,
    /// What fun and Haskell are compiled to [default: code on 16 bits, as far as it fits]
    #[arg(long, value_parser = choice(BACKENDS))]
    pub backend: Option<Backend>,
}

#[derive(clap::Args)]
pub struct IntBitsOption {
    /// The width of Haskell's Int
    #[arg(long, value_name = "BITS", default_value = "16", value_parser = choice(WIDTHS))]
    pub int_bits: IntBits,
}

const WIDTHS: &[Choice<IntBits>] = &[
    ("16", IntBits::Sixteen, "a machine number; a result that does not fit stops the run"),
    ("64", IntBits::SixtyFour, "GHC's Int, at the cost of an Integer"),
];

#[derive(clap::Args)]
pub struct RuntimeOption {
    /// Let each Z80 source file in this folder, such as machine/rules.asm, take the place of the
    /// built-in one
    #[arg(long, value_name = "DIR")]
    runtime: Option<PathBuf>,
}

impl RuntimeOption {
    pub fn is_given(&self) -> bool {
        self.runtime.is_some()
    }

    pub fn read(&self) -> Result<Vec<Source>> {
        self.runtime.as_deref().map_or(Ok(Vec::new()), read_runtime)
    }
}

/// Parses an option whose values are the rows of `table`.
pub fn choice<T: Copy + Send + Sync>(
    table: &'static [Choice<T>],
) -> impl TypedValueParser<Value = T> {
    let names = table.iter().map(|&(name, _, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(names).try_map(|name| {
        table.iter().find(|row| row.0 == name).map(|row| row.1).ok_or("unknown value")
    })
}
