//! A term as combinators, as lambdas or in another notation; a program as what it compiles to.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use zxski_core::{
    ErrorKind,
    compile::{core_listing, lower},
    ir,
    notation::{Lang, lam, ski::Format, stream::unhex},
    term::{Term, View},
    workbench::{Algorithm, Conversion, Target},
};
use zxski_haskell::IntBits;

use super::terms::{PROBING_STEPS, TermReader, TermSettings};
use crate::{
    error::{Error, Note, Remedy, Result},
    reading::Reading,
    source::Source,
    style::{Choice, SHOWN_STEPS, ShownBytes, TermStyle},
};

/// What a text is converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ConvertTo {
    /// The same `lam` program, indented.
    Lam,
    /// A program in Core, after it has been optimised.
    Core,
    /// Another term.
    #[serde(untagged)]
    Term(Target),
}

/// All that a text can be converted to.
pub const CONVERSIONS: &[Choice<ConvertTo>] = {
    use ConvertTo::{Core, Lam, Term};
    &[
        ("ski", Term(Target::Ski), "S, K and I; for fun, lam and hs, what the compiler makes"),
        ("sk", Term(Target::Sk), "S and K"),
        ("skibc", Term(Target::Skibc), "S, K, I, B and C"),
        ("bckw", Term(Target::Bckw), "B, C, K and W"),
        ("lambda", Term(Target::Lambda), "lambdas, in normal form where there is one"),
        ("debruijn", Term(Target::DeBruijn), "lambdas with indices from 0"),
        ("msk", Term(Target::Msk), "Mini-SK's prefix terms"),
        ("iota", Term(Target::Iota), "Iota: * and i"),
        ("jot", Term(Target::Jot), "Jot: 0 and 1"),
        ("lazy", Term(Target::Lazy), "Lazy K, in S, K and I"),
        ("blc", Term(Target::Blc), "binary lambda calculus, in digits"),
        ("blc8", Term(Target::Blc8), "the same, packed into bytes"),
        ("lam", Lam, "a lam program, indented"),
        ("core", Core, "a compiled program in Core, after it has been optimised"),
    ]
};

/// The ways to remove lambdas.
pub const ALGORITHMS: &[Choice<Algorithm>] = &[
    ("rosenbloom", Algorithm::Rosenbloom, "S at each application and K at each leaf"),
    ("k", Algorithm::K, "one K for a whole subterm that lacks the variable"),
    ("turner", Algorithm::Turner, "as k, with eta, and B and C where the target has them"),
    ("kiselyov", Algorithm::Kiselyov, "all the variables of an application at once"),
];

/// What [`convert`] is to do.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ConvertRequest {
    /// The term or the program.
    pub source: Source,
    /// The default is `ski`. If nothing but a format is asked for, the term stays as it is.
    pub to: Option<ConvertTo>,
    /// How lambdas are removed. The default is Turner's way.
    pub algorithm: Option<Algorithm>,
    /// The one variable to remove.
    pub variable: Option<String>,
    /// Whether the working is shown.
    pub steps: bool,
    /// Whether to give the size that each algorithm comes to, in place of a term.
    pub sizes: bool,
    /// The width of Haskell's `Int`.
    pub int_bits: IntBits,
    /// How terms are read and written.
    pub settings: TermSettings,
}

impl ConvertRequest {
    fn abstracts(&self) -> bool {
        self.algorithm.is_some() || self.variable.is_some() || self.sizes
    }
}

/// What a text was converted to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Converted {
    /// The new text, unless sizes were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub result: Option<String>,
    /// The file that it stands for, if that is binary. JSON leaves it out.
    #[serde(skip)]
    pub contents: Option<Vec<u8>>,
    /// The symbols in it, if it is a new term.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<usize>,
    /// The size that each algorithm gives, by its name, unless that is over `size_limit`.
    #[serde(flatten)]
    pub sizes: BTreeMap<String, Option<usize>>,
    /// The limit on those sizes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size_limit: Option<usize>,
    /// Remarks on the text and on the result.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Note>,
}

/// Converts a text. If the working is asked for, `show` is given each step as it is found, since
/// there may be more of them than memory holds.
///
/// # Errors
/// The text is faulty, the request does not suit it, a limit is reached, or `show` fails.
pub fn convert<E: From<Error>>(
    mut request: ConvertRequest,
    show: impl FnMut(String) -> std::result::Result<(), E>,
) -> std::result::Result<Converted, E> {
    let mut reading = Reading::new(std::mem::take(&mut request.source), request.settings.lang)
        .with_int_bits(request.int_bits);
    if matches!(reading.lang, Lang::Fun | Lang::Lam | Lang::Hs)
        || matches!(request.to, Some(ConvertTo::Lam | ConvertTo::Core))
    {
        let result = Some(program(&mut reading, &request)?);
        return Ok(Converted { result, notes: reading.notes, ..Converted::default() });
    }
    let mut reader = TermReader::new(&request.settings, reading.chosen())?;
    let term = reader.read(reading)?;
    let mut converted = Converted { notes: reader.notes.clone(), ..Converted::default() };
    let (mut style, settings) = (reader.style(), &request.settings);
    let Some(mut conversion) = conversion(&request, &term)? else {
        return Ok(Converted { result: Some(style.result(&term)), ..converted });
    };
    if request.sizes {
        let (size_limit, sizes) = (Some(conversion.limits.size), sizes(conversion, &term)?);
        return Ok(Converted { sizes, size_limit, ..converted });
    }
    if conversion.target == Target::DeBruijn && settings.format.is_none() {
        style.format = Format::DeBruijn;
    }
    let result = conversion.apply(&term).map_err(Error::from)?;
    if conversion.target == Target::Lambda && result.subterms().any(is_redex) {
        converted.notes.push(Note::new("found no normal form within the limits"));
    }
    let encoded = conversion.target.encode(&result).map_err(Error::from)?;
    if conversion.target == Target::Blc8 && !request.steps {
        converted.contents = encoded.as_deref().map(unhex).transpose().map_err(Error::from)?;
    }
    if request.steps {
        conversion.limits = settings.limits(SHOWN_STEPS, &term);
        working(&conversion, &term, style, encoded.is_some(), settings, show)?;
    }
    let text = encoded.unwrap_or_else(|| style.term(&result));
    Ok(Converted { result: Some(text), size: Some(result.size()), ..converted })
}

/// The text of a program, which is no term.
fn program(reading: &mut Reading, request: &ConvertRequest) -> Result<String> {
    let (text, lang) = (&reading.source.text, reading.lang);
    let is_plain = !request.abstracts() && !request.steps;
    let converted = match request.to {
        Some(ConvertTo::Lam) if is_plain && lang == Lang::Lam => {
            lam::parse(text).map(|program| program.to_string())
        }
        Some(ConvertTo::Lam) => {
            let error = Error::usage("converting to lam only indents a lam program");
            return Err(Error { remedy: Some(Remedy::Needs(Lang::Lam)), ..error });
        }
        Some(ConvertTo::Core) if reading.has_terms() || !is_plain => {
            return Err(Error::usage("only a whole program is converted to core")
                .with_help("choose a notation such as fun, and ask for nothing else"));
        }
        None | Some(ConvertTo::Core | ConvertTo::Term(Target::Ski))
            if is_plain && request.settings.format.is_none() =>
        {
            let lowered = match lang {
                Lang::Hs => reading.haskell.lower(&reading.source).map(|it| (it.core, it.main)),
                _ => lower(text, lang),
            };
            lowered.and_then(|(mut core, root)| {
                reading.warn(core.warnings());
                if request.to != Some(ConvertTo::Core) {
                    return core_listing(core, root);
                }
                ir::optimise(&mut core, root);
                Ok(core.print(root))
            })
        }
        _ => {
            return Err(Error::usage(format!("a {lang} program is compiled, and is no term"))
                .with_help("converting it to ski shows what it becomes"));
        }
    };
    converted.map_err(|error| reading.refusal(error))
}

/// The conversion that is asked for, unless the term is only to be written in another format.
fn conversion(request: &ConvertRequest, term: &Term) -> Result<Option<Conversion>> {
    let is_plain = !request.abstracts() && !request.steps;
    let target = match request.to {
        Some(ConvertTo::Term(Target::Lambda | Target::DeBruijn | Target::Blc | Target::Blc8))
            if request.abstracts() =>
        {
            let message = "an algorithm, a variable or sizes need a target made of combinators";
            return Err(Error::usage(message));
        }
        Some(ConvertTo::Term(target)) => target,
        None if is_plain
            && (request.settings.format.is_some() || request.settings.decoration.is_some()) =>
        {
            return Ok(None);
        }
        _ => Target::Ski,
    };
    if let Some(name) = request.variable.as_ref().filter(|name| !can_be_bound(name, term)) {
        return Err(Error::usage(format!(
            "only a variable can be removed, and `{name}` is not one"
        )));
    }
    let mut conversion = Conversion::to(target);
    conversion.algorithm = request.algorithm.unwrap_or_default();
    conversion.variable = request.variable.clone();
    conversion.limits = request.settings.limits(PROBING_STEPS, term);
    Ok(Some(conversion))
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
fn working<E: From<Error>>(
    conversion: &Conversion,
    term: &Term,
    style: TermStyle,
    encoded: bool,
    settings: &TermSettings,
    mut show: impl FnMut(String) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    /// The caller's error, as the conversion can make one.
    struct Stopped<E>(E);
    impl<E: From<Error>> From<zxski_core::Error> for Stopped<E> {
        fn from(error: zxski_core::Error) -> Self {
            Stopped(Error::from(error).into())
        }
    }
    let (mut previous, mut shown) = (None::<Term>, ShownBytes::new(settings.max_steps));
    let last = conversion.working(term, |term| {
        let Some(previous) = previous.replace(term.clone()) else { return Ok(()) };
        let step = style.term(&previous);
        let bytes = step.len();
        show(step).and_then(|()| Ok(shown.add(bytes)?)).map_err(Stopped)
    });
    let last = last.map_err(|Stopped(error)| error)?;
    if encoded { show(style.term(&last)) } else { Ok(()) }
}

fn sizes(mut conversion: Conversion, term: &Term) -> Result<BTreeMap<String, Option<usize>>> {
    let size = |&(name, algorithm, _): &Choice<Algorithm>| {
        conversion.algorithm = algorithm;
        match conversion.apply(term) {
            Ok(result) => Ok((name.into(), Some(result.size()))),
            Err(error) if error.kind() == ErrorKind::Limit => Ok((name.into(), None)),
            Err(error) => Err(error.into()),
        }
    };
    ALGORITHMS.iter().map(size).collect()
}
