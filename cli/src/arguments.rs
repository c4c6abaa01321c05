//! What is done to the command line before clap reads it: the topics of `help`, and options that
//! come before the command, as ski-interpreter's do.

use std::ffi::OsString;

const TOPICS: [(&str, &str); 2] =
    [("syntax", include_str!("help/syntax.txt")), ("format", include_str!("help/format.txt"))];

/// The text that `help syntax` or `--help syntax` asks for, if that is the command line.
pub fn topic(arguments: &[OsString]) -> Option<&'static str> {
    let [_, help, name] = arguments else { return None };
    text_of(name.to_str()?).filter(|_| help == "help" || help == "--help")
}

pub fn text_of(topic: &str) -> Option<&'static str> {
    TOPICS.iter().find(|(name, _)| *name == topic).map(|(_, text)| *text)
}

/// Moves the name of the command in front of any options that come before it.
pub fn put_command_first(arguments: &mut [OsString], root: &clap::Command) {
    let is_command = |argument: &OsString| root.find_subcommand(argument).is_some();
    if let Some(own) = arguments.get_mut(1..)
        && let Some(at) = own.iter().position(is_command)
        && !["-V", "--version"].iter().any(|flag| own[0] == *flag)
    {
        own[..=at].rotate_right(1);
    }
}
