//! Expressions, evaluated as they are read.

use super::{
    keyword::{self, Operator, Operator::*},
    lexer::{Cursor, Kind, Place, Result, unquote},
    symbols::{Symbols, Value},
};

const MAX_DEPTH: usize = 200;

/// How tightly the operators that are not plain binary ones bind; see [`binary`] for the rest.
const CHOICE: u8 = 0;
const HALF: u8 = 1;
const UNARY: u8 = 6;

/// What an expression's value depends on.
#[derive(Clone, Copy)]
pub(super) struct Context<'s, 'a> {
    pub symbols: &'s Symbols<'a>,
    /// The value of `$`.
    pub here: u16,
}

/// A value, and where it was written.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: Value,
    pub place: Place,
}

impl Number {
    /// The value, with 0 for one that the second pass will supply.
    pub fn word(self) -> u16 {
        self.value.unwrap_or(0)
    }

    /// A byte. One whose high half is 0xFF is taken to be negative, or a complement.
    pub fn byte(self) -> Result<u8> {
        match self.word().to_le_bytes() {
            [low, 0 | 0xFF] => Ok(low),
            _ => self.place.fault(format!("{0} ({0:#06X}) does not fit in a byte", self.word())),
        }
    }

    /// A value that decides where later lines go.
    pub fn known(self) -> Result<u16> {
        let message = "this value is needed now, but depends on a name that is not defined above";
        self.value.map_or_else(|| self.place.fault(message), Ok)
    }
}

impl Context<'_, '_> {
    pub fn evaluate(self, cursor: &mut Cursor) -> Result<Number> {
        let place = cursor.peek().place;
        Ok(Number { value: self.climb(cursor, CHOICE, true, 0)?, place })
    }

    /// Reads operators that bind at least as tightly as `level`. A branch that a short circuit
    /// passes over is not `live`: it may name what does not exist, and divide by zero.
    fn climb(self, cursor: &mut Cursor, level: u8, live: bool, depth: usize) -> Result<Value> {
        if depth == MAX_DEPTH {
            return cursor.peek().place.fault("this expression is nested too deeply");
        }
        let mut left = self.operand(cursor, level, live, depth + 1)?;
        while let Some((operator, binds)) = binary(cursor.peek().kind).filter(|op| op.1 >= level) {
            let place = cursor.take().place;
            let (yes, no) = (left.is_some_and(|value| value != 0), left == Some(0));
            left = match operator {
                Question => {
                    let first = self.climb(cursor, CHOICE, live && !no, depth + 1)?;
                    cursor.expect(Kind::Colon, "`:`")?;
                    let second = self.climb(cursor, CHOICE, live && !yes, depth + 1)?;
                    left.and(if yes { first } else { second })
                }
                Both | Either if (operator == Both && no) || (operator == Either && yes) => {
                    self.climb(cursor, binds + 1, false, depth + 1)?;
                    Some(truth(yes))
                }
                _ => match (left, self.climb(cursor, binds + 1, live, depth + 1)?) {
                    (_, Some(0)) if live && matches!(operator, Divide | Modulo) => {
                        return place.fault("division by zero");
                    }
                    (_, Some(32..)) if live && matches!(operator, ShiftLeft | ShiftRight) => {
                        return place.fault("a shift is by 31 places at most");
                    }
                    (left, right) => left.zip(right).map(|(a, b)| apply(operator, a, b)),
                },
            };
        }
        Ok(left)
    }

    fn operand(self, cursor: &mut Cursor, level: u8, live: bool, depth: usize) -> Result<Value> {
        let token = cursor.take();
        match token.kind {
            Kind::Number(value) => Ok(Some(value)),
            Kind::Dollar => Ok(Some(self.here)),
            Kind::Name(name) if live => self.symbols.value(name, token.place),
            Kind::Name(_) => Ok(None),
            Kind::String => match unquote(token.text).unwrap_or_default().0[..] {
                [byte] => Ok(Some(byte.into())),
                _ => token.place.fault("only a string of one character is a value"),
            },
            Kind::Open => {
                let value = self.climb(cursor, CHOICE, live, depth)?;
                cursor.expect(Kind::Close, "`)`")?;
                Ok(value)
            }
            Kind::Operator(Defined) => Ok(Some(truth(self.symbols.is_defined(cursor.name()?.0)))),
            Kind::Operator(operator @ (Plus | Minus | Complement | Not | High | Low)) => {
                let binds = if matches!(operator, High | Low) { HALF } else { UNARY };
                if binds < level {
                    let message = format!("put brackets round `{}` and its operand", token.text);
                    return token.place.fault(message);
                }
                Ok(self.climb(cursor, binds, live, depth)?.map(|value| apply(operator, 0, value)))
            }
            _ => token.unexpected("a value"),
        }
    }
}

/// The binary operator that a token is, and how tightly it binds.
fn binary(kind: Kind) -> Option<(Operator, u8)> {
    let operator = match kind {
        Kind::Operator(operator) => operator,
        Kind::Mnemonic(keyword::AND) => And,
        Kind::Mnemonic(keyword::OR) => Or,
        Kind::Mnemonic(keyword::XOR) => Xor,
        _ => return None,
    };
    let binds = match operator {
        Question => CHOICE,
        Either => 2,
        Both => 3,
        Or | Xor => 4,
        And => 5,
        Equal | Unequal | Less | LessOrEqual | Greater | GreaterOrEqual => 7,
        Plus | Minus => 8,
        Times | Divide | Modulo | ShiftLeft | ShiftRight => 9,
        Complement | Not | High | Low | Defined => return None,
    };
    Some((operator, binds))
}

/// Applies an operator. A unary one has 0 as `a`.
fn apply(operator: Operator, a: u16, b: u16) -> u16 {
    match operator {
        Times => a.wrapping_mul(b),
        Divide => a.checked_div(b).unwrap_or(0),
        Modulo => a.checked_rem(b).unwrap_or(0),
        ShiftLeft => a.unbounded_shl(b.into()),
        ShiftRight => a.unbounded_shr(b.into()),
        Plus => a.wrapping_add(b),
        Minus => a.wrapping_sub(b),
        Equal => truth(a == b),
        Unequal => truth(a != b),
        Less => truth(a < b),
        LessOrEqual => truth(a <= b),
        Greater => truth(a > b),
        GreaterOrEqual => truth(a >= b),
        Complement => !b,
        Not => truth(b == 0),
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        Both | Either => truth(b != 0),
        High => b >> 8,
        Low => b & 0xFF,
        Defined | Question => unreachable!("their operands are not plain values"),
    }
}

fn truth(condition: bool) -> u16 {
    if condition { u16::MAX } else { 0 }
}
