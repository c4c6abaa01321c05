//! The operands of instructions.

use super::{
    expression::{Context, Number},
    keyword::{Operator, Register},
    lexer::{Cursor, Kind, Result},
};

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Absent,
    Direct(Register),
    Condition(u8),
    /// A register in brackets.
    Through(Register),
    /// `(ix+d)` or `(iy+d)`, as its prefix and its displacement.
    Indexed(u8, u8),
    Immediate(Number),
    /// A value that only starts with a bracket, which is an error where an address may stand.
    Ambiguous(Number),
    /// A value in brackets.
    Address(Number),
}

impl Operand {
    pub fn read(cursor: &mut Cursor, context: Context) -> Result<Operand> {
        let operand = match (cursor.peek().kind, cursor.second()) {
            (Kind::Register(register), _) => Operand::Direct(register),
            (Kind::Condition(code), _) => Operand::Condition(code),
            (Kind::Open, Kind::Register(register)) => return indirect(register, cursor, context),
            (Kind::Open, _) => {
                let tokens = cursor.0;
                let number = context.evaluate(cursor)?;
                let read = tokens.len() - cursor.0.len();
                let mut depth = 0;
                let closed = tokens.iter().position(|token| {
                    depth += i32::from(token.kind == Kind::Open);
                    depth -= i32::from(token.kind == Kind::Close);
                    depth == 0
                });
                let whole = closed == Some(read - 1);
                return Ok(if whole {
                    Operand::Address(number)
                } else {
                    Operand::Ambiguous(number)
                });
            }
            _ => return context.evaluate(cursor).map(Operand::Immediate),
        };
        cursor.take();
        Ok(operand)
    }
}

/// Reads `(register)`, or an index register and its displacement.
fn indirect(register: Register, cursor: &mut Cursor, context: Context) -> Result<Operand> {
    cursor.take();
    cursor.take();
    let operand = match (register, cursor.peek().kind) {
        (
            Register::Pair(_, prefix @ 1..),
            Kind::Operator(sign @ (Operator::Plus | Operator::Minus)),
        ) => {
            cursor.take();
            let distance = context.evaluate(cursor)?;
            let signed = i32::from(distance.word()) * if sign == Operator::Plus { 1 } else { -1 };
            let Ok(displacement) = i8::try_from(signed) else {
                let message = format!("the displacement {signed} is not from -128 to 127");
                return distance.place.fault(message);
            };
            Operand::Indexed(prefix, displacement.cast_unsigned())
        }
        _ => Operand::Through(register),
    };
    cursor.expect(Kind::Close, "`)`")?;
    Ok(operand)
}
