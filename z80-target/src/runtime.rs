//! The Z80 source that images are made from: the files of `asm/`, any of which can be replaced.

use std::collections::BTreeMap;

use zxski_core::{Error, ErrorKind, Result, spec::Rule};

/// The name and the text of each file.
const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
/// The file and the label of each rule's routine that is written by hand.
const ROUTINES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/routines.rs"));
/// Each file in this folder is part of every image, and holds a family of rules.
const FAMILIES: &str = "machine/rules/";

const _: () = {
    let mut index = 0;
    while index < Rule::ALL.len() {
        let rule = Rule::ALL[index];
        let has_a_z80_routine_in_asm = rule.body().is_some() || is_written(rule.label());
        assert!(has_a_z80_routine_in_asm, "{}", rule.label());
        index += 1;
    }
};

const fn is_written(label: &str) -> bool {
    let mut index = 0;
    while index < ROUTINES.len() && !ROUTINES[index].1.eq_ignore_ascii_case(label) {
        index += 1;
    }
    index < ROUTINES.len()
}

/// The source files of an image. The default is the built-in ones.
///
/// ```
/// use zxski_core::{compile::compile, notation::Lang};
/// use zxski_z80_target::{Built, Options, Runtime, format::Target};
///
/// let text = Runtime::default().source("machine/rules.asm").unwrap().replace("pop bc", "pop it");
/// let runtime = Runtime::new([("machine/rules.asm".into(), text)])?;
/// let (program, options) = (compile("@@Kab", Lang::Msk)?, Options::new(Target::Spectrum48));
/// let error = Built::program_with(&program, &options, &runtime).unwrap_err();
/// assert!(error.to_string().starts_with("machine/rules.asm:"));
/// # Ok::<(), zxski_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Runtime {
    replaced: BTreeMap<String, String>,
}

impl Runtime {
    /// The built-in sources, with each of `files`, a name and a text, in the place of the one that
    /// has its name. A name has a `/` after each folder, as in `machine/rules.asm`.
    ///
    /// # Errors
    ///
    /// A name is not that of a source, so that the file would change nothing.
    pub fn new(files: impl IntoIterator<Item = (String, String)>) -> Result<Runtime> {
        let mut replaced = BTreeMap::new();
        for (name, text) in files {
            if !names().any(|known| known == name) {
                return Err(unknown(&name));
            }
            replaced.insert(name, text.trim_start_matches('\u{FEFF}').into());
        }
        Ok(Runtime { replaced })
    }

    /// The name and the text of every source, in the order of the names.
    pub fn sources(&self) -> impl Iterator<Item = (&'static str, &str)> {
        SOURCES.iter().map(|&(name, text)| (name, self.replaced.get(name).map_or(text, |it| it)))
    }

    /// The text of the source `name`.
    pub fn source(&self, name: &str) -> Option<&str> {
        self.sources().find(|source| source.0 == name).map(|source| source.1)
    }

    /// Whether a source has been changed that only combinators use.
    pub fn changes_reducer(&self) -> bool {
        let is_changed = |&&(name, text): &&(&str, &str)| self.source(name) != Some(text);
        SOURCES.iter().filter(is_changed).any(|(name, _)| {
            let stem = name.strip_prefix("machine/").and_then(|it| it.split(['.', '/']).next());
            matches!(stem, Some("reduce" | "rules" | "plain" | "operands" | "arithmetic" | "io"))
        })
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.replaced.is_empty()
    }

    /// The names of the files that each hold a family of rules.
    pub(crate) fn families() -> impl Iterator<Item = &'static str> {
        names().filter(|name| name.starts_with(FAMILIES))
    }

    /// Whether a line of some source starts with the label of `rule`.
    pub(crate) fn has_routine(&self, rule: Rule) -> bool {
        let is_kept = |file| !self.replaced.contains_key(file);
        let defines = |line: &str| {
            line.trim_start().strip_prefix(rule.label()).is_some_and(|rest| rest.starts_with(':'))
        };
        ROUTINES.iter().any(|&(file, label)| label == rule.label() && is_kept(file))
            || self.replaced.values().any(|text| text.lines().any(defines))
    }
}

fn names() -> impl Iterator<Item = &'static str> {
    SOURCES.iter().map(|source| source.0)
}

fn unknown(name: &str) -> Error {
    let error = Error::new(ErrorKind::Name, format!("the runtime has no source named `{name}`"));
    let stem = |name: &str| name.rsplit(['/', '\\']).next().unwrap_or_default().to_lowercase();
    match names().find(|known| stem(known) == stem(name)) {
        Some(known) => error.with_help(format!("its place may be `{known}`")),
        None => {
            error.with_help(format!("the sources are {}", names().collect::<Vec<_>>().join(" ")))
        }
    }
}
