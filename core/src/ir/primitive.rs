//! The operations that Core takes for granted.

use std::ops::Range;

use crate::spec::{Device, Rule};

macro_rules! primitives {
    ($($(#[$doc:meta])* $primitive:ident: $name:literal, $arity:literal $(=> $rule:ident)?;)*) => {
        /// A built-in curried function. Numbers have 16 bits, and are signed unless it says not.
        ///
        /// An *answer* is what a whole program is: a chain of effects, each of which holds the rest
        /// as its continuation `k`. A pass may treat an answer as it treats data. On combinators an
        /// effect happens each time that it is reached, however it is shared. In compiled code it
        /// happens when it is first reached, so a front end makes each answer afresh.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Primitive {
            $($(#[$doc])* $primitive,)*
            /// `plot x y k`, and so on, is the answer that evaluates the operands, performs the
            /// operation, and hands `k` its result.
            Device(Device),
        }

        impl Primitive {
            /// The primitive that is printed as `name`.
            pub fn named(name: &str) -> Option<Primitive> {
                match name {
                    $($name => Some(Primitive::$primitive),)*
                    _ => Device::named(name).map(Primitive::Device),
                }
            }

            /// The name that it is printed as.
            pub fn name(self) -> &'static str {
                match self {
                    $(Primitive::$primitive => $name,)*
                    Primitive::Device(device) => device.name(),
                }
            }

            /// How many arguments it takes.
            pub fn arity(self) -> usize {
                match self {
                    $(Primitive::$primitive => $arity,)*
                    Primitive::Device(device) => device.operands() + 1,
                }
            }

            /// The rule of the machine that it is, if it is just one.
            pub(crate) fn rule(self) -> Option<Rule> {
                match self {
                    $($(Primitive::$primitive => Some(Rule::$rule),)?)*
                    _ => None,
                }
            }
        }
    };
}

primitives! {
    /// `add a b`, which wraps.
    Add: "add", 2 => Add;
    /// `sub a b`, which wraps.
    Sub: "sub", 2 => Sub;
    /// `mul a b`, which wraps.
    Mul: "mul", 2 => Mul;
    /// `quot a b` rounds toward zero, and wraps. A divisor of zero is a failure.
    Quot: "quot", 2 => Div;
    /// `rem a b` is what `quot` leaves.
    Rem: "rem", 2 => Mod;
    /// `eq a b`, of two numbers or two truths.
    Eq: "eq", 2 => Eq;
    /// `ne a b`, of two numbers or two truths.
    Ne: "ne", 2 => Ne;
    /// `lt a b`.
    Lt: "lt", 2 => Lt;
    /// `le a b`.
    Le: "le", 2 => Le;
    /// `gt a b`.
    Gt: "gt", 2 => Gt;
    /// `ge a b`.
    Ge: "ge", 2 => Ge;
    /// `and a b`, bit by bit.
    And: "and", 2 => And;
    /// `or a b`, bit by bit.
    Or: "or", 2 => Or;
    /// `xor a b`, bit by bit.
    Xor: "xor", 2 => Xor;
    /// `shiftLeft a n` is 0 unless n is from 0 to 15.
    ShiftLeft: "shiftLeft", 2 => ShiftLeft;
    /// `shiftRight a n` shifts zeros in, and is 0 unless n is from 0 to 15.
    ShiftRight: "shiftRight", 2 => ShiftRight;
    /// `mulHigh a b` is the upper half of the product, without signs.
    MulHigh: "mulHigh", 2 => MulHigh;
    /// `quotWide a b` is `a * 65536 / b` without signs, for an `a` below `b`.
    QuotWide: "quotWide", 2 => QuotWide;
    /// `addOr k a b` is the sum, if both are numbers and it fits. Otherwise it is `k a b`, which
    /// must evaluate both or fail. That makes checked arithmetic, and integers of any size that are
    /// plain numbers while they are small.
    AddOr: "addOr", 3 => AddOr;
    /// `subOr k a b`, likewise.
    SubOr: "subOr", 3 => SubOr;
    /// `mulOr k a b`, likewise.
    MulOr: "mulOr", 3 => MulOr;
    /// `quotOr k a b`, likewise. A divisor of zero goes to `k`.
    QuotOr: "quotOr", 3 => QuotOr;
    /// `remOr k a b`, likewise. A divisor of zero goes to `k`.
    RemOr: "remOr", 3 => RemOr;
    /// `eqOr k a b`, likewise.
    EqOr: "eqOr", 3 => EqOr;
    /// `ltOr k a b`, likewise.
    LtOr: "ltOr", 3 => LtOr;
    /// `leOr k a b`, likewise.
    LeOr: "leOr", 3 => LeOr;
    /// `bigAdd a b`, of integers of any size. Each of them, and the result, is a number if it fits
    /// one, and otherwise a value that the checked primitives hand to their `k`.
    BigAdd: "bigAdd", 2 => BigAdd;
    /// `bigSub a b`, likewise.
    BigSub: "bigSub", 2 => BigSub;
    /// `bigMul a b`, likewise.
    BigMul: "bigMul", 2 => BigMul;
    /// `bigQuot a b`, likewise. A divisor of zero is a failure, which has no place.
    BigQuot: "bigQuot", 2 => BigQuot;
    /// `bigRem a b`, likewise.
    BigRem: "bigRem", 2 => BigRem;
    /// `bigCompare a b` is the sign of `bigSub a b`.
    BigCompare: "bigCompare", 2 => BigCompare;
    /// `seq a b` evaluates `a`, and is `b`.
    Seq: "seq", 2 => Seq;
    /// `first p` is the first field of a value whose type has one constructor, with two fields.
    /// Once `p` has been built, it keeps nothing but that field alive.
    First: "first", 1 => First;
    /// `second p`, likewise.
    Second: "second", 1 => Second;
    /// `isList v` is whether `v` is a list, for an operand that a fallback has been handed.
    IsList: "isList", 1 => IsList;
    /// `fail bytes` stops the run with that message, as an error of the program.
    Fail: "fail", 1;
    /// `limit bytes` stops the run with that message, as a limit that has been met.
    Limit: "limit", 1;
    /// `put c k` is the answer that writes the byte `c`.
    Put: "put", 2;
    /// `putError c k` is the answer that writes the byte `c` to the channel for errors.
    PutError: "putError", 2;
    /// `get k` is the answer that hands `k` the next byte of input, or 256 at its end.
    Get: "get", 1;
    /// `exit n` is the answer that ends the run with the status `n`.
    Exit: "exit", 1;
    /// `newRef v k` is the answer that hands `k` a new mutable cell, which holds `v`.
    NewRef: "newRef", 2;
    /// `readRef r k` is the answer that hands `k` what the cell `r` holds.
    ReadRef: "readRef", 2;
    /// `writeRef r v k` is the answer that puts `v` into the cell `r`.
    WriteRef: "writeRef", 3;
    /// `getOnce k` is like `get`, but it is a value: it reads when it is first needed, and not again.
    GetOnce: "getOnce", 1 => Get;
    /// `putOnce k c` is like `put`, but writes only when it is first needed. 256 ends the run.
    PutOnce: "putOnce", 2 => Put;
    /// `announce k` is `k`, and makes what is written from then on the message of an error.
    Announce: "announce", 1 => Fail;
}

impl Primitive {
    /// Whether its first argument is the function that takes over when numbers will not do.
    pub(crate) fn has_fallback(self) -> bool {
        self.rule().is_some_and(Rule::has_fallback)
    }

    /// The positions of the arguments that it is sure to evaluate.
    pub(crate) fn operands(self) -> Range<usize> {
        match self.rule() {
            Some(Rule::First | Rule::Second) => 0..1,
            Some(rule) if rule.is_big() => 0..2,
            Some(rule) if rule.is_arithmetic() => usize::from(rule.has_fallback())..self.arity(),
            _ => 0..0,
        }
    }

    pub(crate) fn is_comparison(self) -> bool {
        use Primitive::*;
        self.opposite().is_some() || matches!(self, EqOr | LtOr | LeOr)
    }

    /// The comparison that holds when this one does not.
    pub(crate) fn opposite(self) -> Option<Primitive> {
        use Primitive::*;
        let pairs = [(Eq, Ne), (Lt, Ge), (Gt, Le)].into_iter();
        pairs.flat_map(|(a, b)| [(a, b), (b, a)]).find(|&(one, _)| one == self).map(|pair| pair.1)
    }
}
