//! Runs the phases in turn, and turns their problems into errors.

use serde::{Deserialize, Serialize};
use zxski_core::{
    Error, ErrorKind,
    ir::{Core, Var},
};

use crate::{
    depth::deep,
    error::{Problem, Result, Span, mixed_tabs},
    library::Library,
    lower::lower,
    names::{Entities, Loader, Resolver, tree::Expr},
    types::Checker,
};

/// The width of `Int`. As JSON it is the number of bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "u8", try_from = "u8")]
pub enum IntBits {
    /// A machine number. A result that does not fit stops the run.
    #[default]
    Sixteen,
    /// GHC's `Int`, at the cost of an `Integer`.
    SixtyFour,
}

impl From<IntBits> for u8 {
    fn from(bits: IntBits) -> u8 {
        if bits == IntBits::Sixteen { 16 } else { 64 }
    }
}

impl TryFrom<u8> for IntBits {
    type Error = &'static str;

    fn try_from(bits: u8) -> std::result::Result<IntBits, &'static str> {
        match bits {
            16 => Ok(IntBits::Sixteen),
            64 => Ok(IntBits::SixtyFour),
            _ => Err("an Int has 16 bits or 64"),
        }
    }
}

/// A program in Core.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Its definitions, with its warnings.
    pub core: Core,
    /// The global that is to be run.
    pub main: Var,
}

/// What checking a program has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checked {
    /// Each function and variable of the top level with its type, in the order of the source.
    pub types: Vec<(String, String)>,
    /// What may not behave as it does under GHC.
    pub warnings: Vec<Error>,
}

/// Compiles a program, in which `getArgs` will give `arguments`.
///
/// # Errors
///
/// GHC would reject the program, or it uses something that is not supported.
pub fn compile(
    source: &str,
    int_bits: IntBits,
    arguments: &[String],
) -> zxski_core::Result<Compiled> {
    Job::program(source, int_bits).run(|stage| stage.compiled(arguments))
}

/// Checks a program, which need not have a `main`.
///
/// # Errors
///
/// As for [`compile`].
pub fn check(source: &str, int_bits: IntBits) -> zxski_core::Result<Checked> {
    Job::program(source, int_bits).run(|stage| stage.checked())
}

/// Checks every definition of the library, which a compile never does, and gives each fault.
///
/// `files` takes the place of the built-in library. It has names such as `Data.List`, and texts.
pub fn check_library(files: Option<&[(&str, &str)]>, int_bits: IntBits) -> Vec<Error> {
    let mut loader = Loader::new(Library::new(files, int_bits == IntBits::SixtyFour));
    let loaded = loader.start().and_then(|()| loader.load_whole_library());
    let (entities, mut problems) = (&loader.entities, Vec::new());
    let outcome = loaded.and_then(|()| {
        let mut checker = Checker::new(entities)?;
        for file in 1..entities.modules.len() as u32 {
            let start = Span { file, start: 0, end: 0 };
            for item in checker.declarations(start)? {
                if let Err(problem) = checker.item(item) {
                    problems.push(problem);
                    checker = Checker::new(entities)?;
                }
            }
        }
        Ok(())
    });
    problems.extend(outcome.err());
    problems.into_iter().map(|problem| to_error(entities, *problem, None)).collect()
}

/// Modules to check in turn, each of which sees those before it, and then perhaps an expression.
pub(crate) struct Job<'a> {
    pub parts: Vec<Part<'a>>,
    pub expression: Option<&'a str>,
    pub int_bits: IntBits,
}

pub(crate) struct Part<'a> {
    pub text: &'a str,
    /// Whether it was typed at a prompt.
    pub is_typed: bool,
}

/// A job whose modules have been checked.
pub(crate) struct Stage<'a> {
    entities: &'a Entities,
    pub checker: Checker<'a>,
    /// The start of the last text, which is the one that errors can point into.
    source: Span,
    /// The types of the names in the last module.
    types: Vec<(String, String)>,
    pub expression: Option<Expr>,
    int_bits: IntBits,
}

impl<'a> Job<'a> {
    fn program(text: &'a str, int_bits: IntBits) -> Self {
        Job { parts: vec![Part { text, is_typed: false }], expression: None, int_bits }
    }

    pub fn run<T>(self, finish: impl FnOnce(&mut Stage) -> Result<T>) -> zxski_core::Result<T> {
        deep(|| {
            let mut loader = Loader::new(Library::new(None, self.int_bits == IntBits::SixtyFour));
            let outcome = self.check(&mut loader).and_then(|mut stage| finish(&mut stage));
            outcome.map_err(|mut problem| {
                let source = loader.entities.modules.iter().rposition(|module| !module.is_library);
                if let Some(name) = problem.missing.take()
                    && let Some(module) = loader.provider(&name)
                {
                    problem = problem.help(format!("add `import {module}`"));
                }
                to_error(&loader.entities, *problem, source)
            })
        })
    }

    fn check<'l>(&self, loader: &'l mut Loader) -> Result<Stage<'l>> {
        loader.start()?;
        let starts = self.parts.iter().map(|part| loader.load_program(part.text, part.is_typed));
        let starts = starts.collect::<Result<Vec<_>>>()?;
        let expression = self.expression.map(|text| loader.load_expression(text)).transpose()?;
        let entities = &loader.entities;
        let (mut checker, mut types) = (Checker::new(entities)?, Vec::new());
        for &start in &starts {
            let binders = checker.module(start)?;
            types = binders.iter().map(|binder| checker.describe(binder)).collect::<Result<_>>()?;
        }
        let source = expression
            .as_ref()
            .map(|expr| expr.span)
            .or(starts.last().copied())
            .unwrap_or_default();
        let expression = expression
            .map(|expr| Resolver::new(entities, expr.span).expression(&expr))
            .transpose()?;
        Ok(Stage { entities, checker, source, types, expression, int_bits: self.int_bits })
    }
}

impl Stage<'_> {
    fn warnings(&self) -> Vec<Error> {
        let mut places = self.checker.uses_of_width.clone();
        places.retain(|span| span.file == self.source.file && self.int_bits == IntBits::Sixteen);
        places.sort_by_key(|span| span.start);
        places.dedup();
        let warning = |span: Span| {
            Error::new(
                ErrorKind::Limit,
                "this depends on the width of `Int`, which is 16 bits here and 64 in GHC",
            )
            .at(span.range())
            .with_help("`--int-bits 64` gives GHC's `Int`")
        };
        places.into_iter().map(warning).collect()
    }

    pub fn checked(&mut self) -> Result<Checked> {
        Ok(Checked { types: std::mem::take(&mut self.types), warnings: self.warnings() })
    }

    pub fn compiled(&mut self, arguments: &[String]) -> Result<Compiled> {
        let Some(entry) = self.checker.entry.take() else {
            return Err(Problem::name("the program has no `main`", self.source)
                .help("add one, such as `main = putStrLn \"Hello\"`"));
        };
        let (mut core, main) =
            lower(self.entities, &mut self.checker, &entry, self.source, arguments)?;
        self.warnings().into_iter().for_each(|warning| core.warn(warning));
        Ok(Compiled { core, main })
    }
}

/// The error for a problem. It has a span if the problem is in the module numbered `source`.
fn to_error(entities: &Entities, problem: Problem, source: Option<usize>) -> Error {
    let Problem { kind, message, span, help, .. } = problem;
    let module = entities.module(span);
    let is_of_layout = matches!(kind, ErrorKind::Syntax | ErrorKind::Type);
    let tabs = is_of_layout.then(|| mixed_tabs(&module.text, span)).flatten();
    let error = if Some(span.file as usize) == source {
        Error::new(kind, message).at(span.range())
    } else if module.is_library && span.file > 0 {
        let line = 1 + module.text[..span.start as usize].matches('\n').count();
        Error::new(kind, format!("{message} (in the library's {}, line {line})", module.name))
    } else {
        Error::new(kind, message)
    };
    let help = [help, tabs].into_iter().flatten().reduce(|help, tabs| format!("{help}; {tabs}"));
    help.into_iter().fold(error, Error::with_help)
}
