//! The instructions for the steps that test and calculate.

use zxski_core::spec::{
    Rule,
    steps::{Constant, Needs, Register, Source, Test},
};

use super::routine::{Writer, names};

fn as_number(operand: Source) -> Option<u16> {
    if let Source::Constant(Constant::Number(number)) = operand { Some(number) } else { None }
}

/// The high and the low byte of an operand.
fn halves(operand: Source) -> [String; 2] {
    match operand {
        Source::Register(register) => [1, 2].map(|half| names(register)[half].into()),
        _ => as_number(operand)
            .expect("an operand is a number")
            .to_be_bytes()
            .map(|it| it.to_string()),
    }
}

impl Writer<'_> {
    pub(super) fn branch(&mut self, test: Test, register: Register, answer: bool, to: u32) {
        let [pair, high, low] = names(register);
        // The instructions, and the conditions that mean no and yes.
        let (instructions, conditions) = match test {
            Test::Is(Constant::Number(0)) => (format!("ld a,{low} / or a"), ["nz", "z"]),
            Test::Is(Constant::Number(number)) => {
                (format!("ld a,{low} / cp {number}"), ["nz", "z"])
            }
            Test::Is(other) => (format!("ld a,{low} / cp low {}", self.word(other)), ["nz", "z"]),
            Test::IsPointer => (format!("bit POINTER_BIT,{low}"), ["z", "nz"]),
            Test::HoldsNumber => (format!("ld a,({pair}) / cp tag_number"), ["nz", "z"]),
            Test::HoldsPair => (format!("ld a,({pair}) / rra"), ["nc", "c"]),
            Test::Compare(Rule::Eq, other) => match as_number(other) {
                Some(0) => (format!("ld a,{high} / or {low}"), ["nz", "z"]),
                Some(1) => (format!("ld a,{low} / dec a / or {high}"), ["nz", "z"]),
                Some(byte @ ..256) => (format!("ld a,{low} / sub {byte} / or {high}"), ["nz", "z"]),
                _ => return self.branch_on_equal(register, other, answer, to),
            },
            Test::Compare(Rule::Le, Source::Register(other)) => {
                return self.branch(
                    Test::Compare(Rule::Lt, Source::Register(register)),
                    other,
                    !answer,
                    to,
                );
            }
            Test::Compare(rule, other) => {
                let bound =
                    as_number(other).map(|it| i32::from(it as i16) + i32::from(rule == Rule::Le));
                let other = bound.map_or(other, |it| Source::Constant(Constant::Number(it as u16)));
                let [upper, lower] = halves(other);
                let difference = format!("ld a,{low} / sub {lower} / ld a,{high} / sbc a,{upper}");
                // Against a constant, the difference overflows only where the register's own sign tells.
                match bound {
                    Some(0) => (format!("bit 7,{high}"), ["z", "nz"]),
                    Some(0x8000) => ("scf".into(), ["nc", "c"]),
                    Some(1..) => (format!("{difference} / or {high}"), ["p", "m"]),
                    Some(_) => (format!("{difference} / and {high}"), ["p", "m"]),
                    None => (format!("{difference} / jp po,$ + 5 / xor 0x80"), ["p", "m"]),
                }
            }
        };
        self.text.add(&instructions);
        self.text.jump(conditions[usize::from(answer)], to);
    }

    fn branch_on_equal(&mut self, register: Register, other: Source, answer: bool, to: u32) {
        let ([_, high, low], [upper, lower], past) =
            (names(register), halves(other), self.new_label());
        self.text.add(&format!("ld a,{low} / cp {lower}"));
        self.text.jump("nz", if answer { past } else { to });
        self.text.add(&format!("ld a,{high} / cp {upper}"));
        self.text.jump(if answer { "z" } else { "nz" }, to);
        self.text.label(past);
    }

    pub(super) fn calculate(
        &mut self,
        rule: Rule,
        register: Register,
        operand: Source,
        declined: Option<u32>,
    ) {
        use Rule::*;
        let ([pair, high, low], number) = (names(register), as_number(operand));
        let bytewise = |first: &str, second: &str| {
            let [upper, lower] = halves(operand);
            format!(
                "ld a,{low} / {first}{lower} / ld {low},a / ld a,{high} / {second}{upper} / ld {high},a"
            )
        };
        let repeated = |instruction: &str, count: u16| vec![instruction; count.into()].join(" / ");
        let other = match operand {
            Source::Register(other) if register == Register::HL => Some(names(other)[0]),
            _ => None,
        };
        let change =
            number.map(|it| if matches!(rule, Sub | SubOr) { it.wrapping_neg() } else { it });
        let mut condition = "pe";
        let instructions = match (rule, change.map(u16::cast_signed), other) {
            _ if Needs::of(rule, number) == Needs::All => {
                condition = "c";
                format!("call {}", rule.label())
            }
            (Add | Sub | AddOr | SubOr | ShiftLeft | ShiftRight, Some(0), _) => return,
            (Add | Sub, Some(count @ 1..=4), _) => repeated(&format!("inc {pair}"), count as u16),
            (Add | Sub, Some(count @ -4..0), _) => repeated(&format!("dec {pair}"), -count as u16),
            (Add | Sub | AddOr | SubOr, Some(change @ -255..=255), _) => {
                return self.add_byte(register, change, declined);
            }
            (Add, _, Some(other)) => format!("add hl,{other}"),
            (AddOr, _, Some(other)) => format!("or a / adc hl,{other}"),
            (Sub | SubOr, _, Some(other)) => format!("or a / sbc hl,{other}"),
            (Add | AddOr, ..) => bytewise("add a,", "adc a,"),
            (Sub | SubOr, ..) => bytewise("sub ", "sbc a,"),
            (And | Or | Xor, ..) => return self.logic(rule, register, operand),
            (Mul | MulOr, Some(factor), _) => return self.multiply(factor as u16, declined),
            (ShiftLeft, Some(count), _) => {
                let turn = if register == Register::HL {
                    "add hl,hl".into()
                } else {
                    format!("sla {low} / rl {high}")
                };
                self.shift(&format!("ld {high},{low} / ld {low},0"), &turn, count);
                return;
            }
            (ShiftRight, Some(count), _) => {
                return self.shift(
                    &format!("ld {low},{high} / ld {high},0"),
                    &format!("srl {high} / rr {low}"),
                    count,
                );
            }
            (Div | Mod, Some(divisor), _) => return self.divide(rule, register, divisor as u16),
            _ => unreachable!("`Needs::of` sends the rest to the runtime"),
        };
        self.text.add(&instructions);
        declined.inspect(|&to| self.text.jump(condition, to));
    }

    /// The high byte seldom changes, and only then can the sum overflow.
    fn add_byte(&mut self, register: Register, change: i16, declined: Option<u32>) {
        let ([_, high, low], past) = (names(register), self.new_label());
        self.text.add(&match change {
            1 => format!("inc {low}"),
            2.. => format!("ld a,{low} / add a,{change} / ld {low},a"),
            _ => format!("ld a,{low} / sub {} / ld {low},a", -change),
        });
        self.text.jump(if change == 1 { "nz" } else { "nc" }, past);
        self.text.add(&format!("{} {high}", if change > 0 { "inc" } else { "dec" }));
        declined.inspect(|&to| self.text.jump("pe", to));
        self.text.label(past);
    }

    fn logic(&mut self, rule: Rule, register: Register, operand: Source) {
        let name = rule.name();
        for (half, byte) in names(register)[1..].iter().zip(halves(operand)) {
            match (rule, byte.as_str()) {
                (Rule::And, "255") | (Rule::Or | Rule::Xor, "0") => {}
                (Rule::And, "0") | (Rule::Or, "255") => self.text.add(&format!("ld {half},{byte}")),
                _ => self.text.add(&format!("ld a,{half} / {name} {byte} / ld {half},a")),
            }
        }
    }

    fn shift(&mut self, by_a_byte: &str, by_a_bit: &str, count: i16) {
        (0..count / 8).for_each(|_| self.text.add(by_a_byte));
        (0..count % 8).for_each(|_| self.text.add(by_a_bit));
    }

    /// HL times `factor`, by doubling and adding. No partial product is larger than the whole.
    fn multiply(&mut self, factor: u16, declined: Option<u32>) {
        if !factor.is_power_of_two() {
            self.text.add("ld d,h / ld e,l");
        }
        for bit in (0..factor.ilog2()).rev() {
            for other in ["hl", "de"].into_iter().take(1 + usize::from(factor >> bit & 1)) {
                let add = if declined.is_some() { "or a / adc" } else { "add" };
                self.text.add(&format!("{add} hl,{other}"));
                declined.inspect(|&to| self.text.jump("pe", to));
            }
        }
    }

    /// By a power of two that is at most 256, rounding toward zero.
    fn divide(&mut self, rule: Rule, register: Register, divisor: u16) {
        let ([_, high, low], mask, past) = (names(register), divisor - 1, self.new_label());
        if rule == Rule::Mod {
            self.text.add(&format!("ld a,{low} / and {mask} / bit 7,{high} / ld {high},0"));
            self.text.jump("z", past);
            self.text.add("or a");
            self.text.jump("z", past);
            self.text.add(&format!("or {} / dec {high}", 255 - mask));
            self.text.label(past);
            return self.text.add(&format!("ld {low},a"));
        }
        self.text.add(&format!("bit 7,{high}"));
        self.text.jump("z", past);
        self.add_byte(register, mask as i16, None);
        self.text.label(past);
        let by_a_byte = format!("ld {low},{high} / ld a,{high} / rla / sbc a,a / ld {high},a");
        self.shift(&by_a_byte, &format!("sra {high} / rr {low}"), divisor.ilog2() as i16);
    }
}
