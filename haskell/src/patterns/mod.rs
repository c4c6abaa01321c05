//! Turns rows of nested patterns into tests of one constructor at a time.
//!
//! This is Wadler's scheme, from *The Implementation of Functional Programming Languages*. Rows that
//! start with constructors share one switch, and a row that fails falls through to those below it.
//! Each row appears once in the plan, so the code is never larger than the patterns.

mod coverage;
pub mod plan;

use rustc_hash::FxHashMap;
use zxski_core::ir::{Core, Var};

pub use coverage::is_exhaustive;
use plan::{Arm, Capture, Plan};

use crate::{depth::deep, types::tree::Pattern};

struct Row<'t> {
    index: usize,
    /// The patterns still to match, the next one last.
    patterns: Vec<&'t Pattern>,
    captures: Vec<Capture<'t>>,
}

/// The plan that matches `subjects` against each row in turn. New variables come from `core`.
pub fn plan<'t>(core: &mut Core, subjects: &[Var], rows: &[&'t [Pattern]]) -> Plan<'t> {
    let row = |(index, row): (_, &&'t [Pattern])| Row {
        index,
        patterns: row.iter().rev().collect(),
        captures: Vec::new(),
    };
    columns(
        core,
        subjects.iter().rev().copied().collect(),
        rows.iter().enumerate().map(row).collect(),
    )
}

/// A name for the value that `pattern` is matched against.
pub fn name_for(pattern: &Pattern) -> &str {
    match pattern {
        Pattern::Bind(binder, _) => &binder.name,
        Pattern::Bang(inner) => deep(|| name_for(inner)),
        _ => "x",
    }
}

impl<'t> Row<'t> {
    /// Takes the next pattern, less the parts of it that only name `subject`.
    fn next(&mut self, subject: Var) -> &'t Pattern {
        let mut pattern = self.patterns.pop().unwrap_or(&Pattern::Wildcard);
        loop {
            pattern = match pattern {
                Pattern::Bind(binder, inner) => {
                    self.captures.push(Capture::Name(binder, subject));
                    inner
                }
                Pattern::Lazy(inner, span) => {
                    self.captures.push(Capture::Lazy(inner, subject, *span));
                    &Pattern::Wildcard
                }
                _ => return pattern,
            }
        }
    }
}

/// Matches `rows` against `subjects`, of which the next is last.
fn columns<'t>(core: &mut Core, mut subjects: Vec<Var>, rows: Vec<Row<'t>>) -> Plan<'t> {
    let mut plan = Plan::default();
    let Some(subject) = subjects.pop() else {
        return Plan::FirstOf(
            rows.into_iter().map(|row| Plan::Matched(row.index, row.captures)).collect(),
        );
    };
    let mut rows = rows.into_iter().map(|mut row| (row.next(subject), row)).peekable();
    while let Some((first, mut row)) = rows.next() {
        let alike = std::iter::from_fn(|| {
            rows.next_if(|(pattern, _)| {
                std::mem::discriminant(*pattern) == std::mem::discriminant(first)
            })
        });
        let subjects = subjects.clone();
        plan.or(deep(|| match first {
            Pattern::Constructor(..) => {
                switch(core, subject, &subjects, std::iter::once((first, row)).chain(alike))
            }
            Pattern::Equal(test) => {
                Plan::Test(subject, test, columns(core, subjects, vec![row]).into())
            }
            Pattern::Bang(inner) => {
                row.patterns.push(inner);
                Plan::Force(
                    subject,
                    columns(core, [subjects, vec![subject]].concat(), vec![row]).into(),
                )
            }
            _ => columns(
                core,
                subjects,
                std::iter::once(row).chain(alike.map(|(_, row)| row)).collect(),
            ),
        }));
    }
    plan
}

fn switch<'t>(
    core: &mut Core,
    subject: Var,
    subjects: &[Var],
    rows: impl Iterator<Item = (&'t Pattern, Row<'t>)>,
) -> Plan<'t> {
    let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
    for (pattern, mut row) in rows {
        if let Pattern::Constructor(constructor, fields) = pattern {
            row.patterns.extend(fields.iter().rev());
            let at = *positions.entry(constructor).or_insert_with(|| {
                groups.push((*constructor, fields, Vec::new()));
                groups.len() - 1
            });
            groups[at].2.push(row);
        }
    }
    let arms = groups.into_iter().map(|(constructor, fields, rows)| {
        let fields: Vec<_> = fields.iter().map(|field| core.variable(name_for(field))).collect();
        let subjects = subjects.iter().chain(fields.iter().rev()).copied().collect();
        Arm { constructor, fields, plan: columns(core, subjects, rows) }
    });
    Plan::Switch(subject, arms.collect())
}
