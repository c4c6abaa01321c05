//! Lowers expressions.

use zxski_core::ir::{Alternative, Constructor, Id};

use super::lowerer::Lowerer;
use crate::{
    depth::deep,
    error::{Result, Span},
    names::tree::Variable,
    patterns::name_for,
    types::tree::{Do, EvidenceId, Item, Statement, Term},
};

impl Lowerer<'_, '_> {
    pub fn terms(&mut self, terms: &[Term]) -> Result<Vec<Id>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    pub fn term(&mut self, term: &Term) -> Result<Id> {
        deep(|| match term {
            Term::Use(item, arguments, span) => {
                let ids = arguments.as_ref().and_then(|arguments| arguments.get());
                let dictionaries = self.each_dictionary(ids.map_or(&[], |ids| ids))?;
                self.use_item(*item, &dictionaries, *span)
            }
            Term::Dictionary(id) => {
                self.dictionary(*id).and_then(|dictionary| self.as_data(dictionary))
            }
            Term::Primitive(name, span) => self.primitive(name, *span),
            Term::Constructor(id) => Ok(self.constructor(*id)),
            Term::Number { value, is_negated, num, span } => {
                self.dictionary(*num).and_then(|num| self.number(value, *is_negated, num, *span))
            }
            Term::Integer(value) => self.integer(value),
            Term::Char(code) => self.character(*code),
            Term::String(codes) => self.string(codes),
            Term::Apply(function, arguments) => {
                let performs = self.is_and_then(function);
                let (function, arguments) = (self.term(function)?, self.terms(arguments)?);
                if let (true, &[_, next]) = (performs, &arguments[..]) {
                    self.core.mark_continuation(next);
                }
                Ok(self.core.apply(function, &arguments))
            }
            Term::RightSection(parts) => {
                let (operator, operand) = (self.term(&parts[0])?, self.term(&parts[1])?);
                let [left, right] = ["x", "y"].map(|name| self.core.variable(name));
                let operands = [left, right].map(|var| self.core.mention(var));
                let body = self.core.apply(operator, &operands);
                let section = self.core.lambda(&[left], body);
                Ok(self.core.bind(right, operand, section))
            }
            Term::Function(arity, clauses) => {
                let name = |at| {
                    clauses.clauses.last().map_or("x", |clause| name_for(&clause.patterns[at]))
                };
                let parameters: Vec<_> =
                    (0..*arity).map(|at| self.core.variable(name(at))).collect();
                self.clauses(&parameters, clauses).map(|body| self.core.lambda(&parameters, body))
            }
            Term::Case(subjects, clauses) => {
                let values = self.terms(subjects)?;
                let vars: Vec<_> = values.iter().map(|_| self.core.variable("x")).collect();
                let body = self.clauses(&vars, clauses)?;
                Ok(vars
                    .into_iter()
                    .zip(values)
                    .fold(body, |body, (var, value)| self.core.bind(var, value, body)))
            }
            Term::Let(block, body) => self.within(block, &mut |lowerer| lowerer.term(body)),
            Term::If(parts) => {
                self.terms(&**parts).map(|ids| self.core.conditional(ids[0], ids[1], ids[2]))
            }
            Term::Do(block) => self.statements(&block.statements, block),
            Term::List(items) => {
                let (items, nil) = (self.terms(items)?, self.core.constructor(Constructor::NIL));
                Ok(items.into_iter().rfold(nil, |rest, item| self.cons(item, rest)))
            }
            Term::Comprehension(item, qualifiers) => {
                let nil = self.core.constructor(Constructor::NIL);
                self.comprehension(item, qualifiers, nil)
            }
            Term::Select { whole, pattern, part, span } => {
                let value = self.use_item(Item::Variable(*whole), &[], Span::default())?;
                let subject = self.core.variable("whole");
                self.select(subject, pattern, *part, *span)
                    .map(|body| self.core.bind(subject, value, body))
            }
            Term::Failure(message, span) => Ok(self.failure(message, *span)),
        })
    }

    /// Whether `term` is the library's function that performs an action, and then goes on.
    fn is_and_then(&self, term: &Term) -> bool {
        matches!(*term, Term::Use(Item::Variable(Variable::Global(id)), ..)
            if self.entities.wired_value("andThen").is_ok_and(|wired| wired == id))
    }

    /// A call of a monad's method.
    fn monadic(
        &mut self,
        method: &str,
        monad: Option<EvidenceId>,
        arguments: &[Id],
        span: Span,
    ) -> Result<Id> {
        let Some(monad) = monad else { return Ok(self.unreachable()) };
        let dictionary = self.dictionary(monad)?;
        let method = self.use_wired(method, &[dictionary], span)?;
        Ok(self.core.apply(method, arguments))
    }

    /// The statements at the end of a `do`.
    fn statements(&mut self, mut rest: &[Statement], block: &Do) -> Result<Id> {
        let mut actions = Vec::new();
        let end = loop {
            let Some(statement) = rest.split_off_first() else { break self.term(&block.last)? };
            let mut go_on = |lowerer: &mut Self| deep(|| lowerer.statements(rest, block));
            match statement {
                Statement::Term(action) => actions.push(self.term(action)?),
                Statement::Let(definitions) => break self.within(definitions, &mut go_on)?,
                Statement::Bind(pattern, action, span) => {
                    let (action, result) =
                        (self.term(action)?, self.core.variable(name_for(pattern)));
                    let body = self.or_else(
                        &mut |lowerer, fallback| {
                            lowerer.match_one(result, pattern, fallback, &mut |lowerer, _| {
                                go_on(lowerer)
                            })
                        },
                        &mut |lowerer| {
                            let message = lowerer.text("Pattern match failure in do expression")?;
                            lowerer.monadic("fail", block.fail, &[message], *span)
                        },
                    )?;
                    let then = self.core.lambda(&[result], body);
                    break self.monadic(">>=", block.monad, &[action, then], Span::default())?;
                }
            }
        };
        actions.into_iter().try_rfold(end, |then, action| {
            self.monadic(">>", block.monad, &[action, then], Span::default())
        })
    }

    /// `[item | qualifiers] ++ after`. Each generator is a loop, and no list is built but the result.
    fn comprehension(&mut self, item: &Term, qualifiers: &[Statement], after: Id) -> Result<Id> {
        let Some((qualifier, rest)) = qualifiers.split_first() else {
            return self.term(item).map(|item| self.cons(item, after));
        };
        deep(|| match qualifier {
            Statement::Let(block) => {
                self.within(block, &mut |lowerer| lowerer.comprehension(item, rest, after))
            }
            Statement::Term(test) => {
                let (test, yes) = (self.term(test)?, self.comprehension(item, rest, after)?);
                Ok(self.core.conditional(test, yes, after))
            }
            // An inner loop is handed what follows it, so that each loop walks only its own list.
            Statement::Bind(..) if !self.core.is_atom(after) => {
                let later = self.core.variable("later");
                let mention = self.core.mention(later);
                let list = self.comprehension(item, qualifiers, mention)?;
                Ok(self.core.bind(later, after, list))
            }
            Statement::Bind(pattern, source, _) => {
                let source = self.term(source)?;
                let [each, list, head, tail] = ["each", "list", name_for(pattern), "rest"]
                    .map(|name| self.core.variable(name));
                let [function, subject, later] =
                    [each, list, tail].map(|var| self.core.mention(var));
                let next = self.core.apply(function, &[later]);
                let body = self.or_else(
                    &mut |lowerer, fallback| {
                        lowerer.match_one(head, pattern, fallback, &mut |lowerer, _| {
                            lowerer.comprehension(item, rest, next)
                        })
                    },
                    &mut |_| Ok(next),
                )?;
                let alternative =
                    Alternative { constructor: Constructor::CONS, fields: vec![head, tail], body };
                let step = self.core.case(subject, vec![alternative], Some(after));
                let (definition, start) =
                    (self.core.lambda(&[list], step), self.core.apply(function, &[source]));
                Ok(self.core.bind_recursive(&[(each, definition)], start))
            }
        })
    }
}
