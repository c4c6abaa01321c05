//! The operations that Core takes for granted.

macro_rules! primitives {
    ($($(#[$doc:meta])* $primitive:ident: $name:literal, $arity:literal;)*) => {
        /// A built-in curried function. Numbers have 16 bits, and are signed unless it says not.
        ///
        /// An *answer* is what a whole program is: a chain of effects, each of which holds the rest
        /// as its continuation `k`. An effect happens each time that it is reached, however it is
        /// shared, so a pass may treat an answer as it treats data.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Primitive {
            $($(#[$doc])* $primitive,)*
        }

        impl Primitive {
            /// The primitive that is printed as `name`.
            pub fn named(name: &str) -> Option<Primitive> {
                match name {
                    $($name => Some(Primitive::$primitive),)*
                    _ => None,
                }
            }

            /// The name that it is printed as.
            pub fn name(self) -> &'static str {
                match self {
                    $(Primitive::$primitive => $name,)*
                }
            }

            /// How many arguments it takes.
            pub fn arity(self) -> usize {
                match self {
                    $(Primitive::$primitive => $arity,)*
                }
            }
        }
    };
}

primitives! {
    /// `add a b`, which wraps.
    Add: "add", 2;
    /// `sub a b`, which wraps.
    Sub: "sub", 2;
    /// `mul a b`, which wraps.
    Mul: "mul", 2;
    /// `quot a b` rounds toward zero, and wraps. A divisor of zero is a failure.
    Quot: "quot", 2;
    /// `rem a b` is what `quot` leaves.
    Rem: "rem", 2;
    /// `eq a b`, of two numbers or two truths.
    Eq: "eq", 2;
    /// `ne a b`, of two numbers or two truths.
    Ne: "ne", 2;
    /// `lt a b`.
    Lt: "lt", 2;
    /// `le a b`.
    Le: "le", 2;
    /// `gt a b`.
    Gt: "gt", 2;
    /// `ge a b`.
    Ge: "ge", 2;
    /// `and a b`, bit by bit.
    And: "and", 2;
    /// `or a b`, bit by bit.
    Or: "or", 2;
    /// `xor a b`, bit by bit.
    Xor: "xor", 2;
    /// `shiftLeft a n` is 0 unless n is from 0 to 15.
    ShiftLeft: "shiftLeft", 2;
    /// `shiftRight a n` shifts zeros in, and is 0 unless n is from 0 to 15.
    ShiftRight: "shiftRight", 2;
    /// `mulHigh a b` is the upper half of the product, without signs.
    MulHigh: "mulHigh", 2;
    /// `quotWide a b` is `a * 65536 / b` without signs, for an `a` below `b`.
    QuotWide: "quotWide", 2;
    /// `addOr k a b` is the sum, if both are numbers and it fits. Otherwise it is `k a b`, which
    /// must evaluate both or fail. That makes checked arithmetic, and integers of any size that are
    /// plain numbers while they are small.
    AddOr: "addOr", 3;
    /// `subOr k a b`, likewise.
    SubOr: "subOr", 3;
    /// `mulOr k a b`, likewise.
    MulOr: "mulOr", 3;
    /// `quotOr k a b`, likewise. A divisor of zero goes to `k`.
    QuotOr: "quotOr", 3;
    /// `remOr k a b`, likewise. A divisor of zero goes to `k`.
    RemOr: "remOr", 3;
    /// `eqOr k a b`, likewise.
    EqOr: "eqOr", 3;
    /// `ltOr k a b`, likewise.
    LtOr: "ltOr", 3;
    /// `leOr k a b`, likewise.
    LeOr: "leOr", 3;
    /// `seq a b` evaluates `a`, and is `b`.
    Seq: "seq", 2;
    /// `first p` is the first field of a value whose type has one constructor, with two fields.
    /// Once `p` has been built, it keeps nothing but that field alive.
    First: "first", 1;
    /// `second p`, likewise.
    Second: "second", 1;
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
    GetOnce: "getOnce", 1;
    /// `putOnce k c` is like `put`, but writes only when it is first needed. 256 ends the run.
    PutOnce: "putOnce", 2;
    /// `announce k` is `k`, and makes what is written from then on the message of an error.
    Announce: "announce", 1;
}

impl Primitive {
    /// Whether its first argument is the function that takes over when numbers will not do.
    pub(crate) fn has_fallback(self) -> bool {
        use Primitive::*;
        matches!(self, AddOr | SubOr | MulOr | QuotOr | RemOr | EqOr | LtOr | LeOr)
    }

    /// The comparison that holds when this one does not.
    pub(crate) fn opposite(self) -> Option<Primitive> {
        use Primitive::*;
        let pairs = [(Eq, Ne), (Lt, Ge), (Gt, Le)].into_iter();
        pairs.flat_map(|(a, b)| [(a, b), (b, a)]).find(|&(one, _)| one == self).map(|pair| pair.1)
    }
}
