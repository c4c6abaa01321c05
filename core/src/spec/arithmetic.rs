//! What the braces of the table's arithmetic come to.

use super::{Fault, MAX_ARITY, MSK_MAX, Rule};

/// What a rule makes of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A number of 16 bits.
    Number(u16),
    /// `K` or `F`.
    Truth(bool),
    /// The run stops.
    Fault(Fault),
}

impl Rule {
    /// The answer for these operands, which fill the array from its start, if the rule is
    /// arithmetic. All of such a rule's arguments are operands, but for a first that is a
    /// continuation.
    #[inline(always)]
    pub const fn calculate(self, operands: [u16; MAX_ARITY]) -> Option<Answer> {
        use Answer::{Number, Truth};
        let [a, b, ..] = operands;
        let (x, y) = (a.cast_signed(), b.cast_signed());
        Some(match self {
            Rule::Divide | Rule::Div | Rule::Mod if b == 0 => Answer::Fault(Fault::DivisionByZero),
            Rule::Plus => Number(a.wrapping_add(b) & MSK_MAX),
            Rule::Minus => Number(a.wrapping_sub(b) & MSK_MAX),
            Rule::Times => Number(a.wrapping_mul(b) & MSK_MAX),
            Rule::Divide => Number(a / b),
            Rule::Less => Truth(a < b),
            Rule::Add => Number(a.wrapping_add(b)),
            Rule::Sub => Number(a.wrapping_sub(b)),
            Rule::Mul => Number(a.wrapping_mul(b)),
            Rule::Div => Number(x.wrapping_div(y).cast_unsigned()),
            Rule::Mod => Number(x.wrapping_rem(y).cast_unsigned()),
            Rule::Equal | Rule::Eq => Truth(a == b),
            Rule::Ne => Truth(a != b),
            Rule::Lt => Truth(x < y),
            Rule::Le => Truth(x <= y),
            Rule::Gt => Truth(x > y),
            Rule::Ge => Truth(x >= y),
            Rule::Inc => count(a as usize + 1),
            Rule::Shift => count(2 * a as usize + b as usize),
            _ => return None,
        })
    }

    /// Whether [`Rule::calculate`] is all that the rule does.
    pub const fn is_arithmetic(self) -> bool {
        self.calculate([1; MAX_ARITY]).is_some()
    }
}

/// `value`, or [`MSK_MAX`] if that is less.
#[inline(always)]
pub(crate) const fn count(value: usize) -> Answer {
    Answer::Number(if value < MSK_MAX as usize { value as u16 } else { MSK_MAX })
}
