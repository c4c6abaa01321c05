//! Lowers literals, constructors and primitives.

use num_bigint::{BigInt, Sign};
use zxski_core::ir::{Constructor, Id, Primitive};

use super::lowerer::{Dictionary, Lowerer};
use crate::{
    error::{Problem, Result, Span},
    names::tree::{ConstructorId, TypeId, TypeKind},
    types::tree::Term,
};

/// A big number is held in digits of this many bits, and a character of no more is a machine number.
const LIMB_BITS: u32 = 15;

impl Lowerer<'_, '_> {
    /// A value for a place that the program cannot come to.
    pub fn unreachable(&mut self) -> Id {
        self.core.truth(false)
    }

    fn identity(&mut self) -> Id {
        let var = self.core.variable("x");
        let body = self.core.mention(var);
        self.core.lambda(&[var], body)
    }

    pub fn primitive(&mut self, name: &str, span: Span) -> Result<Id> {
        match Primitive::named(name) {
            Some(primitive) => Ok(self.core.primitive(primitive)),
            None if name == "coerce" => Ok(self.identity()),
            None if name == "arguments" => {
                let nil = self.core.constructor(Constructor::NIL);
                self.arguments
                    .iter()
                    .try_rfold(nil, |rest, word| self.text(word).map(|word| self.cons(word, rest)))
            }
            None => Err(Problem::name(format!("Core has no primitive `{name}`"), span)),
        }
    }

    /// Stops the run with `message`.
    pub fn failure(&mut self, message: &str, span: Span) -> Id {
        let (stop, bytes) = (
            self.core.primitive(Primitive::Fail),
            self.core.list(message.bytes().map(i16::from).collect()),
        );
        let stop = self.placed(stop, span);
        self.core.apply(stop, &[bytes])
    }

    pub fn core_constructor(&mut self, id: ConstructorId) -> Constructor {
        let entities = self.entities;
        let (owner, family) = (entities[id].owner, entities.constructors_of(entities[id].owner));
        let declare = || match entities.library_name(owner) {
            Some("[]") => vec![Constructor::NIL, Constructor::CONS],
            Some("Bool") => vec![Constructor::FALSE, Constructor::TRUE],
            _ => {
                let shape =
                    |&id: &ConstructorId| (&*entities[id].name.text, entities[id].fields.len());
                self.core.data_type(&family.iter().map(shape).collect::<Vec<_>>())
            }
        };
        self.constructors.entry(owner).or_insert_with(declare)[id.0 - family[0].0]
    }

    /// A constructor as a function, which evaluates its strict fields.
    pub fn constructor(&mut self, id: ConstructorId) -> Id {
        let declared = &self.entities[id];
        if self.entities.is_newtype(declared.owner) {
            return self.identity();
        }
        let constructor = self.core_constructor(id);
        let lazy = self.core.constructor(constructor);
        if !declared.fields.iter().any(|field| field.is_strict) {
            return lazy;
        }
        let vars: Vec<_> = declared.fields.iter().map(|_| self.core.variable("field")).collect();
        let values: Vec<_> = vars.iter().map(|&var| self.core.mention(var)).collect();
        let built = self.core.apply(lazy, &values);
        let strict = declared.fields.iter().zip(values).filter(|(field, _)| field.is_strict);
        let body = strict.rfold(built, |body, (_, value)| self.core.seq(value, body));
        self.core.lambda(&vars, body)
    }

    pub fn cons(&mut self, item: Id, rest: Id) -> Id {
        let cons = self.core.constructor(Constructor::CONS);
        self.core.apply(cons, &[item, rest])
    }

    pub fn character(&mut self, code: u32) -> Result<Id> {
        let (high, low) = (code >> LIMB_BITS, self.core.number((code % (1 << LIMB_BITS)) as i16));
        if high == 0 {
            return Ok(low);
        }
        let (wide, high) =
            (self.use_wired("wideChar", &[], Span::default())?, self.core.number(high as i16));
        Ok(self.core.apply(wide, &[high, low]))
    }

    pub fn string(&mut self, codes: &[u32]) -> Result<Id> {
        let (start, end) = codes
            .split_at(codes.iter().rposition(|code| code >> LIMB_BITS > 0).map_or(0, |at| at + 1));
        let end = self.core.list(end.iter().map(|&code| code as i16).collect());
        start
            .iter()
            .try_rfold(end, |rest, &code| self.character(code).map(|first| self.cons(first, rest)))
    }

    pub fn text(&mut self, text: &str) -> Result<Id> {
        self.string(&text.chars().map(u32::from).collect::<Vec<_>>())
    }

    pub fn integer(&mut self, value: &BigInt) -> Result<Id> {
        if let Ok(small) = i16::try_from(value) {
            return Ok(self.core.number(small));
        }
        if !self.big_literals.contains_key(value) {
            let (sign, bits) = value.to_radix_le(2);
            let limb = |bits: &[u8]| bits.iter().rfold(0, |limb, &bit| limb << 1 | i16::from(bit));
            let limbs = self.core.list(bits.chunks(LIMB_BITS as usize).map(limb).collect());
            let arguments = [self.core.truth(sign == Sign::Minus), limbs];
            let function = self.use_wired("bigInteger", &[], Span::default())?;
            let (var, number) = (self.core.variable("big"), self.core.apply(function, &arguments));
            self.core.define(var, number);
            self.big_literals.insert(value.clone(), var);
        }
        Ok(self.core.mention(self.big_literals[value]))
    }

    /// The test of a literal pattern. A big `Integer` or a wide `Char` never equals a machine
    /// number, so such a literal needs none of the code that compares them.
    pub fn equality(&mut self, equals: &Term, literal: &Term) -> Result<Id> {
        let is_small = match literal {
            Term::Char(code) => code >> LIMB_BITS == 0,
            Term::Number { value, num, .. } if i16::try_from(&**value).is_ok() => {
                let num = self.dictionary(*num)?;
                self.plain_type(num).and_then(|ty| self.entities.library_name(ty))
                    == Some("Integer")
            }
            _ => false,
        };
        if !is_small {
            return self.term(equals);
        }
        let (operands, no) =
            (["a", "b"].map(|name| self.core.variable(name)), self.core.truth(false));
        let (test, otherwise) =
            (self.core.primitive(Primitive::EqOr), self.core.lambda(&operands, no));
        Ok(self.core.apply(test, &[otherwise]))
    }

    /// The type that a dictionary is for, if it is known and has no context.
    fn plain_type(&self, dictionary: Dictionary) -> Option<TypeId> {
        let Dictionary::Known(id) = dictionary else { return None };
        let known = &self.known[id.0];
        self.checker.instance_head(known.instance).filter(|_| known.arguments.is_empty())
    }

    /// A literal at the type whose `Num` dictionary is given.
    pub fn number(
        &mut self,
        value: &BigInt,
        is_negated: bool,
        num: Dictionary,
        span: Span,
    ) -> Result<Id> {
        let head = self.plain_type(num);
        let name = head.and_then(|head| self.entities.library_name(head));
        // In the library's own types, negating before the conversion is the same as negating after.
        let value = if is_negated && name.is_some() { -value } else { value.clone() };
        match (name, i16::try_from(&value), u16::try_from(&value)) {
            (Some("Integer"), ..) => return self.integer(&value),
            (Some("Short"), _, Ok(bits)) => return Ok(self.core.number(bits.cast_signed())),
            (Some("Short" | "Int"), Ok(small), _)
                if head.is_some_and(|ty| self.is_machine_number(ty)) =>
            {
                return Ok(self.core.number(small));
            }
            _ => {}
        }
        let (convert, integer) =
            (self.use_wired("fromInteger", &[num], span)?, self.integer(&value)?);
        let converted = self.core.apply(convert, &[integer]);
        if !is_negated || name.is_some() {
            return Ok(converted);
        }
        let negate = self.use_wired("negate", &[num], span)?;
        Ok(self.core.apply(negate, &[converted]))
    }

    /// Whether `ty` is `Short`, or a newtype of it.
    fn is_machine_number(&self, ty: TypeId) -> bool {
        let entities = self.entities;
        let is_short = |ty| entities.library_name(ty) == Some("Short");
        let inner = || &entities[entities.constructors_of(ty)[0]].fields[0].ty.kind;
        is_short(ty)
            || (entities.is_newtype(ty)
                && matches!(inner(), &TypeKind::Constructor(id) if is_short(id)))
    }
}
