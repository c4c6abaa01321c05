//! The REPL's `!` commands. Each is a row of [`COMMANDS`], which is also the text of `!help`.

use std::{
    io::{self, Write},
    path::Path,
    process::ExitCode,
};

use zxski_driver::{Error, FORMATS, Session};

use super::Repl;
use crate::{
    failure::{Failure, Outcome},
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

fn help(_: &mut Repl, _: &str) -> Done {
    let mut out = io::stdout().lock();
    writeln!(out, "{ABOUT}")?;
    for (name, takes, help, _) in COMMANDS {
        writeln!(out, "{:<18} {help}", format!("!{name} {takes}"))?;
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
fn load(repl: &mut Repl, name: &str) -> Outcome {
    let bare = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let name = bare('"').or_else(|| bare('\'')).unwrap_or(name);
    let home = name.strip_prefix("~/").and_then(|rest| Some(std::env::home_dir()?.join(rest)));
    repl.load(home.as_deref().unwrap_or(Path::new(name)))
}

fn clear(repl: &mut Repl, _: &str) -> Done {
    repl.session.clear();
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
    let Some(&(_, format, _)) = FORMATS.iter().find(|format| format.0 == name) else {
        let known = FORMATS.iter().map(|format| format.0).collect::<Vec<_>>().join(", ");
        return Err(Error::fault(format!("unknown format `{name}`: choose {known}")).into());
    };
    repl.options.rewrite.format = Some(format);
    Ok(())
}

fn quit(repl: &mut Repl, _: &str) -> Done {
    repl.has_quit = true;
    Ok(())
}
