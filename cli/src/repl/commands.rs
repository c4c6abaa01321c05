//! The REPL's `!` commands. Each is a row of [`COMMANDS`], which is also the text of `!help`.

use std::{
    collections::BTreeMap,
    fmt::Display,
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use clap::builder::TypedValueParser;
use zxski_core::{
    compile::FunEnv,
    notation::Lang,
    term::{View, prelude},
};

use super::Repl;
use crate::{
    report::{Failure, Outcome, printable},
    workbench::formats,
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
    ("help", "", "show this", silent!(help)),
    ("ls", "[NAME]", "list the definitions, or show one; `!ls $` lists the prelude", silent!(list)),
    ("load", "FILE", "evaluate a file, and keep its definitions", load),
    ("clear", "", "forget every definition", silent!(clear)),
    ("lang", "NOTATION", "read ski, cl, msk, lam or fun", silent!(lang)),
    ("on", "MACHINE", "run on host, native, native16, 48k, 16k, next or cpm", silent!(on)),
    ("verbose", "[on|off]", "show each step", silent!(verbose)),
    ("stats", "[on|off]", "report counts after each result", silent!(stats)),
    ("max", "N|off", "stop after N steps; off is the default limit", silent!(max)),
    ("goal", "GOAL", "rewrite to whnf, to normal, or under-lambdas too", silent!(goal)),
    ("format", "FORMAT", "print terse, full, lambda, debruijn, tree and so on", silent!(format)),
    ("quit", "", "leave, as Ctrl-D does", silent!(quit)),
];

const ABOUT: &str = "Type a term to evaluate it, or `name = term` to define a name. An unfinished
term goes on over the next lines. Ctrl-C stops a run, and keeps the definitions.
";

/// Obeys a line that began with `!`. Any start of a name will do, if only one name has it.
pub fn obey(repl: &mut Repl, line: &str) -> Outcome {
    let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let name = if name == "exit" { "quit" } else { name };
    let fitting: Vec<_> = COMMANDS.iter().filter(|command| command.0.starts_with(name)).collect();
    let &[&(name, takes, _, action)] = &fitting[..] else {
        let failure = Failure::fault(format!("unknown command `!{name}`"));
        return Err(failure.with_help("!help lists the commands"));
    };
    let argument = argument.trim();
    if !takes.starts_with('[') && takes.is_empty() != argument.is_empty() {
        return Err(Failure::fault(format!("write `{}`", format!("!{name} {takes}").trim_end())));
    }
    action(repl, argument)
}

fn help(_: &mut Repl, _: &str) -> Done {
    let mut out = io::stdout().lock();
    writeln!(out, "{ABOUT}")?;
    for (name, takes, help, _) in COMMANDS {
        writeln!(out, "{:<18} {help}", format!("!{name} {takes}"))?;
    }
    Ok(())
}

fn list(repl: &mut Repl, wanted: &str) -> Done {
    let mut out = io::stdout().lock();
    if wanted == "$" {
        let names: Vec<_> = prelude::names().map(|name| format!("${name}")).collect();
        return Ok(names.chunks(8).try_for_each(|row| writeln!(out, "{}", row.join(" ")))?);
    }
    let mut terms = repl.definitions.terms.clone();
    if wanted.starts_with('$')
        && let View::Name(_, body) = prelude::get(wanted)?.view()
    {
        terms.define(wanted, body.clone());
    }
    let format = repl.options.rewrite.format.unwrap_or_default();
    let lang = if repl.lang == Lang::Cl { Lang::Cl } else { Lang::Ski };
    let mut is_found = wanted.is_empty();
    let mut show = |name: &str, definition: &dyn Display| {
        is_found |= name == wanted;
        if wanted.is_empty() || name == wanted { writeln!(out, "{definition}") } else { Ok(()) }
    };
    if repl.lang == Lang::Fun {
        for (name, definition) in fun_definitions(&repl.definitions.fun) {
            show(name, &printable(&definition))?;
        }
    } else {
        for (name, term) in terms.definitions() {
            show(name, &format_args!("{name} = {}", term.display(format).for_lang(lang)))?;
        }
    }
    if is_found { Ok(()) } else { Err(Failure::fault(format!("`{wanted}` is not defined"))) }
}

/// The latest definition of each name, as it was typed: a line at the margin and those under it.
fn fun_definitions(env: &FunEnv) -> BTreeMap<&str, String> {
    let mut definitions = BTreeMap::new();
    for text in env.texts() {
        let (mut name, mut margin) = ("", None);
        for line in text.lines() {
            let words = line.trim_start();
            if words.is_empty() || words.starts_with("--") || words.starts_with("#!") {
                continue;
            }
            let indent = line.len() - words.len();
            if indent <= *margin.get_or_insert(indent) {
                name = words.split([' ', '\t', '=']).next().unwrap_or_default();
                definitions.insert(name, line.to_owned());
            } else {
                definitions.entry(name).or_default().extend(["\n", line]);
            }
        }
    }
    definitions
}

/// The name may be in the quotes that a file manager puts around it.
fn load(repl: &mut Repl, name: &str) -> Outcome {
    let bare = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let name = bare('"').or_else(|| bare('\'')).unwrap_or(name);
    let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    repl.load(home.as_deref().unwrap_or(Path::new(name)))
}

fn clear(repl: &mut Repl, _: &str) -> Done {
    repl.definitions = Default::default();
    Ok(())
}

fn lang(repl: &mut Repl, name: &str) -> Done {
    repl.lang = name.parse()?;
    Ok(())
}

fn on(repl: &mut Repl, name: &str) -> Done {
    let unknown = |choices| Failure::fault(format!("unknown machine `{name}`: {choices}, or host"));
    repl.options.machine.on = match name {
        "host" | "off" => None,
        _ => Some(name.parse().map_err(unknown)?),
    };
    Ok(())
}

fn verbose(repl: &mut Repl, argument: &str) -> Done {
    toggle("verbose", &mut repl.options.run.verbose, argument)
}

fn stats(repl: &mut Repl, argument: &str) -> Done {
    toggle("stats", &mut repl.options.run.stats, argument)
}

fn toggle(name: &str, setting: &mut bool, argument: &str) -> Done {
    *setting = match argument {
        "on" => true,
        "off" => false,
        "" => {
            writeln!(io::stderr(), "{name} is {}", if *setting { "off" } else { "on" })?;
            !*setting
        }
        _ => return Err(Failure::fault(format!("write `!{name} on` or `!{name} off`"))),
    };
    Ok(())
}

fn max(repl: &mut Repl, steps: &str) -> Done {
    let wrong = |_| Failure::fault(format!("`{steps}` is not a number of steps, or `off`"));
    repl.options.run.max = (steps != "off").then(|| steps.parse()).transpose().map_err(wrong)?;
    Ok(())
}

fn goal(repl: &mut Repl, name: &str) -> Done {
    if !["whnf", "normal", "under-lambdas"].contains(&name) {
        let message = format!("unknown goal `{name}`: choose whnf, normal or under-lambdas");
        return Err(Failure::fault(message));
    }
    let options = &mut repl.options.rewrite;
    (options.whnf, options.under_lambdas) = (name == "whnf", name == "under-lambdas");
    Ok(())
}

fn format(repl: &mut Repl, name: &str) -> Done {
    let parser = formats();
    let format =
        parser.parse_ref(&clap::Command::default(), None, name.as_ref()).map_err(|_| {
            let known = parser.possible_values().into_iter().flatten();
            let known: Vec<_> = known.map(|value| value.get_name().to_owned()).collect();
            Failure::fault(format!("unknown format `{name}`: choose {}", known.join(", ")))
        })?;
    repl.options.rewrite.format = Some(format);
    Ok(())
}

fn quit(repl: &mut Repl, _: &str) -> Done {
    repl.has_quit = true;
    Ok(())
}
