//! The built-in combinators, with their names and meanings.

/// A combinator that the rewriter knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combinator {
    /// `S x y z = x z (y z)`
    S,
    /// `K x y = x`
    K,
    /// `I x = x`
    I,
    /// `B x y z = x (y z)`
    B,
    /// `C x y z = x z y`
    C,
    /// `W x y = x y y`
    W,
    /// `T x y = y x`, which `msk` calls `J`.
    T,
    /// `R x y z = y z x`
    R,
    /// `+ n f x = f (n f x)`, and `+` of a numeral is the next numeral.
    Succ,
    /// `F x y = y`. It belongs to `msk`: in `ski` the letter is a variable.
    F,
    /// `Y f = f (Y f)`. It belongs to `msk` and `lc`: in `ski` the letter is a variable.
    Y,
}

use Combinator::*;

/// In the order of the variants: the name, the arity, and the same function as a lambda term.
const TABLE: [(Combinator, &str, u32, &str); 11] = [
    (S, "S", 3, "x->y->z->x z(y z)"),
    (K, "K", 2, "x->y->x"),
    (I, "I", 1, "x->x"),
    (B, "B", 3, "x->y->z->x(y z)"),
    (C, "C", 3, "x->y->z->x z y"),
    (W, "W", 2, "x->y->x y y"),
    (T, "T", 2, "x->y->y x"),
    (R, "R", 3, "x->y->z->y z x"),
    (Succ, "+", 3, "n->f->x->f(n f x)"),
    (F, "F", 2, "x->y->y"),
    (Y, "Y", 1, "f->(x->f(x x))(x->f(x x))"),
];

impl Combinator {
    pub(crate) fn all() -> impl Iterator<Item = Combinator> {
        TABLE.iter().map(|row| row.0)
    }

    /// Those that `ski` and `cl` know by name.
    pub(crate) fn of_name(name: &str) -> Option<Combinator> {
        Combinator::all().find(|known| known.name() == name && !matches!(known, F | Y))
    }

    /// The letter, or `+`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn arity(self) -> u32 {
        TABLE[self as usize].2
    }

    /// The same function as a lambda term.
    pub fn to_lambda(self) -> super::Term {
        TABLE[self as usize].3.parse().expect("the table holds terms")
    }
}
