//! `convert`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use zxski_driver::{
    Error, Note,
    workbench::{
        ALGORITHMS, Algorithm, CONVERSIONS, ConvertRequest, ConvertTo, Converted, convert,
    },
};

use super::terms::TermOptions;
use crate::{
    answer::{Answer, Render},
    failure::{Failure, Outcome},
    input::{read_expression, read_program},
    options::{IntBitsOption, choice},
    progress::waiting,
    text::count,
};

/// Convert a term to combinators, to lambdas or to another notation
#[derive(clap::Args)]
#[command(after_help = "Examples:
  zxski convert 'x->y->y x' --to ski --steps
  zxski convert 'S(KS)K' --to lambda
  zxski convert -f program.ski --to msk")]
pub struct Args {
    /// The term; - is standard input
    #[arg(required_unless_present = "file", conflicts_with = "file")]
    expression: Option<String>,
    /// Read the term from a file
    #[arg(short, long)]
    file: Option<PathBuf>,
    /// What to convert to [default: ski, or with only --format the term as it is]
    #[arg(long, value_parser = choice(CONVERSIONS))]
    to: Option<ConvertTo>,
    /// How to remove lambdas [default: turner]
    #[arg(long, value_parser = choice(ALGORITHMS))]
    algorithm: Option<Algorithm>,
    /// Remove this variable only
    #[arg(long, value_name = "NAME")]
    var: Option<String>,
    /// Show the working
    #[arg(long, visible_alias = "verbose")]
    steps: bool,
    /// Compare the sizes that the four algorithms give
    #[arg(long, conflicts_with_all = ["steps", "algorithm"])]
    sizes: bool,
    #[command(flatten)]
    width: IntBitsOption,
    #[command(flatten)]
    options: TermOptions,
}

pub fn run(args: &Args) -> Outcome {
    let mut answer = Answer::new(io::stdout().lock(), args.options.json);
    let converted = request(args).map_err(Failure::from).and_then(|request| {
        let work = || convert(request, |step| Ok(answer.step(&step)?));
        // The working is a sign of life of its own.
        if args.steps { work() } else { waiting(work) }
    });
    answer.close(converted)
}

fn request(args: &Args) -> Result<ConvertRequest, Error> {
    let mut request = ConvertRequest::default();
    request.settings = args.options.settings()?;
    let lang = request.settings.lang;
    request.source = match (&args.file, &args.expression) {
        (Some(file), _) => read_program(file, lang)?,
        (None, expression) => read_expression(expression.as_deref().unwrap_or("-"), lang)?,
    };
    (request.to, request.algorithm, request.variable) = (args.to, args.algorithm, args.var.clone());
    (request.steps, request.sizes, request.int_bits) =
        (args.steps, args.sizes, args.width.int_bits);
    Ok(request)
}

impl Render for Converted {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        for (name, size) in ALGORITHMS.iter().filter_map(|row| self.sizes.get_key_value(row.0)) {
            let over = || format!("over {}", count(self.size_limit.unwrap_or(0), "symbol"));
            writeln!(out, "{name:<10} {}", size.map_or_else(over, |size| size.to_string()))?;
        }
        if let Some(contents) = self.contents.as_ref().filter(|_| !io::stdout().is_terminal()) {
            return out.write_all(contents);
        }
        self.result.iter().try_for_each(|result| writeln!(out, "{result}"))
    }

    fn notes(&self) -> &[Note] {
        &self.notes
    }
}
