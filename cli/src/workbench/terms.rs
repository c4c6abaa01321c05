//! The options that the commands on terms share.

use zxski_driver::{Error, FORMATS, Format, Lang, workbench::TermSettings};

use crate::{input::read_arguments, options::choice};

#[derive(clap::Args)]
pub struct TermOptions {
    /// The notation of the terms [default: the file's extension, or ski]
    #[arg(long)]
    lang: Option<Lang>,
    /// Define a name first, as in -d 'M=SII' (may be repeated)
    #[arg(short, long, value_name = "NAME=TERM")]
    define: Vec<String>,
    /// Give up on a term after this many steps
    #[arg(long, value_name = "N")]
    max: Option<u64>,
    /// Give up on a term that would have more symbols than this
    #[arg(long, value_name = "N")]
    max_size: Option<usize>,
    /// How to print terms [default: terse]
    #[arg(long, value_parser = choice(FORMATS))]
    format: Option<Format>,
    /// Print the answer as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl TermOptions {
    pub fn settings(&self) -> Result<TermSettings, Error> {
        if let Some(text) = self.define.iter().find(|definition| !definition.contains('=')) {
            return Err(Error::usage(format!("--define needs NAME=TERM, not `{text}`")));
        }
        let mut settings = TermSettings::default();
        settings.definitions = read_arguments(&self.define)?;
        (settings.lang, settings.format) = (self.lang, self.format);
        (settings.max_steps, settings.max_size) = (self.max, self.max_size);
        Ok(settings)
    }
}
