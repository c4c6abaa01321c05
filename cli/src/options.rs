//! The options that `eval`, `run` and `repl` share.

use zxski_core::notation::Lang;

#[derive(clap::Args, Clone, Default)]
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
}
