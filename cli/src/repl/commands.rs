//! The REPL's `!` commands. Each is a row of [`COMMANDS`], which is also the text of `!help`.

use std::{
    io::{self, Write},
    path::PathBuf,
    process::ExitCode,
};

use zxski_driver::{
    BACKENDS, Choice, Error, FORMATS, ORDERS, Session, Source,
    workbench::{self, CONVERSIONS, ConvertRequest},
};

use super::Repl;
use crate::{
    answer::answer,
    arguments,
    failure::{Failure, Outcome},
    options::ChosenFormat,
    output::write_file,
    quest::{self, CourseOptions},
    text::printable,
};

type Done = Result<(), Failure>;

/// A name, what may follow it, a line of help, and what it does with the rest of its line.
type Command = (&'static str, &'static str, &'static str, fn(&mut Repl, &str) -> Outcome);

macro_rules! silent {
    ($action:expr) => {
        |repl, argument| $action(repl, argument).map(|()| ExitCode::SUCCESS)
    };
}

pub const COMMANDS: &[Command] = &[
    ("help", "[syntax]", "show this, or how terms are written", silent!(help)),
    ("ls", "[NAME]", "list the definitions, or show one; `!ls $` lists the prelude", silent!(list)),
    ("load", "FILE", "evaluate a file, and keep its definitions", load),
    ("save", "FILE", "write the definitions to a file that !load reads", silent!(save)),
    ("clear", "", "forget every definition", silent!(clear)),
    (
        "lang",
        "NOTATION",
        "read ski, cl, lc, msk, lam, fun, hs, blc, blc8, lazy or graph",
        silent!(lang),
    ),
    (
        "io",
        "ENCODING|off",
        "run terms as programs on bits, bytes or church numerals",
        silent!(stream),
    ),
    ("on", "MACHINE", "run on host, native, native16, 48k, 16k, 128k, next or cpm", silent!(on)),
    ("backend", "NAME|off", "compile fun and hs to code or to combinators", silent!(backend)),
    ("verbose", "[on|off]", "show each step", silent!(verbose)),
    ("draw", "[on|off]", "show each step of a machine with its cells", silent!(draw)),
    ("stats", "[on|off]", "report counts after each result", silent!(stats)),
    ("max", "N|off", "stop after N steps; off is the default limit", silent!(max)),
    ("goal", "GOAL", "rewrite to whnf, to normal, or under-lambdas too", silent!(goal)),
    (
        "order",
        "ORDER",
        "rewrite in normal or applicative order, or by name or value",
        silent!(order),
    ),
    ("format", "FORMAT", "print terse, full, lambda, debruijn, tree and so on", silent!(format)),
    (
        "convert",
        "[TO] TERM",
        "convert a term to ski, or to sk, bckw, lambda, jot and so on",
        convert,
    ),
    ("infer", "TERM", "find a term's lambda form and its properties", infer),
    ("type", "EXPRESSION", "show the type of an expression in hs; also :t", silent!(type_of)),
    ("quest", "[QUEST]", "play the course of quests, until its own !quit", play),
    ("quit", "", "leave, as Ctrl-D does", silent!(quit)),
];

/// The names that mean a command, though they start no name or several.
const SHORT_NAMES: [(&str, &str); 7] = [
    ("?", "help"),
    ("exit", "quit"),
    ("q", "quit"),
    ("qu", "quit"),
    ("c", "clear"),
    ("o", "on"),
    ("s", "stats"),
];

const ABOUT: &str = "Type a term to evaluate it, or `name = term` to define a name. An unfinished
term goes on over the next lines. Ctrl-C stops a run, and keeps the definitions.
";

/// Obeys a line that began with `!`. Any start of a name will do, if only one name has it.
pub fn obey(repl: &mut Repl, line: &str) -> Outcome {
    let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let name = SHORT_NAMES.iter().find(|(short, _)| *short == name).map_or(name, |(_, it)| it);
    let fitting: Vec<_> = COMMANDS.iter().filter(|command| command.0.starts_with(name)).collect();
    let &[&(name, takes, _, action)] = &fitting[..] else {
        let error = Error::fault(format!("unknown command `!{name}`"));
        return Err(error.with_help("!help lists the commands").into());
    };
    let argument = argument.trim();
    if !takes.starts_with('[') && takes.is_empty() != argument.is_empty() {
        return Err(
            Error::fault(format!("write `{}`", format!("!{name} {takes}").trim_end())).into()
        );
    }
    action(repl, argument)
}

fn help(_: &mut Repl, topic: &str) -> Done {
    let mut out = io::stdout().lock();
    if let Some(text) = arguments::text_of(topic) {
        return Ok(out.write_all(text.as_bytes())?);
    }
    writeln!(out, "{ABOUT}")?;
    for (name, takes, help, _) in COMMANDS {
        writeln!(out, "{:<19} {help}", format!("!{name} {takes}"))?;
    }
    Ok(())
}

fn list(repl: &mut Repl, wanted: &str) -> Done {
    let lines = match wanted {
        "" => repl.session.definitions().into_values().collect(),
        "$" => {
            let names: Vec<_> = Session::prelude().map(|name| format!("${name}")).collect();
            names.chunks(8).map(|row| row.join(" ")).collect()
        }
        _ => vec![repl.session.definition(wanted)?],
    };
    Ok(lines.iter().try_for_each(|line| writeln!(io::stdout(), "{}", printable(line)))?)
}

/// The name may be in the quotes that a file manager puts around it.
fn path(name: &str) -> PathBuf {
    let bare = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let name = bare('"').or_else(|| bare('\'')).unwrap_or(name);
    let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    home.unwrap_or_else(|| name.into())
}

fn load(repl: &mut Repl, name: &str) -> Outcome {
    repl.load(&path(name))
}

fn save(repl: &mut Repl, name: &str) -> Done {
    let path = path(name);
    write_file(&path, repl.session.save(&path.to_string_lossy())?.as_bytes())
}

/// The target is the first word, if a term follows it, or is given by `--to` at either end.
fn convert(repl: &mut Repl, line: &str) -> Outcome {
    let is_target = |word: &str| CONVERSIONS.iter().any(|row| row.0 == word);
    let rest = line.strip_prefix("--to").map(str::trim_start);
    let (target, term) =
        match (rest.unwrap_or(line).split_once(char::is_whitespace), line.rsplit_once(" --to ")) {
            (_, Some((term, target))) => (Some(target.trim()), term),
            (Some((target, term)), _) if rest.is_some() || is_target(target) => {
                (Some(target), term)
            }
            _ => (None, line),
        };
    let mut request = ConvertRequest::default();
    request.to = Some(pick("target", CONVERSIONS, target.unwrap_or("ski"))?);
    (request.source, request.settings) = (Source::inline(term)?, repl.session.term_settings());
    answer(false, workbench::convert(request, |_| Ok(())))
}

fn infer(repl: &mut Repl, term: &str) -> Outcome {
    let inferred = workbench::infer(Source::inline(term)?, &repl.session.term_settings());
    answer(false, inferred.map_err(Failure::from))
}

fn play(repl: &mut Repl, id: &str) -> Outcome {
    quest::play(&CourseOptions::default(), Some(id).filter(|id| !id.is_empty()), &mut repl.lines)
}

/// The value that has this name in a menu of the things called `noun`.
fn pick<T: Copy>(noun: &str, menu: &[Choice<T>], name: &str) -> Result<T, Error> {
    menu.iter().find(|row| row.0 == name).map(|row| row.1).ok_or_else(|| {
        let known = menu.iter().map(|row| row.0).collect::<Vec<_>>().join(", ");
        Error::fault(format!("unknown {noun} `{name}`: choose {known}"))
    })
}

fn order(repl: &mut Repl, name: &str) -> Done {
    repl.options.rewrite.order = Some(pick("order", ORDERS, name)?);
    Ok(())
}

fn type_of(repl: &mut Repl, expression: &str) -> Done {
    let ty = repl.session.type_of(&Source::inline_as(expression, repl.options.lang)?)?;
    Ok(writeln!(io::stdout(), "{}", printable(&format!("{expression} :: {ty}")))?)
}

fn clear(repl: &mut Repl, _: &str) -> Done {
    repl.session.clear();
    Ok(())
}

fn stream(repl: &mut Repl, name: &str) -> Done {
    repl.options.compiler.io =
        (name != "off").then(|| name.parse()).transpose().map_err(Error::from)?;
    Ok(())
}

fn lang(repl: &mut Repl, name: &str) -> Done {
    repl.options.lang = Some(name.parse().map_err(Error::from)?);
    Ok(())
}

fn on(repl: &mut Repl, name: &str) -> Done {
    let unknown = |choices| Error::fault(format!("unknown machine `{name}`: {choices}, or host"));
    repl.options.machine.on = match name {
        "host" | "off" => None,
        _ => Some(name.parse().map_err(unknown)?),
    };
    Ok(())
}

fn backend(repl: &mut Repl, name: &str) -> Done {
    repl.options.compiler.backend =
        (name != "off").then(|| pick("back end", BACKENDS, name)).transpose()?;
    Ok(())
}

fn draw(repl: &mut Repl, argument: &str) -> Done {
    toggle("draw", &mut repl.options.machine.draw, argument)
}

fn verbose(repl: &mut Repl, argument: &str) -> Done {
    toggle("verbose", &mut repl.options.verbose, argument)
}

fn stats(repl: &mut Repl, argument: &str) -> Done {
    toggle("stats", &mut repl.options.stats, argument)
}

fn toggle(name: &str, setting: &mut bool, argument: &str) -> Done {
    *setting = match argument {
        "on" => true,
        "off" => false,
        "" => {
            writeln!(io::stderr(), "{name} is {}", if *setting { "off" } else { "on" })?;
            !*setting
        }
        _ => return Err(Error::fault(format!("write `!{name} on` or `!{name} off`")).into()),
    };
    Ok(())
}

fn max(repl: &mut Repl, steps: &str) -> Done {
    let wrong = |_| Error::fault(format!("`{steps}` is not a number of steps, or `off`"));
    repl.options.max = (steps != "off").then(|| steps.parse()).transpose().map_err(wrong)?;
    Ok(())
}

fn goal(repl: &mut Repl, name: &str) -> Done {
    if !["whnf", "normal", "under-lambdas"].contains(&name) {
        let message = format!("unknown goal `{name}`: choose whnf, normal or under-lambdas");
        return Err(Error::fault(message).into());
    }
    let options = &mut repl.options.rewrite;
    (options.whnf, options.under_lambdas) = (name == "whnf", name == "under-lambdas");
    Ok(())
}

fn format(repl: &mut Repl, name: &str) -> Done {
    let named = || pick("format", FORMATS, name).map(ChosenFormat::Named);
    repl.options.rewrite.terms.format = Some(ChosenFormat::of_json(name).unwrap_or_else(named)?);
    Ok(())
}

fn quit(repl: &mut Repl, _: &str) -> Done {
    repl.has_quit = true;
    Ok(())
}
