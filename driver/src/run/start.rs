//! From a text to the engine that evaluates it.

use zxski_core::{
    compile::{FunEnv, GraphEnv},
    notation::{Lang, ski::Env},
};

use super::{
    engine::Engine,
    interpreting::Interpreting,
    reducing::Reducing,
    results::{Chains, Recogniser},
    rewriting::Rewriting,
    settings::{Method, Settings},
};
use crate::{
    error::{Note, Result},
    reading::Reading,
    target::On,
};

/// What one text of a session leaves for the next.
#[derive(Clone, Default)]
pub(crate) struct Definitions {
    pub terms: Env,
    /// Whether `lc` has made any of those, so that `ski` may not be able to write them.
    pub has_lc: bool,
    pub fun: FunEnv,
    pub haskell: zxski_haskell::Session,
    pub graph: GraphEnv,
}

/// The engine for a text. In a session, which has `definitions`, a text that ends in a definition
/// or has only comments needs none.
pub(super) fn engine(
    reading: &mut Reading,
    settings: &Settings,
    definitions: Option<&mut Definitions>,
) -> Result<Option<Box<dyn Engine>>> {
    reading.io = settings.io;
    reading.haskell.int_bits = settings.int_bits;
    if !matches!(settings.on, Some(On::Z80(_))) {
        reading.haskell.arguments.clone_from(&settings.arguments);
    }
    reading.check_io()?;
    let (lang, method) = (reading.lang, settings.method(reading.lang));
    let (is_in_session, mut own) = (definitions.is_some(), Definitions::default());
    let definitions = definitions.unwrap_or(&mut own);
    let program = match (lang, method) {
        (_, Method::Interpreter) => {
            return Ok(Some(Box::new(Interpreting::new(reading, settings)?)));
        }
        _ if reading.has_terms() => {
            return term_engine(reading, settings, definitions, is_in_session);
        }
        (Lang::Fun, _) if is_in_session => {
            let read = definitions
                .fun
                .read(&reading.source.text)
                .map_err(|error| reading.refusal(error))?;
            reading.warn(read.as_ref().map_or(definitions.fun.warnings(), |it| it.warnings()));
            let Some(program) = read else { return Ok(None) };
            program
        }
        (Lang::Hs, _) if is_in_session => {
            let read = reading.haskell.enter(&mut definitions.haskell, &reading.source);
            let Some(program) = read.map_err(|error| reading.refusal(error))? else {
                return Ok(None);
            };
            program
        }
        (Lang::Graph, _) if is_in_session => {
            let read = definitions.graph.read(&reading.source.text);
            let Some(program) = read.map_err(|error| reading.refusal(error))? else {
                return Ok(None);
            };
            program
        }
        _ => reading.compile()?,
    };
    let Method::Machine(on) = method else { unreachable!("only a term is rewritten") };
    Ok(Some(Box::new(
        Reducing::new(program, lang, on, settings)?.of_source(reading.source.clone()),
    )))
}

/// The engine for a text of terms. Outside a session, a last definition of `ski` or `cl` stands for
/// its name.
fn term_engine(
    reading: &mut Reading,
    settings: &Settings,
    Definitions { terms: env, has_lc, .. }: &mut Definitions,
    is_in_session: bool,
) -> Result<Option<Box<dyn Engine>>> {
    for source in &settings.definitions {
        let mut definition = Reading::new(source.clone(), reading.chosen());
        definition.script(env)?;
        reading.notes.append(&mut definition.notes);
    }
    let mut script = reading.script(env)?;
    *has_lc |= script.lang == Lang::Lc && !script.definitions.is_empty();
    if script.terms.is_empty() && script.chains.is_empty() {
        if is_in_session {
            return Ok(None);
        }
        let last = script.value().map_err(|error| reading.refusal(error))?;
        if script.lang == Lang::Lc && settings.io.is_none() {
            reading.notes.push(Note::new("the text has only definitions, so it has no result"));
        } else {
            script.terms.push(last);
        }
    }
    let (chains, recogniser) =
        (Chains::check(&script.chains, &reading.source), Recogniser::new(&script, env));
    Ok(Some(match settings.method(script.lang) {
        Method::Machine(on) if !script.terms.is_empty() && chains.all_hold() => {
            let reducing =
                Reducing::new(reading.compile_script(&script)?, script.lang, on, settings)?;
            Box::new(reducing.of_terms(chains, recogniser))
        }
        _ => Box::new(Rewriting::new(script.terms, chains, recogniser, env.clone(), settings)),
    }))
}
