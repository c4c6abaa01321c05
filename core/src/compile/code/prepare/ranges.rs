//! Drops the checks that cannot fail. After `n < 2` has been found false, `n - 1` cannot overflow.

use rustc_hash::FxHashMap;

use super::rewrite;
use crate::{
    compile::code::survey::Survey,
    ir::{Alternative, Constructor, Core, Division, Expr, Id, Primitive, Var, deep},
};

/// The least and the most that a number can be.
type Range = [i32; 2];
const ANY: Range = [i16::MIN as i32, i16::MAX as i32];
/// How far into an operand its range is looked for.
const DEPTH: u32 = 6;

pub(super) fn ranges(core: &mut Core, root: Var, division: Option<Division>) {
    let survey = Survey::new(core, root);
    let mut pass = Ranges { survey, division, known: FxHashMap::default() };
    rewrite(core, root, |core, value| pass.visit(core, value));
}

struct Ranges {
    survey: Survey,
    division: Option<Division>,
    /// The variables that are known to be numbers here.
    known: FxHashMap<Var, Known>,
}

#[derive(Clone, Copy)]
struct Known {
    range: Range,
    is_not_zero: bool,
}

/// The primitive that does the same as `checked` on numbers whose result fits.
fn unchecked(checked: Primitive) -> Primitive {
    use Primitive::*;
    let pairs = [(AddOr, Add), (SubOr, Sub), (MulOr, Mul), (QuotOr, Quot), (RemOr, Rem)];
    let mut pairs = pairs.into_iter().chain([(EqOr, Eq), (LtOr, Lt), (LeOr, Le)]);
    pairs.find(|pair| pair.0 == checked).map_or(checked, |pair| pair.1)
}

/// The range of an operation's exact result, if it has one for all such operands.
fn exact(primitive: Primitive, [a, b]: [Range; 2]) -> Option<Range> {
    let corners = |operation: fn(i32, i32) -> i32| {
        let all = [(a[0], b[0]), (a[0], b[1]), (a[1], b[0]), (a[1], b[1])];
        let all = all.map(|(a, b)| operation(a, b));
        Some([all.into_iter().min()?, all.into_iter().max()?])
    };
    let range = match primitive {
        Primitive::Add => corners(|a, b| a + b),
        Primitive::Sub => corners(|a, b| a - b),
        Primitive::Mul => corners(|a, b| a * b),
        Primitive::Quot if b[0] > 0 => corners(|a, b| a / b),
        Primitive::Rem if b[0] > 0 => Some([if a[0] < 0 { 1 - b[1] } else { 0 }, b[1] - 1]),
        Primitive::And if b[0] >= 0 => Some([0, b[1]]),
        _ if primitive.is_comparison() => Some([0, 1]),
        _ => None,
    };
    range.filter(|range| ANY[0] <= range[0] && range[1] <= ANY[1])
}

impl Ranges {
    /// The range of `id`, if it is sure to be a number.
    fn range(&self, core: &Core, id: Id, depth: u32) -> Option<Range> {
        match core.head(id) {
            (&Expr::Number(number), 0) => Some([number.into(); 2]),
            (Expr::Var(var), 0) => self.known.get(var).map(|known| known.range),
            (&Expr::Primitive(primitive), count) if count == primitive.arity() && depth > 0 => {
                let is_number = match primitive.has_fallback() {
                    true => self.survey.takes_numbers(core, core.spine(id).1[0]),
                    false => primitive.rule()?.is_arithmetic(),
                };
                let operands = <[Id; 2]>::try_from(core.operands(id)).ok().filter(|_| is_number)?;
                let operands = operands.map(|id| self.range(core, id, depth - 1).unwrap_or(ANY));
                Some(exact(unchecked(primitive), operands).unwrap_or(ANY))
            }
            _ => None,
        }
    }

    fn visit(&mut self, core: &mut Core, id: Id) -> Id {
        match core.expr(id).clone() {
            Expr::Let(var, value, body) => {
                let value = deep(|| self.visit(core, value));
                let range = self.range(core, value, DEPTH);
                self.known.extend(range.map(|range| (var, Known { range, is_not_zero: false })));
                let body = deep(|| self.visit(core, body));
                core.bind(var, value, body)
            }
            Expr::Case(test, arms, None) if arms[0].constructor == Constructor::FALSE => {
                let test = deep(|| self.visit(core, test));
                let visit = |arm: &Alternative| {
                    let before = self.known.clone();
                    self.learn(core, test, arm.constructor == Constructor::TRUE);
                    let body = deep(|| self.visit(core, arm.body));
                    self.known = before;
                    Alternative { body, ..arm.clone() }
                };
                let arms = arms.iter().map(visit).collect();
                core.add(Expr::Case(test, arms, None))
            }
            _ => {
                let id = core.map(id, |core, child| self.visit(core, child));
                self.without_check(core, id).unwrap_or(id)
            }
        }
    }

    fn without_check(&self, core: &mut Core, id: Id) -> Option<Id> {
        let (&Expr::Primitive(primitive), 3) = core.head(id) else { return None };
        let (head, arguments) = core.spine(id);
        let [fallback, a, b] = arguments[..] else { return None };
        if !primitive.has_fallback() {
            return None;
        }
        let division = self.division.filter(|it| *core.head(fallback).0 == Expr::Var(it.fallback));
        let least =
            (division.is_some() || self.survey.takes_numbers(core, fallback)).then_some(ANY);
        let operands =
            [self.range(core, a, DEPTH).or(least)?, self.range(core, b, DEPTH).or(least)?];
        let plain = core.add_at(Expr::Primitive(unchecked(primitive)), core.place(head));
        if exact(unchecked(primitive), operands).is_some() {
            return Some(core.apply(plain, &[a, b]));
        }
        let by_zero = division?.by_zero;
        if matches!(core.expr(b), Expr::Var(var) if self.known.get(var).is_some_and(|it| it.is_not_zero))
        {
            return Some(core.apply(plain, &[a, b]));
        }
        // With a test for zero before it, a division need not keep its operands for the fallback.
        let (names, zero) = (["dividend", "divisor"].map(|it| core.variable(it)), core.number(0));
        let operands = names.map(|var| core.mention(var));
        let is_zero = core.operate(Primitive::Eq, &[operands[1], zero]);
        let place = core.spine(fallback).1;
        let (failure, result) = (core.call(by_zero, &place), core.apply(plain, &operands));
        let choice = core.conditional(is_zero, failure, result);
        let as_number = core.operate(Primitive::Add, &[operands[0], zero]);
        let choice = core.seq(as_number, choice);
        Some(core.bind_all(&[(names[0], a), (names[1], b)], choice))
    }

    /// Notes what follows from the `answer` to `test`.
    fn learn(&mut self, core: &Core, test: Id, answer: bool) {
        use Primitive::*;
        match (core.head(test), core.expr(test)) {
            // One arm of `a && b` has the other answer, so the other arm was taken.
            (_, Expr::Case(first, arms, None)) if arms[0].constructor == Constructor::FALSE => {
                let other =
                    Expr::Constructor([Constructor::TRUE, Constructor::FALSE][answer as usize]);
                if let Some(at) = arms.iter().position(|arm| *core.expr(arm.body) == other) {
                    deep(|| self.learn(core, *first, at == 0));
                    deep(|| self.learn(core, arms[1 - at].body, answer));
                }
            }
            ((&Expr::Primitive(primitive), 2), _) if let Some(opposite) = primitive.opposite() => {
                let (relation, operands) =
                    (if answer { primitive } else { opposite }, core.spine(test).1);
                let [a, b] = [0, 1].map(|at| self.range(core, operands[at], DEPTH).unwrap_or(ANY));
                let gap = i32::from(matches!(relation, Lt | Gt));
                let below = |low: Range, high: Range| [low[0], low[1].min(high[1] - gap)];
                let above = |high: Range, low: Range| [high[0].max(low[0] + gap), high[1]];
                let narrowed = match relation {
                    Lt | Le => [below(a, b), above(b, a)],
                    Gt | Ge => [above(a, b), below(b, a)],
                    Eq => [above(below(a, b), b); 2],
                    _ => [[a[0] + i32::from(b == [a[0]; 2]), a[1]], b],
                };
                for (operand, range) in operands.into_iter().zip(narrowed) {
                    if let (&Expr::Var(var), true) = (core.expr(operand), range[0] <= range[1]) {
                        let was_not_zero = self.known.get(&var).is_some_and(|it| it.is_not_zero);
                        let is_not_zero = was_not_zero || relation == Ne && b == [0, 0] && a != b;
                        self.known.insert(var, Known { range, is_not_zero });
                    }
                }
            }
            _ => {}
        }
    }
}
