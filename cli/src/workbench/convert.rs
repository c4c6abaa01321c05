//! `convert`.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use serde_json::json;
use zxski_core::{
    ErrorKind,
    compile::listing,
    notation::{Lang, ski::Format},
    term::{Term, View},
    workbench::{Algorithm, Conversion, Target},
};

use super::{
    rewrite::{SHOWN_STEPS, Shown, advise},
    show::{self, Answer, Style, choice},
    terms::{PROBING_STEPS, TermOptions, source_of},
};
use crate::{input::Source, progress::waiting, report::Failure};

/// `None` is `lam`'s pretty-printer.
const TARGETS: &[(&str, Option<Target>, &str)] = &[
    ("ski", Some(Target::Ski), "S, K and I; for fun and lam, what the compiler makes"),
    ("sk", Some(Target::Sk), "S and K"),
    ("skibc", Some(Target::Skibc), "S, K, I, B and C"),
    ("bckw", Some(Target::Bckw), "B, C, K and W"),
    ("lambda", Some(Target::Lambda), "lambdas, in normal form where there is one"),
    ("debruijn", Some(Target::DeBruijn), "lambdas with indices from 0"),
    ("msk", Some(Target::Msk), "Mini-SK's prefix terms"),
    ("iota", Some(Target::Iota), "Iota: * and i"),
    ("jot", Some(Target::Jot), "Jot: 0 and 1"),
    ("lam", None, "a lam program, indented (with --lang lam)"),
];

const ALGORITHMS: &[(&str, Algorithm, &str)] = &[
    ("rosenbloom", Algorithm::Rosenbloom, "S at each application and K at each leaf"),
    ("k", Algorithm::K, "one K for a whole subterm that lacks the variable"),
    ("turner", Algorithm::Turner, "as k, with eta, and B and C where the target has them"),
    ("kiselyov", Algorithm::Kiselyov, "all the variables of an application at once"),
];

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
    #[arg(long, value_parser = choice(TARGETS))]
    to: Option<Choice>,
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
    pub options: TermOptions,
}

/// Under its own name, so that clap does not take the inner `Option` for an optional value.
type Choice = Option<Target>;

pub fn run(args: &Args, answer: &mut Answer) -> Result<(), Failure> {
    let source = match (&args.file, &args.expression) {
        (Some(file), _) => Source::program(file, args.options.lang).0?,
        (None, expression) => source_of(expression.as_deref().unwrap_or("-"))?,
    };
    let mut reader = args.options.reader(args.file.as_deref())?;
    let abstracts = args.algorithm.is_some() || args.var.is_some() || args.sizes;
    let target = match args.to {
        Some(None)
            if reader.lang == Lang::Lam && !abstracts && !args.steps && !args.options.json =>
        {
            return crate::lam::pretty(&source).map(drop);
        }
        Some(None) => {
            return Err(Failure::usage("`--to lam` only indents a lam program")
                .with_help("give it `--lang lam`, and no other option"));
        }
        to if matches!(reader.lang, Lang::Fun | Lang::Lam) => {
            let is_plain = !abstracts && !args.steps && args.options.format.is_none();
            if !is_plain || !matches!(to, None | Some(Some(Target::Ski))) {
                let message = format!("a {} program is compiled, and is no term", reader.lang);
                return Err(Failure::usage(message).with_help("`--to ski` shows what it becomes"));
            }
            let listing = listing(&source.text, reader.lang);
            return answer.result(listing.map_err(|error| Failure::in_source(error, &source))?);
        }
        Some(Some(Target::Lambda | Target::DeBruijn)) if abstracts => {
            let message = "--algorithm, --var and --sizes need a target made of combinators";
            return Err(Failure::usage(message));
        }
        Some(target) => target,
        None if args.options.format.is_some() && !abstracts && !args.steps => None,
        None => Some(Target::Ski),
    };
    let term = reader.term(&source)?;
    let mut style = reader.style();
    let Some(target) = target else { return answer.result(style.term(&term)) };

    let mut conversion = Conversion::to(target);
    conversion.algorithm = args.algorithm.unwrap_or_default();
    conversion.variable = args.var.clone();
    if let Some(name) = args.var.as_ref().filter(|name| !can_be_bound(name, &term)) {
        return Err(Failure::usage(format!("--var needs a variable, and `{name}` is not one")));
    }
    conversion.limits = args.options.limits(PROBING_STEPS, &term);
    if target == Target::DeBruijn && args.options.format.is_none() {
        style.format = Format::DeBruijn;
    }
    if args.sizes {
        return sizes(conversion, &term, answer);
    }
    let result = waiting(|| conversion.apply(&term)).map_err(advise)?;
    if target == Target::Lambda && result.subterms().any(is_redex) {
        writeln!(io::stderr(), "warning: found no normal form within the limits")?;
    }
    let encoded = target.encode(&result)?;
    if args.steps {
        conversion.limits = args.options.limits(SHOWN_STEPS, &term);
        working(&conversion, &term, style, encoded.is_some(), args.options.max, answer)?;
    }
    answer.field("size", result.size());
    match encoded {
        Some(text) => answer.result(text),
        None => answer.result(style.term(&result)),
    }
}

/// A combinator's name will do only if a lambda of `term` has taken it.
fn can_be_bound(name: &str, term: &Term) -> bool {
    let binds =
        |part: &Term| matches!(part.view(), View::Lambda(own, _) | View::Var(own) if own == name);
    name.parse::<Term>().is_ok_and(|read| binds(&read)) || term.subterms().any(binds)
}

fn is_redex(term: &Term) -> bool {
    matches!(term.view(), View::App(function, _) if matches!(function.view(), View::Lambda(..)))
}

/// Shows each term on the way. The last is left to be the result, unless that is to be `encoded`.
fn working(
    conversion: &Conversion,
    term: &Term,
    style: Style,
    encoded: bool,
    max: Option<u64>,
    answer: &mut Answer,
) -> Result<(), Failure> {
    let (mut previous, mut shown) = (None::<Term>, Shown::new(max));
    let last = conversion.working(term, |term| match previous.replace(term.clone()) {
        Some(previous) => {
            let step = style.term(&previous).to_string();
            answer.step(&step).and_then(|()| shown.count(&step).map_err(advise))
        }
        None => Ok(()),
    })?;
    if encoded { answer.step(style.term(&last)) } else { Ok(()) }
}

fn sizes(mut conversion: Conversion, term: &Term, answer: &mut Answer) -> Result<(), Failure> {
    for &(name, algorithm, _) in ALGORITHMS {
        conversion.algorithm = algorithm;
        let size = match conversion.apply(term) {
            Ok(result) => Some(result.size()),
            Err(error) if error.kind() == ErrorKind::Limit => None,
            Err(error) => return Err(error.into()),
        };
        answer.field(name, json!(size));
        let over = || format!("over {}", show::count(conversion.limits.size, "symbol"));
        writeln!(answer, "{name:<10} {}", size.map_or_else(over, |size| size.to_string()))?;
    }
    Ok(())
}
