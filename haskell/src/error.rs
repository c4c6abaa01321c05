//! Places in the source, and the problems that point at them.

use zxski_core::ErrorKind;

/// A range of bytes in one module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The module's number, in the order of loading.
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.end), ..self }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub type Result<T> = std::result::Result<T, Box<Problem>>;

/// Why a program is refused, or what it is warned of.
#[derive(Clone, Debug)]
pub struct Problem {
    pub kind: ErrorKind,
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
    /// A name that is not in scope, and that an import might bring.
    pub missing: Option<String>,
}

impl Problem {
    pub fn new(kind: ErrorKind, message: impl Into<String>, span: Span) -> Box<Problem> {
        Box::new(Problem { kind, message: message.into(), span, help: None, missing: None })
    }

    pub fn syntax(message: impl Into<String>, span: Span) -> Box<Problem> {
        Problem::new(ErrorKind::Syntax, message, span)
    }

    pub fn name(message: impl Into<String>, span: Span) -> Box<Problem> {
        Problem::new(ErrorKind::Name, message, span)
    }

    pub fn typing(message: impl Into<String>, span: Span) -> Box<Problem> {
        Problem::new(ErrorKind::Type, message, span)
    }

    pub fn limit(message: impl Into<String>, span: Span) -> Box<Problem> {
        Problem::new(ErrorKind::Limit, message, span)
    }

    /// Something that GHC accepts and this compiler does not.
    pub fn unsupported(what: &str, span: Span) -> Box<Problem> {
        Problem::new(ErrorKind::Name, format!("{what} is not supported"), span)
    }

    pub fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Problem> {
        self.help = Some(help.into());
        self
    }
}

/// "1 argument" or "2 arguments".
pub fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let length = word.chars().count();
    if !(3..100).contains(&length) {
        return None;
    }
    candidates
        .map(|name| (strsim::osa_distance(&word.to_lowercase(), &name.to_lowercase()), name))
        .filter(|&(distance, name)| distance <= length.div_ceil(4) && name != word)
        .min()
        .map(|(_, name)| name)
}

/// A warning, if the line of `span` and its neighbours are indented some with tabs and some with
/// spaces. An editor may then show them lined up when they are not.
pub fn mixed_tabs(text: &str, span: Span) -> Option<String> {
    let line = text.get(..span.start as usize)?.matches('\n').count();
    let first = line.saturating_sub(1);
    let indents: Vec<_> = (text.lines().take(line + 2).skip(first))
        .map(|line| &line[..line.len() - line.trim_start().len()])
        .collect();
    let tabbed = indents.iter().position(|indent| indent.contains('\t'))?;
    indents.iter().any(|indent| indent.starts_with(' ') && !indent.contains('\t')).then(|| {
        format!(
            "line {} is indented with a tab, which counts as up to 8 spaces",
            first + tabbed + 1
        )
    })
}
