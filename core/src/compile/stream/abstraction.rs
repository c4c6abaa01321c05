//! Bracket abstraction for speed: Turner's, with the machine's other rules where they save a step.
//!
//! A variable is numbered by the depth of its lambda, so the one being removed is the highest, and
//! only the applications that use it are visited. It then costs one reduction for each of them.
//! Whatever lacks the variable stays whole, and is evaluated once.

use rustc_hash::FxHashMap;

use crate::{
    Error, ErrorKind, Result,
    compile::{Graph, Node},
    spec::{MAX_ARITY, Rule},
};

/// The most applications with variables in them that may be made on the way.
const MAX_OPEN: usize = 1 << 24;

/// Combinators, applied to each other and to variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Code {
    Closed(Node),
    /// The variable of the lambda at this depth, from 1.
    Variable(u32),
    /// The application with this index, which has a variable in it.
    Open(u32),
}

impl From<Rule> for Code {
    fn from(rule: Rule) -> Code {
        Code::Closed(Node::Rule(rule))
    }
}

struct Open {
    parts: [Code; 2],
    /// Its highest variable.
    top: u32,
    /// Whether that variable is only ever applied to itself, as in a fixed-point combinator.
    is_doubled: bool,
}

/// Makes code. What is closed goes straight into the graph.
#[derive(Default)]
pub(super) struct Builder {
    pub graph: Graph,
    open: Vec<Open>,
    /// The rules that lack arguments. They never change, so one copy of each will do.
    values: FxHashMap<[Node; 2], Node>,
    /// What [`Builder::fix`] gives, once it has been asked for.
    fix: Option<Code>,
    /// How many more steps of work are allowed.
    allowance: usize,
}

impl Builder {
    /// Starts on a closed term, for which `work` steps are allowed.
    pub fn allow(&mut self, work: usize) {
        self.allowance = work;
        self.open.clear();
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        let left = self.allowance.checked_sub(work).filter(|_| self.open.len() < MAX_OPEN);
        self.allowance = left.ok_or_else(|| {
            Error::new(ErrorKind::Limit, "the combinators for this term outgrow the size limit")
        })?;
        Ok(())
    }

    fn top(&self, code: Code) -> u32 {
        match code {
            Code::Closed(_) => 0,
            Code::Variable(depth) => depth,
            Code::Open(index) => self.open[index as usize].top,
        }
    }

    fn is_doubled(&self, code: Code) -> bool {
        matches!(code, Code::Open(index) if self.open[index as usize].is_doubled)
    }

    fn parts(&self, code: Code) -> Option<[Code; 2]> {
        match code {
            Code::Closed(Node::Apply(index)) => {
                Some(self.graph.cells()[index as usize].map(Code::Closed))
            }
            Code::Open(index) => Some(self.open[index as usize].parts),
            _ => None,
        }
    }

    /// The arguments of `code`, if it is `rule` applied to that many.
    fn arguments<const N: usize>(&self, rule: Rule, mut code: Code) -> Option<[Code; N]> {
        let mut arguments = [code; N];
        for argument in arguments.iter_mut().rev() {
            [code, *argument] = self.parts(code)?;
        }
        (code == rule.into()).then_some(arguments)
    }

    /// How many more arguments the rule at the head of `code` waits for.
    fn lacking(&self, mut code: Code) -> usize {
        for given in 0..MAX_ARITY {
            match (code, self.parts(code)) {
                (Code::Closed(Node::Rule(rule)), _) => return rule.arity().saturating_sub(given),
                (_, Some([function, _])) => code = function,
                _ => break,
            }
        }
        0
    }

    pub fn apply(&mut self, function: Code, argument: Code) -> Result<Code> {
        self.spend(1)?;
        let parts = [function, argument];
        let [Code::Closed(function), Code::Closed(argument)] = parts else {
            let top = self.top(function).max(self.top(argument));
            let is_doubled = parts == [Code::Variable(top); 2]
                || parts.iter().all(|&part| self.top(part) < top || self.is_doubled(part));
            self.open.push(Open { parts, top, is_doubled });
            return Ok(Code::Open(self.open.len() as u32 - 1));
        };
        if self.lacking(parts[0]) < 2 {
            return self.graph.apply(function, argument).map(Code::Closed);
        }
        if let Some(&known) = self.values.get(&[function, argument]) {
            return Ok(Code::Closed(known));
        }
        let value = self.graph.apply(function, argument)?;
        self.values.insert([function, argument], value);
        Ok(Code::Closed(value))
    }

    pub fn rule(&mut self, rule: Rule, arguments: &[Code]) -> Result<Code> {
        arguments.iter().try_fold(rule.into(), |function, &argument| self.apply(function, argument))
    }

    /// As `apply`, but it knows recursion by self-application.
    ///
    /// The fixed point of a lambda is a knot, which is tied once and does not grow as it runs. That
    /// of an unknown function is unrolled as it is used, since a knot would keep all of its work.
    pub fn call(&mut self, function: Code, argument: Code) -> Result<Code> {
        if let (Some(outer), Some(inner)) =
            (self.after_doubling(function), self.after_doubling(argument))
        {
            let fix = self.fix()?;
            let point = self.call(fix, inner)?;
            return if outer == inner { Ok(point) } else { self.call(outer, point) };
        }
        if Some(function) == self.fix && self.lacking(argument) > 0 {
            return self.rule(Rule::Knot, &[argument]);
        }
        if function == Rule::I.into() { Ok(argument) } else { self.apply(function, argument) }
    }

    /// `λx. x x`
    fn double(&mut self) -> Result<Code> {
        self.rule(Rule::W, &[Rule::I.into()])
    }

    /// `λf. (λx. x x) (λx. f (x x))`
    pub fn fix(&mut self) -> Result<Code> {
        let double = self.double()?;
        let inner = self.rule(Rule::R, &[double, Rule::B.into()])?;
        let fix = self.rule(Rule::B, &[double, inner])?;
        Ok(*self.fix.insert(fix))
    }

    /// `f`, if `code` is `λx. f (x x)`.
    fn after_doubling(&self, code: Code) -> Option<Code> {
        let doubles = |code| self.arguments(Rule::W, code) == Some([Rule::I.into()]);
        match self.arguments(Rule::B, code) {
            Some([outer, inner]) => doubles(inner).then_some(outer),
            None => doubles(code).then_some(Rule::I.into()),
        }
    }

    /// `λx. body`, where `x` is the variable at `depth`, and `body` has none higher.
    pub fn lambda(&mut self, depth: u32, body: Code) -> Result<Code> {
        if self.top(body) < depth {
            return self.constant(body);
        }
        if !self.is_doubled(body) {
            return self.remove(depth, body, false);
        }
        let (outer, double) = (self.remove(depth, body, true)?, self.double()?);
        self.compose(outer, double)
    }

    /// Takes the variable out of `body`, which has it. If it is `doubled`, `x x` counts as the variable.
    fn remove(&mut self, depth: u32, body: Code, doubled: bool) -> Result<Code> {
        let variable = Code::Variable(depth);
        let (mut tasks, mut done) = (vec![(body, false)], Vec::new());
        while let Some((code, is_ready)) = tasks.pop() {
            let parts = self.parts(code).filter(|&parts| !(doubled && parts == [variable; 2]));
            let Some(parts @ [function, argument]) = parts else {
                done.push(Rule::I.into());
                continue;
            };
            let has = parts.map(|part| self.top(part) == depth);
            if !is_ready {
                tasks.push((code, true));
                tasks.extend((0..2).rev().filter(|&at| has[at]).map(|at| (parts[at], false)));
                continue;
            }
            let mut result = || done.pop().expect("each part with the variable leaves a result");
            let last = result();
            let whole = match has {
                [false, _] => self.compose(function, last)?,
                [true, false] => self.flip(last, argument)?,
                [true, true] => self.share(result(), last)?,
            };
            done.push(whole);
        }
        Ok(done.pop().expect("the body leaves a result"))
    }

    /// `λx. a`
    fn constant(&mut self, a: Code) -> Result<Code> {
        match self.arguments::<2>(Rule::Pair, a) {
            Some(parts) => self.rule(Rule::Cons, &parts),
            None if a == Rule::I.into() => Ok(Rule::F.into()),
            None => self.rule(Rule::K, &[a]),
        }
    }

    /// `λx. f (g x)`
    fn compose(&mut self, f: Code, g: Code) -> Result<Code> {
        match self.arguments(Rule::B, g) {
            _ if g == Rule::I.into() => Ok(f),
            _ if f == Rule::I.into() => Ok(g),
            Some([outer, inner]) => self.rule(Rule::BStar, &[f, outer, inner]),
            None => self.rule(Rule::B, &[f, g]),
        }
    }

    /// `λx. f x a`
    fn flip(&mut self, f: Code, a: Code) -> Result<Code> {
        if let Some([outer, inner]) = self.arguments(Rule::B, f) {
            return self.rule(Rule::CPrime, &[outer, inner, a]);
        }
        match self.arguments(Rule::J, f) {
            Some([first]) => self.rule(Rule::Pair, &[first, a]),
            None if f == Rule::I.into() => self.rule(Rule::J, &[a]),
            None if f == Rule::C.into() => self.rule(Rule::R, &[a]),
            None => self.rule(Rule::C, &[f, a]),
        }
    }

    /// `λx. f x (g x)`
    fn share(&mut self, f: Code, g: Code) -> Result<Code> {
        match self.arguments(Rule::B, f) {
            Some([outer, inner]) => self.rule(Rule::SPrime, &[outer, inner, g]),
            None if g == Rule::I.into() => self.rule(Rule::W, &[f]),
            None => self.rule(Rule::S, &[f, g]),
        }
    }
}
