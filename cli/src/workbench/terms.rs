//! The options that the commands on terms share, and how their arguments become terms.

use std::path::Path;

use zxski_core::{
    compile::msk_term,
    notation::{
        Lang,
        ski::{Env, Format},
    },
    term::{Limits, Term},
};

use super::{
    rewrite::limits,
    show::{self, Style},
};
use crate::{input::Source, report::Failure};

/// The default limit on the steps spent looking for a normal form.
pub const PROBING_STEPS: u64 = 10_000_000;

#[derive(clap::Args)]
pub struct TermOptions {
    /// The notation of the terms [default: the file's extension, or ski]
    #[arg(long)]
    pub lang: Option<Lang>,
    /// Define a name first, as in -d 'M=SII' (may be repeated)
    #[arg(short, long, value_name = "NAME=TERM")]
    define: Vec<String>,
    /// Give up on a term after this many steps
    #[arg(long, value_name = "N")]
    pub max: Option<u64>,
    /// Give up on a term that would have more symbols than this
    #[arg(long, value_name = "N")]
    pub max_size: Option<usize>,
    /// How to print terms [default: terse]
    #[arg(long, value_parser = show::formats())]
    pub format: Option<Format>,
    /// Print the answer as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl TermOptions {
    pub fn limits(&self, default_steps: u64, start: &Term) -> Limits {
        limits(self.max.unwrap_or(default_steps), self.max_size, start.size())
    }

    /// A reader that holds the definitions of `--define`.
    pub fn reader(&self, file: Option<&Path>) -> Result<Reader, Failure> {
        let lang = self.lang.or(file.and_then(Lang::of_path)).unwrap_or(Lang::Ski);
        let mut reader = Reader { lang, env: Env::default(), format: self.format };
        for definition in &self.define {
            if !definition.contains('=') {
                return Err(Failure::usage(format!(
                    "--define needs NAME=TERM, not `{definition}`"
                )));
            }
            reader.argument(definition)?;
        }
        Ok(reader)
    }
}

/// Reads terms of one notation. Each sees the definitions of those before it.
pub struct Reader {
    pub lang: Lang,
    env: Env,
    format: Option<Format>,
}

/// The text of an argument; `-` is standard input.
pub fn source_of(argument: &str) -> Result<Source, Failure> {
    if argument == "-" { Source::read(Path::new("-")) } else { Source::inline(argument) }
}

impl Reader {
    /// Where source text in any notation becomes a term.
    pub fn term(&mut self, source: &Source) -> Result<Term, Failure> {
        let term = match self.lang {
            Lang::Ski | Lang::Cl => self.env.parse(&source.text, self.lang),
            Lang::Msk => msk_term(&source.text),
            lang => return Err(Failure::usage(format!("this command cannot read `{lang}`"))),
        };
        term.map_err(|error| Failure::in_source(error, source))
    }

    pub fn argument(&mut self, argument: &str) -> Result<Term, Failure> {
        self.term(&source_of(argument)?)
    }

    pub fn arguments(&mut self, arguments: &[String]) -> Result<Vec<Term>, Failure> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    /// How to print terms so that this reader could read them.
    pub fn style(&self) -> Style<'_> {
        Style { format: self.format.unwrap_or_default(), lang: self.lang, env: &self.env }
    }
}
