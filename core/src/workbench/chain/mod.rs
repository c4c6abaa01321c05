//! Checks each step of a chain of reductions.
//!
//! As in Elsa, a single step keeps the names of bound variables, so a renaming is a step of its
//! own, and `=a>` and `=b>` leave definitions folded. Combinators and numerals count as definitions.

mod reach;

use crate::{
    Error, ErrorKind, Result, Span,
    notation::{
        Lang,
        lc::{Chain, Form, Link, Relation},
        ski::Format,
    },
    note::quoted,
    term::{Goal, Limits, Order, Rewriter, Term, View, rewrite::NEVER},
};

/// The most steps in one `=~>` or one series, and the most symbols in a term on the way.
const LIMITS: Limits = Limits { steps: 10_000_000, size: Limits::SIZE };

/// The most symbols, in all, of the terms that are tried for one step.
const EFFORT: usize = 20_000_000;

/// What the check of one step has found.
enum Finding {
    Holds,
    /// It does not hold, and could have given these terms.
    Fails(Vec<Term>),
}

impl Chain {
    /// Checks every step. The error for the first wrong one names the chain, has the place, and
    /// has as its help what the step could have given. A step that is too long to follow is an
    /// error of the kind [`ErrorKind::Limit`].
    pub fn check(&self) -> Result<()> {
        let within = |span: Span| {
            move |error: Error| {
                let cause = match error.kind() {
                    ErrorKind::Limit => format!("this cannot be checked: {error}"),
                    _ => error.to_string(),
                };
                let message = format!("in the chain {}, {cause}", quoted(&self.name));
                error
                    .help()
                    .into_iter()
                    .fold(Error::new(error.kind(), message).at(span), Error::with_help)
            }
        };
        for ((link, sign), pair) in self.links.iter().zip(self.terms.windows(2)) {
            check_step(*link, &pair[0].0, &pair[1].0).map_err(within(sign.start..pair[1].1.end))?;
        }
        match self.terms.last() {
            Some((last, span)) if self.must_finish => check_end(last).map_err(within(span.clone())),
            _ => Ok(()),
        }
    }
}

fn check_step(link: Link, before: &Term, after: &Term) -> Result<()> {
    let (from, to) = if link.is_backward { (after, before) } else { (before, after) };
    // A step that claims a form is compared as Elsa compares it: unfolded, and up to renaming.
    let sameness = if link.form.is_some() { Sameness::UpToRenaming } else { Sameness::Exact };
    if let Finding::Fails(instead) = follow(link.relation, from, to, sameness)? {
        let instead: Vec<String> = instead.iter().map(shown).collect();
        let instead = match (&instead[..], link.relation) {
            ([], Relation::Alpha) => None,
            ([], _) => Some(format!("there is no such reduction of {}", shown(from))),
            ([only], _) => Some(format!("that step gives {only}")),
            _ => Some(format!("that step could give {}", instead.join(", or "))),
        };
        let advice = advice(link.relation, from, to).map(String::from);
        let help: Vec<String> = [instead, advice].into_iter().flatten().collect();
        let error = Error::new(ErrorKind::Runtime, format!("this is not {}", link.relation));
        return Err(error.with_help(help.join("; ")));
    }
    match link.form {
        Some(form) if !is_in(form, &expand(after)?) => {
            Err(Error::new(ErrorKind::Runtime, format!("this term is not in {form}")))
        }
        _ => Ok(()),
    }
}

fn check_end(last: &Term) -> Result<()> {
    let Some(next) = one_step(&expand(last)?, Order::Normal)? else { return Ok(()) };
    let help = format!("it reduces to {}; go on, or write `conf` in place of `eval`", shown(&next));
    Err(Error::new(ErrorKind::Runtime, "the last term can be reduced further").with_help(help))
}

/// A term for a message.
fn shown(term: &Term) -> String {
    match term.size() {
        ..=200 => format!("`{}`", term.display(Format::Lambda).for_lang(Lang::Lc)),
        size => format!("a term of {size} symbols"),
    }
}

/// The term with nothing but lambdas and variables.
fn expand(term: &Term) -> Result<Term> {
    term.spell_out(LIMITS)
}

/// What a term may differ in and still be the same.
#[derive(Clone, Copy, PartialEq)]
enum Sameness {
    Exact,
    UpToRenaming,
}

/// Whether two terms are written the same, with their definitions folded.
fn same(left: &Term, right: &Term, sameness: Sameness) -> bool {
    left.size() == right.size()
        && left.subterms().zip(right.subterms()).all(|(a, b)| match (a.view(), b.view()) {
            (View::App(..), View::App(..)) => true,
            (View::Lambda(x, _), View::Lambda(y, _)) => x == y || sameness != Sameness::Exact,
            (View::Name(x, _), View::Name(y, _)) => x == y,
            (View::App(..) | View::Lambda(..) | View::Name(..), _) | (_, View::Name(..)) => false,
            _ => a == b,
        })
}

fn one_step(term: &Term, order: Order) -> Result<Option<Term>> {
    let mut rewriter = Rewriter::new(term, Goal::UnderLambdas, LIMITS).in_order(order);
    Ok(rewriter.step()?.then(|| rewriter.term()))
}

/// The places of the redexes that are a lambda and its argument.
fn beta_redexes(term: &Term) -> Vec<usize> {
    let is_redex = |part: &Term| match part.view() {
        View::App(function, _) => matches!(function.view(), View::Lambda(..)),
        _ => false,
    };
    term.subterms().enumerate().filter(|(_, part)| is_redex(part)).map(|(at, _)| at).collect()
}

fn follow(relation: Relation, from: &Term, to: &Term, sameness: Sameness) -> Result<Finding> {
    let is_loose = sameness != Sameness::Exact;
    let holds_if = |holds: bool| if holds { Finding::Holds } else { Finding::Fails(Vec::new()) };
    match relation {
        Relation::Alpha => Ok(holds_if(same(from, to, Sameness::UpToRenaming))),
        Relation::Beta => {
            let reducts = beta_redexes(from).into_iter().map(|at| from.contract(at, LIMITS));
            among(reducts, |term| if is_loose { term == to } else { same(term, to, sameness) })
        }
        Relation::Definitions => {
            let to = expand(to)?;
            among([expand(from)].into_iter(), |term| same(term, &to, sameness))
        }
        Relation::Eta => {
            let (from, to) = (expand(from)?, expand(to)?);
            among(from.eta_reducts().map(Ok), |term| same(term, &to, sameness))
        }
        Relation::NormalOrder | Relation::ApplicativeOrder => {
            let is_normal = relation == Relation::NormalOrder;
            let order = if is_normal { Order::Normal } else { Order::Applicative };
            let (next, to) = (one_step(&expand(from)?, order)?, expand(to)?);
            among(next.map(Ok).into_iter(), |term| same(term, &to, sameness))
        }
        Relation::ManyNormal => series(&expand(from)?, &expand(to)?, Order::Normal),
        Relation::ManyApplicative => series(&expand(from)?, &expand(to)?, Order::Applicative),
        Relation::Normalises => {
            let to = expand(to)?;
            among([normal_form(from)].into_iter(), |term| *term == to)
        }
        Relation::Many => any_series(&expand(from)?, &expand(to)?),
    }
}

/// Looks for a term that is `wanted`, and keeps the first few that are not.
fn among(
    terms: impl Iterator<Item = Result<Term>>,
    wanted: impl Fn(&Term) -> bool,
) -> Result<Finding> {
    let (mut others, mut effort) = (Vec::new(), 0);
    for term in terms {
        let term = term?;
        if wanted(&term) {
            return Ok(Finding::Holds);
        }
        effort += term.size();
        if effort > EFFORT {
            return Err(too_much());
        }
        others.extend((others.len() < 4).then_some(term));
    }
    Ok(Finding::Fails(others))
}

fn too_much() -> Error {
    let message = format!("it is not settled within the limit of {EFFORT} symbols tried");
    Error::new(ErrorKind::Limit, message)
}

fn normal_form(term: &Term) -> Result<Term> {
    let mut rewriter = Rewriter::new(term, Goal::Lambdas, LIMITS).stopping_at_loops();
    rewriter.run(&NEVER)?;
    Ok(rewriter.term())
}

/// Whether reductions in one order lead from one term to the other.
fn series(from: &Term, to: &Term, order: Order) -> Result<Finding> {
    let rewriter = Rewriter::new(from, Goal::UnderLambdas, LIMITS);
    let (mut rewriter, mut effort) = (rewriter.in_order(order).stopping_at_loops(), 0);
    loop {
        if rewriter.size() == to.size() {
            effort += to.size();
            if rewriter.term() == *to {
                return Ok(Finding::Holds);
            } else if effort > EFFORT {
                return Err(too_much());
            }
        }
        match rewriter.step() {
            Ok(true) => {}
            Err(error) if rewriter.period().is_none() => return Err(error),
            _ => return Ok(Finding::Fails(vec![rewriter.term()])),
        }
    }
}

/// Whether any reductions lead from one term to the other.
fn any_series(from: &Term, to: &Term) -> Result<Finding> {
    if from == to {
        return Ok(Finding::Holds);
    }
    // A term and its reducts have the same normal form, and normal order finds it.
    let first = normal_form(from);
    match (&first, one_step(to, Order::Normal)?) {
        (Ok(normal), None) if normal == to => return Ok(Finding::Holds),
        (Ok(normal), _) if normal_form(to).is_ok_and(|other| other != *normal) => {
            return Ok(Finding::Fails(vec![normal.clone()]));
        }
        _ => {}
    }
    match reach::reduces_to(from, to, LIMITS, EFFORT) {
        Some(true) => Ok(Finding::Holds),
        Some(false) => Ok(Finding::Fails(vec![first.unwrap_or_else(|_| from.clone())])),
        None => Err(too_much()),
    }
}

fn is_in(form: Form, term: &Term) -> bool {
    let mut pending = vec![term];
    while let Some(term) = pending.pop() {
        let (head, arguments) = term.spine();
        match head.view() {
            View::Lambda(..) if !arguments.is_empty() => return false,
            View::Lambda(_, body) if form != Form::Weak => pending.push(body),
            _ if form != Form::Head => pending.extend(arguments),
            _ => {}
        }
    }
    true
}

/// What to do about a single step that fails, if a nearby claim holds.
fn advice(claimed: Relation, from: &Term, to: &Term) -> Option<&'static str> {
    use {Relation::*, Sameness::*};
    let holds = |relation, how| matches!(follow(relation, from, to, how), Ok(Finding::Holds));
    Some(match claimed {
        Many | ManyNormal | ManyApplicative | Normalises => return None,
        _ if same(from, to, Exact) => "the two terms are the same",
        _ if holds(Alpha, Exact) => "this only renames bound variables, which is `=a>`",
        _ if holds(Definitions, Exact) => "this only unfolds or folds definitions, which is `=d>`",
        _ if claimed != Alpha && holds(claimed, UpToRenaming) => {
            "it is right but for the names, so rename with `=a>`, or fold with `=d>`, in a step of its own"
        }
        _ if holds(Beta, Exact) => "this is one β-reduction, which is `=b>`",
        Alpha => "the two terms differ in more than the names of their bound variables",
        Beta if beta_redexes(from).is_empty() && from.unfold().size() > from.size() => {
            "unfold its definitions with `=d>` first"
        }
        _ => return None,
    })
}
