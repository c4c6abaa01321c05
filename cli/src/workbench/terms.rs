//! The options that the commands on terms share.

use zxski_driver::{Error, Lang, workbench::TermSettings};

use crate::options::SharedTermOptions;

#[derive(clap::Args)]
pub struct TermOptions {
    /// The notation of the terms [default: the file's extension, or ski or lc]
    #[arg(long)]
    lang: Option<Lang>,
    /// Give up on a term after this many steps
    #[arg(long, value_name = "N")]
    max: Option<u64>,
    /// Give up on a term that would have more symbols than this
    #[arg(long, value_name = "N")]
    max_size: Option<usize>,
    #[command(flatten)]
    terms: SharedTermOptions,
    /// Print the answer as one JSON object
    #[arg(long)]
    pub json: bool,
}

impl TermOptions {
    pub fn settings(&self) -> Result<TermSettings, Error> {
        let mut settings = TermSettings::default();
        (settings.lang, settings.definitions) = (self.lang, self.terms.apply()?);
        (settings.format, settings.decoration) = self.terms.format();
        (settings.declare, settings.max_arguments) = (self.terms.declare, self.terms.max_args);
        (settings.max_steps, settings.max_size) = (self.max, self.max_size);
        Ok(settings)
    }
}
