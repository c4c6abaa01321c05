//! From a text to the engine that evaluates it.

use zxski_core::{
    compile::{FunEnv, compile_term},
    notation::{
        Lang,
        ski::{Env, Statement},
    },
    term::Term,
};

use super::{
    engine::Engine,
    interpreting::Interpreting,
    reducing::Reducing,
    rewriting::Rewriting,
    settings::{Method, Settings},
};
use crate::{
    error::{Note, Result},
    reading::Reading,
    source::Source,
};

/// What one text of a session leaves for the next.
#[derive(Clone, Default)]
pub(crate) struct Definitions {
    pub terms: Env,
    pub fun: FunEnv,
}

/// The engine for a text. In a session, which has `definitions`, a text that ends in a definition
/// or has only comments needs none.
pub(super) fn engine(
    reading: &mut Reading,
    settings: &Settings,
    definitions: Option<&mut Definitions>,
) -> Result<Option<Box<dyn Engine>>> {
    let (lang, method) = (reading.lang, settings.method(reading.lang));
    let (is_in_session, mut own) = (definitions.is_some(), Definitions::default());
    let Definitions { terms, fun } = definitions.unwrap_or(&mut own);
    let program = match (lang, method) {
        (_, Method::Interpreter) => {
            return Ok(Some(Box::new(Interpreting::new(reading, settings)?)));
        }
        (Lang::Ski | Lang::Cl, _) => {
            let Some(term) = last_term(reading, terms, is_in_session)? else { return Ok(None) };
            if method == Method::Rewriter {
                return Ok(Some(Box::new(Rewriting::new(&term, lang, terms.clone(), settings))));
            }
            compile_term(&term).map_err(|error| reading.refusal(error))?
        }
        (Lang::Fun, _) if is_in_session => {
            let read = fun.read(&reading.source.text).map_err(|error| reading.refusal(error))?;
            let Some(program) = read else { return Ok(None) };
            program
        }
        _ => reading.compile()?,
    };
    let Method::Machine(on) = method else { unreachable!("only a term is rewritten") };
    Ok(Some(Box::new(Reducing::new(program, lang, on, settings)?)))
}

/// The term that a text stands for. Outside a session, a last definition stands for its name.
fn last_term(reading: &mut Reading, terms: &mut Env, is_in_session: bool) -> Result<Option<Term>> {
    let (source, lang) = (&reading.source, reading.lang);
    let term = match terms.read(&source.text, lang) {
        Ok(Some(Statement::Term(term))) => Ok(term),
        Ok(_) if is_in_session => return Ok(None),
        Ok(Some(Statement::Definition(name))) => {
            reading.notes.extend(run_on(source, &name));
            Ok(name)
        }
        // There is no statement, which `parse` has the words for.
        Ok(_) => terms.parse(&source.text, lang),
        Err(error) => Err(error),
    };
    term.map(Some).map_err(|error| reading.refusal(error))
}

/// A note if the definition that ends a text seems to have swallowed the term on the last line.
fn run_on(source: &Source, name: &Term) -> Option<Note> {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with(['/', '*']);
    let mut lines = source.text.lines().rev().filter(is_code);
    let is_term = |line: &str| !line.starts_with([' ', '\t', ')', ';']) && !line.contains('=');
    (lines.next().is_some_and(is_term) && lines.next().is_some()).then(|| {
        let file = &source.name;
        Note::new(format!(
            "{file}: the last line is part of the definition of `{name}`: is a `;` missing?"
        ))
    })
}
