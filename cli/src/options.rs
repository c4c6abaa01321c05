//! The options that several commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use zxski_driver::{Choice, FORMATS, Format, Goal, Lang, On, Result, Settings, Source};

use crate::{input::read_runtime, text::has_colour};

/// The options of `eval`, `run` and `repl`.
#[derive(clap::Args)]
pub struct RunOptions {
    /// The notation: ski, cl, msk, lam or fun [default: the file's extension, or ski]
    #[arg(long)]
    pub lang: Option<Lang>,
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
    /// The machine: native, native16, 48k, 16k, next or cpm [default: native for msk and fun]
    #[arg(long, value_name = "MACHINE")]
    pub on: Option<On>,
    /// Give the machine at most this many cells [default: all that it has; 67108864 on native]
    #[arg(long, value_name = "N")]
    pub cells: Option<usize>,
    /// Report a Z80's T-states by routine
    #[arg(long)]
    pub profile: bool,
    #[command(flatten)]
    pub runtime: RuntimeOption,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Rewriting (ski and cl, without --on)")]
pub struct RewriteOptions {
    /// Stop at weak head normal form
    #[arg(long, conflicts_with = "under_lambdas")]
    pub whnf: bool,
    /// Rewrite the bodies of lambdas too
    #[arg(long)]
    pub under_lambdas: bool,
    /// Stop when the term would have more symbols than this [default: 5000000]
    #[arg(long, value_name = "N")]
    pub max_size: Option<usize>,
    /// How to print terms [default: terse]
    #[arg(long, value_parser = choice(FORMATS))]
    pub format: Option<Format>,
}

impl RunOptions {
    pub fn settings(&self) -> Result<Settings> {
        let RunOptions { machine, rewrite, .. } = self;
        let mut settings = Settings::default();
        (settings.lang, settings.max_steps, settings.trace) = (self.lang, self.max, self.verbose);
        (settings.on, settings.max_cells) = (machine.on, machine.cells);
        (settings.profile, settings.skip_peak) = (machine.profile, !self.stats && !self.json);
        settings.runtime = machine.runtime.read()?;
        (settings.max_size, settings.format) = (rewrite.max_size, rewrite.format);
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
