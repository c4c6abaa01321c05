//! The extensions that a `LANGUAGE` pragma can turn on.

use crate::error::{Problem, Result, Span};

macro_rules! extensions {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Extension { $($name),* }

        const ALL: &[(&str, Extension)] = &[$((stringify!($name), Extension::$name)),*];
    };
}

extensions! {
    BangPatterns BinaryLiterals ConstrainedClassMethods DeriveFunctor EmptyCase ExplicitForAll
    FlexibleContexts FlexibleInstances GeneralizedNewtypeDeriving InstanceSigs LambdaCase MultiWayIf
    NamedFieldPuns NoImplicitPrelude NoMonomorphismRestriction NumericUnderscores
    ScopedTypeVariables StandaloneDeriving TupleSections TypeSynonymInstances
}

/// Names that a pragma may give, and that ask for nothing beyond Haskell 2010.
const ALWAYS_ON: &[&str] = &[
    "DoAndIfThenElse",
    "EmptyDataDecls",
    "ForeignFunctionInterface",
    "Haskell2010",
    "NondecreasingIndentation",
    "PatternGuards",
    "RelaxedPolyRec",
    "Safe",
    "Trustworthy",
];

/// The extensions that are on in one module.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Extensions(u32);

impl Extensions {
    /// What the library's modules have without asking: all that adds to the language.
    pub const LIBRARY: Extensions = Extensions(
        !(1 << Extension::NoImplicitPrelude as u32
            | 1 << Extension::NoMonomorphismRestriction as u32),
    );

    pub fn has(self, extension: Extension) -> bool {
        self.0 >> extension as u32 & 1 == 1
    }

    pub fn with(self, extension: Extension) -> Extensions {
        let more = Extensions(self.0 | 1 << extension as u32);
        match extension {
            Extension::FlexibleInstances => more.with(Extension::TypeSynonymInstances),
            Extension::ScopedTypeVariables => more.with(Extension::ExplicitForAll),
            _ => more,
        }
    }

    /// Turns on the extension that a pragma names.
    pub(super) fn turn_on(&mut self, name: &str, span: Span) -> Result<()> {
        let spelt = name.replace("Generalised", "Generalized");
        match ALL.iter().find(|(known, _)| *known == spelt) {
            Some(&(_, extension)) => *self = self.with(extension),
            None if ALWAYS_ON.contains(&name) => {}
            None => {
                let known: Vec<_> = ALL.iter().map(|(known, _)| *known).collect();
                return Err(Problem::unsupported(&format!("the extension `{name}`"), span)
                    .help(format!("these are: {}", known.join(", "))));
            }
        }
        Ok(())
    }

    /// Refuses `what` unless `extension` is on.
    pub fn require(self, extension: Extension, what: &str, span: Span) -> Result<()> {
        if self.has(extension) {
            return Ok(());
        }
        Err(Problem::syntax(format!("{what} needs the extension `{extension:?}`"), span)
            .help(format!("put `{{-# LANGUAGE {extension:?} #-}}` at the top of the file")))
    }
}
