//! What the braces of the table's arithmetic come to.

use super::{Fault, MAX_ARITY, MSK_MAX, Rule};

/// What a rule makes of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A number of 16 bits.
    Number(u16),
    /// `K` or `F`.
    Truth(bool),
    /// The rule has a fallback, and leaves the work to that.
    Declined,
    /// The run stops.
    Fault(Fault),
}

impl Rule {
    /// The answer for these operands, which fill the array from its start, if the rule is
    /// arithmetic. All of such a rule's arguments are operands, but for a first that is a
    /// continuation or a fallback.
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
            Rule::Equal | Rule::Eq | Rule::EqOr => Truth(a == b),
            Rule::Ne => Truth(a != b),
            Rule::Lt | Rule::LtOr => Truth(x < y),
            Rule::Le | Rule::LeOr => Truth(x <= y),
            Rule::Gt => Truth(x > y),
            Rule::Ge => Truth(x >= y),
            Rule::Inc => count(a as usize + 1),
            Rule::Shift => count(a as usize + 2 * b as usize),
            Rule::Xor => Number(a ^ b),
            Rule::And => Number(a & b),
            Rule::Or => Number(a | b),
            Rule::ShiftLeft => Number(a.unbounded_shl(b as u32)),
            Rule::ShiftRight => Number(a.unbounded_shr(b as u32)),
            Rule::MulHigh => Number(((a as u32 * b as u32) >> 16) as u16),
            Rule::QuotWide if a >= b => Number(u16::MAX),
            Rule::QuotWide => Number((((a as u32) << 16) / b as u32) as u16),
            Rule::AddOr => checked(x.checked_add(y)),
            Rule::SubOr => checked(x.checked_sub(y)),
            Rule::MulOr => checked(x.checked_mul(y)),
            Rule::QuotOr => checked(x.checked_div(y)),
            Rule::RemOr if b == 0 => Answer::Declined,
            Rule::RemOr => Number(x.wrapping_rem(y).cast_unsigned()),
            _ => return None,
        })
    }

    /// Whether its first argument takes over when numbers will not do.
    pub const fn has_fallback(self) -> bool {
        use Rule::*;
        matches!(self, AddOr | SubOr | MulOr | QuotOr | RemOr | EqOr | LtOr | LeOr)
    }

    /// Whether it works on integers of any size. Such a rule may take more cells than others do.
    pub const fn is_big(self) -> bool {
        use Rule::*;
        matches!(self, BigAdd | BigSub | BigMul | BigQuot | BigRem | BigCompare)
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

#[inline(always)]
const fn checked(result: Option<i16>) -> Answer {
    match result {
        Some(number) => Answer::Number(number.cast_unsigned()),
        None => Answer::Declined,
    }
}
