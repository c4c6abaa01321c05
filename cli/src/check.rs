//! `check`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use zxski_driver::{CheckReport, CheckRequest, Error, Lang, Note, check};

use crate::{
    answer::{Render, answer},
    failure::Outcome,
    input::read_program,
    options::IntBitsOption,
    text::printable,
};

/// Read a program and check its types, without running it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  zxski check program.hs")]
pub struct Args {
    /// The program; `-` is standard input
    file: PathBuf,
    /// The notation [default: the file's extension, or ski or lc]
    #[arg(long)]
    lang: Option<Lang>,
    #[command(flatten)]
    width: IntBitsOption,
    /// Print everything as one JSON object
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Outcome {
    answer(args.json, checked(args).map_err(Into::into))
}

fn checked(args: &Args) -> Result<CheckReport, Error> {
    let mut request = CheckRequest::default();
    request.source = read_program(&args.file, args.lang)?;
    (request.lang, request.int_bits) = (args.lang, args.width.int_bits);
    check(request)
}

impl Render for CheckReport {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lines = self.types.iter().map(|it| format!("{} :: {}", it.name, it.ty));
        lines.try_for_each(|line| writeln!(out, "{}", printable(&line)))
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}
