//! What constructors and effects are on the machine.
//!
//! A value is a function that takes the alternatives of a `case`, and applies the right one to its
//! fields. So `case` is plain application, and costs one or two rules:
//!
//! | its type has | a value | `case v of ..` |
//! |---|---|---|
//! | one constructor | `pair a b`, `tuple3 a b c` | `v f` |
//! | two | `K`, `F`, `just a`, `cons a b` | `v f g` |
//! | more, with no fields | its tag, a number | `pick f g h more v` |
//! | more | `tuple3 tag a b` | `v (pick f g h more)` |
//!
//! An effect is `Y (K' f x)`. `Y` never overwrites its redex, and `K'` makes `f x` in a new cell each
//! time, so an effect that is shared happens as often as it is reached. A mutable cell is `J (J v)`,
//! whose inner cell is the one that `set` overwrites. The rules for devices never overwrite their own.

use super::code::{Chance, Code, Form, Term};
use crate::{
    ir::{Constructor, Core, Expr, Primitive},
    spec::Rule,
};

/// How many alternatives one `pick` chooses among, before the rest.
pub(super) const PICKED: usize = 3;
/// The rules that hand so many fields to a function.
const TUPLES: [Rule; 6] = [Rule::I, Rule::J, Rule::Pair, Rule::Tuple3, Rule::Tuple4, Rule::Tuple5];

/// Whether `constructor`, which is one of two, takes the first alternative. One with no fields does,
/// and so does `True`.
pub(super) fn comes_first(core: &Core, constructor: Constructor) -> bool {
    let declarations = &core.declarations;
    let rank = |each| (declarations.fields(each) > 0, each != Constructor::TRUE);
    declarations.family(constructor).min_by_key(|&each| rank(each)) == Some(constructor)
}

/// Whether the values of the type of `constructor` are numbers.
pub(super) fn is_enumeration(core: &Core, constructor: Constructor) -> bool {
    core.declarations.family(constructor).len() > 2 && core.declarations.is_enumeration(constructor)
}

/// How many arguments the constructor or the primitive `head` needs before it can be built.
pub(super) fn needs(core: &Core, head: &Expr) -> usize {
    match *head {
        Expr::Constructor(constructor) => {
            let fields = core.declarations.fields(constructor);
            let is_one_rule = match core.declarations.family(constructor).len() {
                1 => fields < TUPLES.len(),
                2 => fields <= 2 && !comes_first(core, constructor),
                _ => fields + 1 < TUPLES.len(),
            };
            if is_one_rule { 0 } else { fields }
        }
        Expr::Primitive(primitive) if primitive.rule().is_none() => primitive.arity(),
        _ => 0,
    }
}

/// `head` applied to `arguments`, of which there are at least as many as it [`needs`].
pub(super) fn build(
    core: &Core,
    code: &mut Code,
    head: &Expr,
    arguments: &[Term],
    chance: Chance,
) -> Term {
    let (own, rest) = arguments.split_at(needs(core, head));
    let function = match *head {
        Expr::Constructor(constructor) => construct(core, code, constructor, own, chance),
        Expr::Primitive(primitive) => match primitive.rule() {
            Some(rule) => code.add(Form::Rule(rule)),
            None => effect(code, primitive, own, chance),
        },
        _ => unreachable!("nothing else has a representation"),
    };
    code.apply(function, rest, chance)
}

/// `fields` is empty if they are simply the next arguments.
fn construct(
    core: &Core,
    code: &mut Code,
    constructor: Constructor,
    fields: &[Term],
    chance: Chance,
) -> Term {
    let count = core.declarations.fields(constructor);
    match core.declarations.family(constructor).len() {
        1 => tuple(code, count, fields, chance),
        2 => {
            let rule = match (comes_first(core, constructor), count) {
                (true, 0) | (false, 3..) => Rule::K,
                (true, _) => Rule::KPrime,
                (false, 0) => Rule::F,
                (false, 1) => Rule::Just,
                (false, 2) => Rule::Cons,
            };
            let inner = (!fields.is_empty()).then(|| tuple(code, count, fields, chance));
            code.rule(rule, inner.as_slice(), chance)
        }
        _ => {
            let tag = code.add(Form::Number(core.declarations.tag(constructor) as i16));
            if is_enumeration(core, constructor) {
                return tag;
            }
            tuple(code, count + 1, &[&[tag], fields].concat(), chance)
        }
    }
}

/// The first `fields` of a tuple of `count`. `C` adds those for which no rule has room.
fn tuple(code: &mut Code, count: usize, fields: &[Term], chance: Chance) -> Term {
    let widest = count.min(TUPLES.len() - 1);
    let (own, more) = fields.split_at(widest.min(fields.len()));
    let start = code.rule(TUPLES[widest], own, chance);
    more.iter().fold(start, |tuple, &field| code.rule(Rule::C, &[tuple, field], chance))
}

fn effect(code: &mut Code, primitive: Primitive, arguments: &[Term], chance: Chance) -> Term {
    if let (Primitive::Device(device), [operands @ .., k]) = (primitive, arguments) {
        let number = code.add(Form::Number(device as i16));
        let last = code.rule(Rule::Device, &[number, *k], chance);
        let keep = |rest, &operand| code.rule(Rule::Operand, &[operand, rest], chance);
        return operands.iter().rfold(last, keep);
    }
    let holder = code.add(Form::Rule(Rule::J));
    let mut rule = |rule, arguments: &[Term]| code.rule(rule, arguments, chance);
    let parts = match (primitive, arguments) {
        (Primitive::Put, &[byte, k]) => [rule(Rule::Put, &[k]), byte],
        (Primitive::PutError, &[byte, k]) => [rule(Rule::PutError, &[k]), byte],
        (Primitive::Get, &[k]) => [rule(Rule::Get, &[]), k],
        (Primitive::NewRef, &[value, k]) => [rule(Rule::BStar, &[k, holder, holder]), value],
        (Primitive::ReadRef, &[cell, k]) => [cell, rule(Rule::J, &[k])],
        (Primitive::WriteRef, &[cell, value, k]) => [cell, rule(Rule::Set, &[value, k])],
        _ => unreachable!("the pass `failures` has replaced `{}`", primitive.name()),
    };
    let fresh = rule(Rule::KPrime, &parts);
    rule(Rule::Y, &[fresh])
}
