//! The machine, whole: its cell, its words and its rules. Every reducer is derived from this file.
//!
//! ```text
//!  a cell     ┌───────────────┬───────────────┐     at an address 4k + 3, so that the two low
//!             │ function word │ argument word │     bits of any word say what it is
//!             └───────────────┴───────────────┘
//!  a word     ..11  a cell
//!             ..01  a frame: the argument word of a cell whose argument is being evaluated
//!             ..00  an atom, which is a rule or a tag; on a Z80, the address of its routine
//!             ..10  a count, which only the printer keeps
//! ```
//!
//! There is no stack. On its way down the spine the reducer turns each function word round to
//! point at the cell above, and a rule turns back those that it uses. An operand is evaluated in
//! the same way, through the argument word. So `word`, `link` and `next` are the whole state:
//!
//! ```text
//!   link ─▶ ( ● , y ) ─▶ ( ● , z ) ─▶ TOP        word ─▶ ( S , x )        stands for S x y z
//! ```
//!
//! Cells are taken in order from `next`. Between two rules, when fewer than [`RULE_CELLS`] are
//! left, the collector skips indirections, and moves the highest live cells into the lowest holes.

mod arithmetic;
mod cost;
mod device;
mod equation;
mod fault;
pub mod steps;

pub use arithmetic::Answer;
pub(crate) use arithmetic::count;
pub use device::{Call, Device, MAX_OPERANDS};
pub use equation::{Body, Part};
pub use fault::Fault;

/// Hands the table of rules to the macro `$then`.
///
/// The left side of an equation gives the name and the arity, and `!` marks an operand that is
/// evaluated first. Braces hold what the machine works out for itself. A rule that has neither is
/// plain, and needs nothing but its line here. Any other also needs its arithmetic, in
/// `arithmetic.rs`, and a Z80 routine. New rules go at the end, since the order numbers them.
macro_rules! with_rules {
    ($then:ident) => {
        $then! {
            S:       "S f g x = f x (g x)",
            K:       "K x y = x",
            I:       "I x = x",
            B:       "B f g x = f (g x)",
            C:       "C f g x = f x g",
            F:       "F x y = y",
            J:       "J x f = f x",
            W:       "W f x = f x x",
            R:       "R x f y = f y x",
            // Y leaves its redex as it was, so that input and output in a loop happen again.
            Y:       "Y f = f { the redex }",
            Get:     "G k = k { the next byte of input, or 256 at its end }",
            Put:     "P k !c = { write c, or stop if it is 256 } k",
            // Mini-SK's numbers have 15 bits. When k is I, the value itself is the result.
            Plus:    "+ k !a !b = k { a + b }",
            Minus:   "- k !a !b = k { a - b }",
            Times:   "* k !a !b = k { a * b }",
            Divide:  "/ k !a !b = k { a / b }",
            Equal:   "= k !a !b = k { K if a = b else F }",
            Less:    "< k !a !b = k { K if a < b else F }",
            // Church numerals that keep their digits.
            Church:  "# !n f x = { x if n = 0 else f (# n-1 f x) }",
            Succ:    "succ n f x = f (n f x)",
            // What the compiler uses. Its numbers have 16 bits and a sign. Like `=`, the rules `eq`
            // and `ne` also compare two combinators, which is what truths are.
            SPrime:  "S' k f g x = k (f x) (g x)",
            BStar:   "B* k f g x = k (f (g x))",
            CPrime:  "C' k f g x = k (f x) g",
            KPrime:  "K' f g x = f g",
            IfOne:   "if1 p a b x = p x a b x",
            IfTwo:   "if2 p f x y = p y x (f x y)",
            IfFlip:  "if2' p f x y = p y x (f y x)",
            IfSplit: "if2* p f g x y = p y (f x) (g y)",
            Cons:    "cons x y n c = c x y",
            Knot:    "knot f = f { the result itself }",
            Seq:     "seq !a b = b",
            Fail:    "fail k = { make what is written from here on an error message } k",
            Add:     "add !a !b = { a + b }",
            Sub:     "sub !a !b = { a - b }",
            Mul:     "mul !a !b = { a * b }",
            Div:     "div !a !b = { a / b }",
            Mod:     "mod !a !b = { a % b }",
            Eq:      "eq !a !b = { K if a = b else F }",
            Ne:      "ne !a !b = { K if a != b else F }",
            Lt:      "lt !a !b = { K if a < b else F }",
            Le:      "le !a !b = { K if a <= b else F }",
            Gt:      "gt !a !b = { K if a > b else F }",
            Ge:      "ge !a !b = { K if a >= b else F }",
            // Programs on streams. A count stops at 32767, so that a long one is never taken for a
            // short one, and `# n inc x` takes one step. The high byte of `n` counts the bits taken.
            Pair:    "pair x y f = f x y",
            Inc:     "inc !a = { a + 1, at most 32767 }",
            Shift:   "shift !a !b = { a + 2b, at most 32767 }",
            Bits:    "bits !n f = f { K if bit 7 of n is 0 else F } { the bits after it }",
            // Bits, and the upper halves of wide results. These have no signs.
            And:        "and !a !b = { a and b, bit by bit }",
            Or:         "or !a !b = { a or b, bit by bit }",
            Xor:        "xor !a !b = { a xor b, bit by bit }",
            ShiftLeft:  "shiftLeft !a !b = { a << b }",
            ShiftRight: "shiftRight !a !b = { a >> b }",
            MulHigh:    "mulHigh !a !b = { a * b / 65536 }",
            QuotWide:   "quotWide !a !b = { a * 65536 / b, at most 65535 }",
            // Checked arithmetic. It declines an operand that is no number, and a result that does
            // not fit, so `k` can stop the run, or go on with integers of any size.
            AddOr:   "addOr k !a !b = { a + b }, or else k a b",
            SubOr:   "subOr k !a !b = { a - b }, or else k a b",
            MulOr:   "mulOr k !a !b = { a * b }, or else k a b",
            QuotOr:  "quotOr k !a !b = { a / b }, or else k a b",
            RemOr:   "remOr k !a !b = { a % b }, or else k a b",
            EqOr:    "eqOr k !a !b = { K if a = b else F }, or else k a b",
            LtOr:    "ltOr k !a !b = { K if a < b else F }, or else k a b",
            LeOr:    "leOr k !a !b = { K if a <= b else F }, or else k a b",
            // Constructors, `case`, and mutable cells.
            Just:    "just x n c = c x",
            Tuple3:  "tuple3 x y z f = f x y z",
            Tuple4:  "tuple4 w x y z f = f w x y z",
            Tuple5:  "tuple5 v w x y z f = f v w x y z",
            First:   "fst p = p { K }",
            Second:  "snd p = p { F }",
            Pick:    "pick a b c m !n = { a, b or c if n is 0, 1 or 2, else m (n - 3) }",
            IsList:  "isList x = { K if x is K or cons a b as it stands, else F }",
            Set:     "set v k r = { if r is a cell J x, put v in the place of x } k",
            PutError: "putError k !c = { write c to the channel for errors } k",
            // Integers of any size. An operand or a result is a number if it fits one.
            BigAdd:     "bigAdd !a !b = { a + b }",
            BigSub:     "bigSub !a !b = { a - b }",
            BigMul:     "bigMul !a !b = { a * b }",
            BigQuot:    "bigQuot !a !b = { a / b }",
            BigRem:     "bigRem !a !b = { a % b }",
            BigCompare: "bigCompare !a !b = { the sign of a - b }",
            // The operations of `device.rs`. Like `Y`, these leave their redex as it was.
            Operand: "operand !a k = { keep a for the next device } k",
            Device:  "device !n k = k { what device n makes of its operands }",
        }
    };
}
pub(crate) use with_rules;

macro_rules! tags {
    ($($(#[$doc:meta])* $tag:ident,)*) => {
        /// An atom that is not a rule. It stands only in a function word, or at the end of a chain.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Tag {
            $($(#[$doc])* $tag,)*
        }

        impl Tag {
            /// Every tag.
            pub const ALL: &'static [Tag] = &[$(Tag::$tag),*];
        }
    };
}

tags! {
    /// The argument word is a number, and no pointer. In `ski` it is a free variable's name.
    Number,
    /// The cell was a redex, and the argument word is its result.
    Indirection,
    /// The function word of [`TOP`]: a value that comes back to it ends the evaluation.
    Done,
    /// The end of the spine and of every list. A value that needs itself walks into it.
    End,
    /// The argument word is the chain of limbs of an integer that does not fit a number.
    Big,
    /// A free variable, in the style that tells it from a number. The argument word is no pointer,
    /// but twice the place of its name. Only the images of that style have it.
    Variable,
}

/// The size of a cell on a 16-bit machine: two words.
pub const CELL_BYTES: u16 = 4;
/// The most arguments that a rule may take.
pub const MAX_ARITY: usize = 6;
/// The cell above every spine: (done, end).
pub const TOP: u16 = 0;
/// The cell that keeps two lists alive: (what is still to print, the terms still to run).
pub const ROOTS: u16 = 1;
/// The cell that holds (`word`, `link`) during a collection.
pub const SAVED: u16 = 2;
/// How many cells the machine keeps for itself, at the start of the heap.
pub const OWN_CELLS: u16 = 3;
/// The most cells that one rule may take.
pub const RULE_CELLS: u16 = 4;
/// A collection that frees fewer cells than this ends the run, which would otherwise only crawl.
pub const SPARE_CELLS: u16 = 32;
/// What `G` gives at the end of the input, and what makes `P` stop.
pub const END_OF_TEXT: u16 = 256;
/// The largest of Mini-SK's numbers.
pub const MSK_MAX: u16 = 0x7FFF;

macro_rules! declare {
    ($($rule:ident: $equation:literal,)*) => {
        /// A combinator.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $equation, "`")] $rule,)*
        }

        impl Rule {
            /// Every rule, in the order of the table.
            pub const ALL: &'static [Rule] = &[$(Rule::$rule),*];

            /// The rule's line in the table.
            pub const fn equation(self) -> &'static str {
                match self {
                    $(Rule::$rule => $equation,)*
                }
            }

            /// The label of the rule's routine on a Z80, such as `rule_Add`.
            pub const fn label(self) -> &'static str {
                match self {
                    $(Rule::$rule => concat!("rule_", stringify!($rule)),)*
                }
            }
        }
    };
}
with_rules!(declare);
