//! The steps that compiled code is made of. A Z80 has instructions for each, and the native twin
//! takes the same steps on the same cells.
//!
//! Compiled code has the reducer's cells and its collector, but it fills them in its own way. Every
//! value and every piece of delayed work is one cell, and its first word says which:
//!
//! ```text
//!  ( ..11 , ● )      the first field of a constructor, and the rest of its fields
//!  ( ..10 , ● )      the tag of any other constructor, and its fields
//!  ( ..10 , ● )      a closure: the routine that takes its argument, and what that has captured
//!  ( number , n )    a number, or the position of a constructor that has no fields
//!  ( ..00 , ● )      a thunk: the routine that works it out, and what that has captured
//! ```
//!
//! Several fields are a chain of cells, `( a , ● ) ─▶ ( b , c )`, and one field is just itself. So
//! an item of a list takes one cell. A routine gives its result *open*, as the two words of a cell
//! in BC and DE, and a thunk is overwritten with them. A function that only gives numbers gives them
//! *raw*, in HL.
//!
//! The stack comes down from the end of the heap. Its first words are the *roots*, which point at
//! the program's constants. Nothing else outlives a call, so the collector needs to know only which
//! words of each [`Frame`] are raw.

use super::{Device, Rule, Tag};

/// A place for a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Register {
    HL,
    DE,
    BC,
}

impl Register {
    /// Every register, in the order in which arguments take them. Further arguments take slots.
    pub const ALL: [Register; 3] = [Register::HL, Register::DE, Register::BC];
}

/// A word that is known when the image is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    /// Just these bits.
    Number(u16),
    /// One of the machine's tags.
    Tag(Tag),
    /// The first word of a thunk whose routine has this index.
    Thunk(u32),
    /// The first word of a closure, likewise.
    Closure(u32),
    /// The first word of a thunk that selects from a pair, which the collector can do too.
    Selector(Rule),
}

/// Where a word comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// A register.
    Register(Register),
    /// The step itself.
    Constant(Constant),
    /// A word of memory that is used as one more register.
    Slot(u16),
    /// A root, counted from the end of the heap.
    Root(u16),
}

/// A question about a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// What `eq`, `lt` or `le` makes of it and this operand.
    Compare(Rule, Source),
    /// Whether it is this, given that its low byte tells.
    Is(Constant),
    /// Whether it points at a cell.
    IsPointer,
    /// Whether the cell that it points at is a number.
    HoldsNumber,
    /// Whether the first word of that cell is a pointer.
    HoldsPair,
}

/// Bit `n` is set if the word that lies `n` deep on the stack is no concern of the collector's.
pub type Frame = u128;

/// A routine of the runtime. An integer is *split* if BC is the tag of a number and DE its value, or
/// else BC points at its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    /// Evaluates the cell HL, and gives it open.
    Open,
    /// The same. If the caller is itself a thunk, the cell becomes an indirection to that one, so
    /// that a chain of them takes no stack.
    OpenLast,
    /// Evaluates the cell HL, and gives its number in HL.
    Number,
    /// Evaluates the cell HL, and gives it split.
    Integer,
    /// Evaluates what is split, and gives it split.
    Settle,
    /// Evaluates what is split, and gives it open.
    Widen,
    /// Takes what is open, and gives it split.
    Narrow,
    /// Takes what is split, and gives its cell in HL.
    Join,
    /// Takes what is open, and gives a new cell of it in HL.
    New,
    /// Makes a new cell of BC and DE, and then one of HL and that cell, which it gives in HL.
    NewTwo,
    /// Applies the open closure to the cell HL, and gives the result open.
    Apply,
    /// Does what the braces of a rule say. The operands are in HL and DE: raw, or cells for big
    /// integers. A byte of input comes back in HL, and a big integer open.
    Rule(Rule),
    /// Performs an operation on the raw operands in the first slots, and gives its result in HL.
    Device(Device),
}

/// What can be called. A call may destroy every register and every slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// The routine with this index.
    Routine(u32),
    /// The same, past any [`Step::Check`] at its start. A thunk or a closure has just been counted.
    Counted(u32),
    /// The runtime.
    Service(Service),
}

/// One thing that a routine does. A label is a number that is unique in its routine.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// Marks the place of a label.
    Label(u32),
    /// Says that what follows comes from this line of the source, counted from 1.
    Line(u32),
    /// Copies a word to a register.
    Load(Register, Source),
    /// Copies a register to a slot.
    Store(u16, Register),
    /// Exchanges HL and DE.
    Swap,
    /// Puts a register on the stack.
    Push(Register),
    /// Takes the top of the stack into a register.
    Pop(Register),
    /// Takes it, and forgets it.
    Drop,
    /// Exchanges it with HL.
    Exchange,
    /// Copies the word that lies this deep on the stack.
    Peek(Register, u16),
    /// Copies the words of the cell HL to two registers, of which the first is not HL. It destroys HL.
    Words(Register, Register),
    /// Replaces the cell that the register points at by its second word.
    Second(Register),
    /// Overwrites the cell HL with BC and DE, and destroys HL.
    Fill,
    /// Replaces HL by the byte at half of it in the program's [text](Code::text).
    Letter,
    /// Replaces a register by what the rule makes of it and an operand, with the registers that
    /// [`Needs`] lists. If the rule declines, it destroys the register and goes to the label.
    Calculate(Rule, Register, Source, Option<u32>),
    /// Goes to the label if the test of the register has this answer.
    Branch(Test, Register, bool, u32),
    /// Goes to the label.
    Jump(u32),
    /// Calls, and comes back.
    Call(Callee, Frame),
    /// Goes on in the callee, which comes back to this routine's caller.
    Leave(Callee),
    /// Empties the stack down to the roots, since the run is about to fail.
    Abandon,
    /// Goes back to the caller.
    Return,
    /// Counts one step of the run, and collects if the stack is near the cells. It keeps these
    /// arguments, of which those marked `true` are raw.
    Check(Vec<(Source, bool)>),
}

impl Rule {
    /// Whether a [`Step::Calculate`] or a [`Test::Compare`] can do it.
    pub(crate) fn has_step(self) -> bool {
        use Rule::*;
        self.has_fallback()
            || matches!(self, Add | Sub | Mul | Div | Mod | And | Or | Xor | ShiftLeft | ShiftRight)
            || matches!(self, Eq | Ne | Lt | Le | Gt | Ge)
    }
}

impl Step {
    /// The label that it may go to.
    pub(crate) fn target(&mut self) -> Option<&mut u32> {
        match self {
            Step::Jump(to) | Step::Branch(.., to) | Step::Calculate(.., Some(to)) => Some(to),
            _ => None,
        }
    }
}

/// The registers that a [`Step::Calculate`] takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Needs {
    /// It works on any, and destroys no other.
    Any,
    /// It works on HL, and destroys DE.
    HlAndDe,
    /// It works on HL, with the operand in DE, and destroys DE and BC.
    All,
}

impl Needs {
    /// For `rule`, with an operand that may be a `constant`.
    pub fn of(rule: Rule, constant: Option<u16>) -> Needs {
        use Rule::*;
        // A product by a constant is a doubling for each of its bits, and a sum for each 1.
        let turns = |factor: u16| factor.ilog2() + factor.count_ones() - 1;
        match (rule, constant) {
            (Add | Sub | AddOr | SubOr | And | Or | Xor, _) => Needs::Any,
            (ShiftLeft | ShiftRight, Some(..16)) => Needs::Any,
            (Div | Mod, Some(divisor @ 2..=256)) if divisor.is_power_of_two() => Needs::Any,
            (Mul, Some(factor @ 1..)) if turns(factor) <= 16 => Needs::HlAndDe,
            (MulOr, Some(factor @ 1..)) if turns(factor) <= 4 => Needs::HlAndDe,
            _ => Needs::All,
        }
    }
}

/// A function, or the code of a thunk or of a closure. The last two get what they have captured in
/// DE, and a closure its argument in HL.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Routine {
    /// The definition that it is a part of.
    pub name: String,
    /// The first word of the cells that hold it, unless it is only ever called.
    pub atom: Option<Constant>,
    /// Roughly how many loops it is in.
    pub heat: u32,
    /// Whether bytes are to be spent on its speed.
    pub is_hurried: bool,
    /// What it does.
    pub steps: Vec<Step>,
}

/// The routines of a compiled program. The run starts in the first.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Code {
    /// By their indices.
    pub routines: Vec<Routine>,
    /// Its strings, each ended by a 0.
    pub text: Vec<u8>,
    /// How many roots it has.
    pub roots: u16,
    /// How many slots it uses.
    pub slots: u16,
    /// A power of two: the most bytes that the stack grows from one counted step to the next.
    pub stride: u16,
    /// The lines of its source.
    pub source: Vec<String>,
}

impl Code {
    /// Every step of every routine.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.routines.iter().flat_map(|routine| &routine.steps)
    }

    /// Every call of the runtime.
    pub fn services(&self) -> impl Iterator<Item = Service> {
        self.steps().filter_map(|step| match *step {
            Step::Call(Callee::Service(service), _) | Step::Leave(Callee::Service(service)) => {
                Some(service)
            }
            _ => None,
        })
    }

    /// The rules whose routines it needs.
    pub fn rules(&self) -> impl Iterator<Item = Rule> {
        let calculated = self.steps().filter_map(|step| match *step {
            Step::Calculate(rule, _, Source::Register(_), _)
                if Needs::of(rule, None) == Needs::All =>
            {
                Some(rule)
            }
            _ => None,
        });
        let called = self
            .services()
            .filter_map(|it| if let Service::Rule(rule) = it { Some(rule) } else { None });
        let selected = self.routines.iter().filter_map(|routine| match routine.atom {
            Some(Constant::Selector(rule)) => Some(rule),
            _ => None,
        });
        calculated.chain(called).chain(selected)
    }
}

/// The bytes of stack that the runtime may use for itself.
pub const RUNTIME_STACK: u16 = 80;
/// Cells are taken with no test up to the end of a page of this many bytes.
pub const PAGE: u16 = 256;
/// What must be free for the cells to enter a new page: that page, and some room for the stack.
pub const PAGE_ROOM: u16 = PAGE + 64;
