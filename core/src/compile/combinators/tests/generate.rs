//! Random programs that have a type, and use every form of Core and every shape of data type.

use std::rc::Rc;

use fastrand::Rng;

use crate::ir::{Alternative, Constructor, Core, Id, Primitive, Var};

#[derive(Clone, PartialEq)]
enum Type {
    Number,
    Answer,
    Cell,
    /// By its index in [`Maker::families`].
    Data(usize),
    Function(Rc<[Type; 2]>),
}

const TRUTH: Type = Type::Data(0);
const PAIR: Type = Type::Data(2);
/// How many fields each constructor has, for the types after truths and lists.
const SHAPES: [&[usize]; 11] = [
    &[2],
    &[0],
    &[7],
    &[0, 1],
    &[1, 1],
    &[5, 0],
    &[3, 2],
    &[0, 0, 0],
    &[0; 8],
    &[1, 0, 2, 3],
    &[0, 4, 0, 1, 6, 1, 0],
];

fn function(parameter: Type, result: Type) -> Type {
    Type::Function(Rc::new([parameter, result]))
}

/// The program that `seed` stands for, and its root.
pub(super) fn program(seed: u64) -> (Core, Var) {
    let families = vec![
        vec![(Constructor::FALSE, vec![]), (Constructor::TRUE, vec![])],
        vec![(Constructor::NIL, vec![]), (Constructor::CONS, vec![Type::Number, Type::Data(1)])],
    ];
    let mut maker =
        Maker { core: Core::default(), rng: Rng::with_seed(seed), families, scope: Vec::new() };
    for shape in SHAPES {
        let names: Vec<_> =
            (0..shape.len()).map(|tag| format!("C{}_{tag}", maker.families.len())).collect();
        let declared: Vec<_> =
            names.iter().map(String::as_str).zip(shape.iter().copied()).collect();
        let constructors = maker.core.data_type(&declared).into_iter().zip(shape);
        let field = |at: usize| if at % 3 == 1 { Type::Data(1) } else { Type::Number };
        let family = constructors.map(|(each, &count)| (each, (0..count).map(field).collect()));
        maker.families.push(family.collect());
    }
    maker.aliased_loop();
    for _ in 0..maker.rng.usize(..6) {
        let (var, of) = (maker.core.variable("global"), maker.any_type(3));
        let value = maker.of(&of, 4);
        maker.core.define(var, value);
        maker.scope.push((var, of));
    }
    let (root, answer) = (maker.core.variable("main"), maker.answer(5));
    maker.core.define(root, answer);
    (maker.core, root)
}

struct Maker {
    core: Core,
    rng: Rng,
    families: Vec<Vec<(Constructor, Vec<Type>)>>,
    scope: Vec<(Var, Type)>,
}

impl Maker {
    fn any_type(&mut self, arrows: u32) -> Type {
        match self.rng.u32(..8) {
            0..3 if arrows > 0 => function(self.any_type(arrows / 2), self.any_type(arrows - 1)),
            0..4 => Type::Number,
            4 => self.rng.choice([TRUTH, PAIR]).unwrap(),
            _ => Type::Data(self.rng.usize(..self.families.len())),
        }
    }

    fn primitive(&mut self, primitive: Primitive, arguments: &[Id]) -> Id {
        let id = self.core.operate(primitive, arguments);
        self.core.at(0..0, id)
    }

    /// New variables of the types `of`, and what `make` gives with them in scope.
    fn with<T>(
        &mut self,
        of: &[Type],
        make: impl FnOnce(&mut Maker, &[Var]) -> T,
    ) -> (Vec<Var>, T) {
        let (vars, before) = (self.core.variables("v", of.len()), self.scope.len());
        self.scope.extend(vars.iter().copied().zip(of.iter().cloned()));
        let made = make(self, &vars);
        self.scope.truncate(before);
        (vars, made)
    }

    fn of(&mut self, wanted: &Type, depth: u32) -> Id {
        let Some(below) = depth.checked_sub(1) else {
            return self.call(wanted, 0).unwrap_or_else(|| self.introduce(wanted, 0));
        };
        match self.rng.u32(..40) {
            0 if self.rng.u32(..4) == 0 => {
                let message = self.core.bytes("no");
                self.primitive(Primitive::Fail, &[message])
            }
            0..9 => self.case(wanted, below),
            9..14 => {
                let of = self.any_type(2);
                let value = self.of(&of, below);
                let (vars, body) = self.with(&[of], |maker, _| maker.of(wanted, depth));
                self.core.bind(vars[0], value, body)
            }
            14 => {
                let first = self.any_type(0);
                let (first, then) = (self.of(&first, below), self.of(wanted, below));
                self.core.seq(first, then)
            }
            15..18 => {
                let of = self.any_type(1);
                let head = self.of(&function(of.clone(), wanted.clone()), below);
                let argument = self.of(&of, below);
                self.core.apply(head, &[argument])
            }
            18..20 => self.recursion(wanted, below),
            20 => self.lazy_pair(wanted, below),
            21..30 => self.call(wanted, depth).unwrap_or_else(|| self.introduce(wanted, below)),
            _ => self.introduce(wanted, below),
        }
    }

    /// A variable, with the arguments that make it `wanted`.
    fn call(&mut self, wanted: &Type, depth: u32) -> Option<Id> {
        let parameters = |(var, of): &(Var, Type)| {
            let (mut of, mut parameters) = (of.clone(), Vec::new());
            while of != *wanted {
                let Type::Function(parts) = of.clone() else { return None };
                parameters.push(parts[0].clone());
                of = parts[1].clone();
            }
            (depth > 0 || parameters.is_empty()).then_some((*var, parameters))
        };
        let candidates: Vec<_> = self.scope.iter().filter_map(parameters).collect();
        let (var, parameters) = self.rng.choice(candidates)?;
        let arguments: Vec<_> = parameters.iter().map(|of| self.of(of, depth / 2)).collect();
        Some(self.core.call(var, &arguments))
    }

    fn case(&mut self, wanted: &Type, depth: u32) -> Id {
        let family = if self.rng.bool() { 0 } else { self.rng.usize(..self.families.len()) };
        let (scrutinee, mut alternatives) = (self.of(&Type::Data(family), depth), Vec::new());
        let each = if self.families[family].len() > 2 { depth / 2 } else { depth };
        for (constructor, fields) in self.families[family].clone() {
            if self.rng.u32(..4) > 0 {
                let (fields, body) = self.with(&fields, |maker, _| maker.of(wanted, each));
                alternatives.push(Alternative { constructor, fields, body });
            }
        }
        let default = self.of(wanted, each);
        self.core.case(scrutinee, alternatives, Some(default))
    }

    /// `let p = .. in` with both fields of `p` selected, as a pattern would be.
    fn lazy_pair(&mut self, wanted: &Type, depth: u32) -> Id {
        let (pair, value) = (self.core.variable("pair"), self.recursion(&PAIR, depth / 2));
        let whole = self.core.mention(pair);
        let fields = [Primitive::First, Primitive::Second].map(|it| self.primitive(it, &[whole]));
        let (vars, body) = self.with(&[Type::Number, Type::Data(1)], |maker, vars| {
            let [first, second] = [0, 1].map(|at| maker.core.mention(vars[at]));
            let rest = maker.of(wanted, depth);
            let rest = maker.core.seq(second, rest);
            maker.core.seq(first, rest)
        });
        self.core.bind_all(&[(pair, value), (vars[0], fields[0]), (vars[1], fields[1])], body)
    }

    /// A global loop that calls itself by another name, as a method does.
    fn aliased_loop(&mut self) {
        let [alias, name, count] = ["alias", "loop", "count"].map(|name| self.core.variable(name));
        let (n, one, done) =
            (self.core.mention(count), self.core.number(1), self.of(&Type::Number, 1));
        let (is_done, half) = (
            self.primitive(Primitive::Lt, &[n, one]),
            self.primitive(Primitive::ShiftRight, &[n, one]),
        );
        let again = self.core.call(alias, &[half]);
        let body = self.core.conditional(is_done, done, again);
        let (looping, other) = (self.core.lambda(&[count], body), self.core.mention(name));
        self.core.define(name, looping);
        self.core.define(alias, other);
        self.scope.push((alias, function(Type::Number, Type::Number)));
    }

    /// One loop, or two that call each other, over a count, a static parameter and an accumulator.
    fn recursion(&mut self, wanted: &Type, depth: u32) -> Id {
        let names = self.core.variables("go", self.rng.usize(1..3));
        let hidden = if self.rng.bool() { std::mem::take(&mut self.scope) } else { Vec::new() };
        let mut bindings = Vec::new();
        for (&name, &next) in names.iter().zip(names.iter().rev()) {
            let of = [Type::Number, Type::Number, wanted.clone()];
            let (parameters, body) = self.with(&of, |maker, vars| {
                let [count, fixed, so_far] = [0, 1, 2].map(|at| maker.core.mention(vars[at]));
                let one = maker.core.number(1);
                let is_done = maker.primitive(Primitive::Lt, &[count, one]);
                let (fewer, more) =
                    (maker.primitive(Primitive::Sub, &[count, one]), maker.of(wanted, depth));
                let again = maker.core.call(next, &[fewer, fixed, more]);
                maker.core.conditional(is_done, so_far, again)
            });
            bindings.push((name, self.core.lambda(&parameters, body)));
        }
        self.scope.extend(hidden);
        let count = self.core.number(self.rng.i16(0..4));
        let arguments = [count, self.of(&Type::Number, 0), self.of(wanted, depth / 2)];
        let start = self.core.call(names[0], &arguments);
        self.core.bind_recursive(&bindings, start)
    }

    fn introduce(&mut self, wanted: &Type, depth: u32) -> Id {
        use Primitive::*;
        match wanted {
            Type::Number if depth == 0 => {
                let edge = self.rng.choice([-32768, -1, 0, 255, 32767]).unwrap();
                self.core.number(if self.rng.u32(..8) == 0 { edge } else { self.rng.i16(1..50) })
            }
            Type::Number if self.rng.u32(..6) == 0 => {
                let pair = self.of(&PAIR, depth);
                self.primitive(First, &[pair])
            }
            Type::Number => {
                let all = [Add, Sub, Mul, Quot, Rem, Xor, And, AddOr, SubOr, MulOr, QuotOr, RemOr];
                self.operation(&all, wanted, depth)
            }
            &TRUTH if depth > 0 => {
                self.operation(&[Eq, Ne, Lt, Ge, EqOr, LtOr, LeOr], wanted, depth)
            }
            Type::Data(1) if self.rng.u32(..4) == 0 => self.core.bytes("ab"),
            Type::Data(1) if depth > 0 && self.rng.bool() => {
                let pair = self.of(&PAIR, depth);
                self.primitive(Second, &[pair])
            }
            &Type::Data(family) => {
                let (constructor, fields) =
                    self.rng.choice(&self.families[family]).unwrap().clone();
                let fields: Vec<_> = fields.iter().map(|of| self.of(of, depth / 2)).collect();
                let mut head = self.core.constructor(constructor);
                // Sometimes it is handed round as a function first.
                if self.rng.u32(..8) == 0 {
                    let identity = self.core.variable("f");
                    let body = self.core.mention(identity);
                    let identity = self.core.lambda(&[identity], body);
                    head = self.core.apply(identity, &[head]);
                }
                self.core.apply(head, &fields)
            }
            Type::Function(parts) => {
                let (vars, body) = self.with(&parts[..1], |maker, _| maker.of(&parts[1], depth));
                self.core.lambda(&vars, body)
            }
            Type::Answer => self.answer(depth),
            Type::Cell => unreachable!("a cell is only ever a variable"),
        }
    }

    fn operation(&mut self, among: &[Primitive], result: &Type, depth: u32) -> Id {
        let (primitive, mut arguments) = (*self.rng.choice(among).unwrap(), Vec::new());
        let mut operands = [Type::Number, Type::Number];
        if primitive.has_fallback() {
            if self.rng.u32(..4) == 0 {
                operands[self.rng.usize(..2)] = PAIR;
            }
            let (vars, body) = self.with(&operands, |maker, vars| {
                let body = maker.of(result, 0);
                vars.iter().rfold(body, |body, &var| {
                    let operand = maker.core.mention(var);
                    maker.core.seq(operand, body)
                })
            });
            arguments.push(self.core.lambda(&vars, body));
        }
        arguments.extend(operands.iter().map(|of| self.of(of, depth - 1)).collect::<Vec<_>>());
        self.primitive(primitive, &arguments)
    }

    fn answer(&mut self, depth: u32) -> Id {
        use Primitive::*;
        let Some(below) = depth.checked_sub(1) else {
            let status = self.core.number(0);
            return self.primitive(Exit, &[status]);
        };
        let continuation = |maker: &mut Maker, of| {
            let (vars, body) = maker.with(&[of], |maker, _| maker.answer(below));
            maker.core.lambda(&vars, body)
        };
        let (primitive, arguments) = match (self.rng.u32(..8), self.call(&Type::Cell, 0)) {
            (0, _) => (Get, vec![continuation(self, Type::Number)]),
            (1, _) => (NewRef, vec![self.of(&Type::Number, 1), continuation(self, Type::Cell)]),
            (2 | 3, Some(cell)) => (ReadRef, vec![cell, continuation(self, Type::Number)]),
            (4 | 5, Some(cell)) => {
                (WriteRef, vec![cell, self.of(&Type::Number, 1), self.answer(below)])
            }
            (choice, _) => {
                let (number, mask) = (self.of(&Type::Number, depth.min(4)), self.core.number(255));
                let rest =
                    if choice == 7 { self.of(&Type::Answer, below) } else { self.answer(below) };
                (Put, vec![self.primitive(And, &[number, mask]), rest])
            }
        };
        self.primitive(primitive, &arguments)
    }
}
