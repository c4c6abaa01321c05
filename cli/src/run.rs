//! `eval` and `run`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
    sync::atomic::AtomicBool,
};

use zxski_driver::{Error, Evaluation, Lang, Method, On, Run};

use crate::{
    answer::{Answer, Render},
    console,
    failure::{Failure, LANG_OPTION, Outcome},
    input::{read_expression, read_program},
    options::RunOptions,
    output::write_file,
    progress::Progress,
    report::{advised, warn},
    stats::{write_counts, write_profile},
};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Evaluate an expression
    #[command(after_help = "Example:\n  zxski eval 'S K K x' --on 48k --stats")]
    Eval {
        /// The text to evaluate; `-` is standard input
        #[arg(allow_negative_numbers = true)]
        expression: String,
        /// What a Haskell program's getArgs gives; put `--` before them
        arguments: Vec<String>,
        #[command(flatten)]
        options: RunOptions,
    },
    /// Run a file
    #[command(
        visible_alias = "file",
        after_help = "Example:\n  zxski run examples/queens.fun --on 48k"
    )]
    Run {
        /// The program; `-` is standard input
        file: PathBuf,
        /// What a Haskell program's getArgs gives; put `--` before them
        arguments: Vec<String>,
        #[command(flatten)]
        options: RunOptions,
    },
}

pub fn run(command: Command) -> Outcome {
    let (source, named, arguments, options) = match command {
        Command::Eval { expression, arguments, options } => {
            (read_expression(&expression, options.lang), None, arguments, options)
        }
        Command::Run { file, arguments, options } => {
            (read_program(&file, options.lang), Lang::of_path(&file), arguments, options)
        }
    };
    let start = |source| {
        let mut settings = options.settings()?;
        settings.arguments.clone_from(&arguments);
        Ok(Run::new(source, &settings))
    };
    match source.and_then(start) {
        Ok(run) => {
            if let Some(word) = arguments.first().filter(|_| run.lang() != Lang::Hs) {
                let error = Error::usage(format!(
                    "unexpected argument `{word}`: only a Haskell program has arguments"
                ));
                return Err(error
                    .with_help("put quotes round an expression that has spaces")
                    .into());
            }
            check(&options, &run)?;
            evaluate(run, &options, LANG_OPTION, &AtomicBool::new(false))
        }
        Err(error) => {
            let lang = options.lang.or(named).unwrap_or(Lang::Ski);
            open(&options)?.close(Ok(Evaluation::of_error(lang, error)))
        }
    }
}

/// Refuses the options that the run has no use for.
fn check(options: &RunOptions, run: &Run) -> Result<(), Error> {
    let (method, has_terms) = (run.method(), matches!(run.lang(), Lang::Ski | Lang::Cl | Lang::Lc));
    let RunOptions { machine, rewrite, .. } = options;
    let is_z80 = matches!(method, Method::Machine(On::Z80(_)));
    let message = if method != Method::Rewriter
        && (rewrite.whnf
            || rewrite.under_lambdas
            || rewrite.order.is_some()
            || rewrite.terms.is_styled())
    {
        "--whnf, --under-lambdas, --order, --format and --declare are for ski, cl and lc, without --on or --io"
    } else if !has_terms && rewrite.terms.has_definitions() {
        "--define is for ski, cl and lc"
    } else if machine.profile && !is_z80 && matches!(method, Method::Machine(_)) {
        "--profile counts T-states, so it needs a Z80, such as --on 48k"
    } else if machine.draw && !matches!(method, Method::Machine(_)) {
        "--draw needs a machine, such as --on native"
    } else if machine.screenshot.is_some() && !matches!(method, Method::Machine(_)) {
        "--screenshot needs a machine, such as --on native"
    } else if machine.runtime.is_given() && !is_z80 && method != Method::Machine(On::Native16) {
        "--runtime changes a Z80's image, so it needs one, such as --on 48k"
    } else {
        return Ok(());
    };
    Err(Error::usage(message))
}

fn open(options: &RunOptions) -> io::Result<Answer<Progress>> {
    let mut answer = Answer::new(Progress::start(), options.json);
    if options.shows_steps() {
        answer.expect_steps()?;
    }
    Ok(answer)
}

/// Runs to the end, and prints what came of it. Setting `stop` interrupts it.
pub fn evaluate(
    mut run: Run,
    options: &RunOptions,
    lang_option: &str,
    stop: &AtomicBool,
) -> Outcome {
    let mut answer = open(options)?;
    // The bytes of a stream or of Haskell are passed on just as they are, unless a prompt follows.
    let is_exact = run.io().is_some() || run.lang() == Lang::Hs;
    let ends_line = !is_exact || lang_option != LANG_OPTION || io::stdout().is_terminal();
    console::attend(&mut run, &mut answer, options.shows_steps(), ends_line, lang_option, stop)?;
    let (early_notes, mut evaluation) = (run.notes().len(), run.finish());
    let late_notes = evaluation.notes[early_notes..].to_vec();
    evaluation.notes.iter_mut().for_each(|note| note.message = advised(note, lang_option));
    let failure = evaluation.error.clone().map(|error| Failure::advised(error, lang_option));
    let outcome = answer.close_with(Some(&evaluation), failure);
    warn(&late_notes, lang_option);
    if let Some((path, png)) =
        options.machine.screenshot.as_ref().zip(evaluation.screenshot.as_ref())
    {
        write_file(path, png)?;
    }
    if !options.json {
        let mut out = io::stderr();
        let counts = evaluation.stats.filter(|_| options.stats);
        counts.iter().try_for_each(|counts| write_counts(&mut out, counts))?;
        evaluation.profile.iter().try_for_each(|profile| write_profile(&mut out, profile))?;
    }
    outcome
}

/// All of its other text has been printed as it came.
impl Render for Evaluation {
    fn render(&self, out: &mut dyn Write) -> io::Result<()> {
        self.partial.iter().try_for_each(|term| writeln!(out, "{term}"))
    }

    fn error(&self) -> Option<Error> {
        self.error.clone()
    }
}
