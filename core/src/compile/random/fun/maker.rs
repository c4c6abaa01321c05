//! Makes the programs. Each expression is made for a type, from what is in scope.

use fastrand::Rng;

use super::syntax::{Expr, LEVELS, Program};

impl Program {
    pub fn new(seed: u64) -> Program {
        let mut maker = Maker { rng: Rng::with_seed(seed), known: Vec::new() };
        let mut definitions = Vec::new();
        for index in 0..maker.rng.usize(1..4) {
            let names = [format!("f{index}"), format!("g{index}")];
            let (kind, is_loop) = (maker.kind(2), maker.rng.u8(..3) > 0);
            let whole =
                if is_loop { function(maker.counter(), kind.clone()) } else { kind.clone() };
            let names = &names[..maker.rng.usize(1..=2)];
            for name in names {
                let value =
                    if is_loop { maker.looping(names, &whole, 3) } else { maker.make(&kind, 3) };
                definitions.push((name.clone(), value));
            }
            names.iter().for_each(|name| maker.learn(name, whole.clone()));
        }
        let turn = String::from("turn");
        maker.learn(&turn, Kind::Number);
        let answer = (0..4).fold(Expr::Nil, |rest, _| match maker.rng.bool() {
            true => infix(":", maker.call(&Kind::Number, 3), rest),
            false => infix("++", maker.call(&Kind::List, 3), rest),
        });
        definitions.push(("answer".into(), Expr::Lambda(turn, answer.into())));
        maker.rng.shuffle(&mut definitions);
        Program(definitions)
    }
}

#[derive(Clone, PartialEq)]
enum Kind {
    Number,
    Truth,
    List,
    Function(Box<[Kind; 2]>),
}

fn function(from: Kind, to: Kind) -> Kind {
    Kind::Function(Box::new([from, to]))
}

fn infix(sign: &'static str, left: Expr, right: Expr) -> Expr {
    Expr::Infix(sign, left.into(), right.into())
}

/// An expression that may be used here.
#[derive(Clone)]
struct Known {
    /// The names in it. It is forgotten while one of them is shadowed.
    names: Vec<String>,
    expr: Expr,
    kind: Kind,
    /// If it is a loop's call of itself, the parameters that it may pass on as they are.
    parameters: Vec<String>,
}

struct Maker {
    rng: Rng,
    known: Vec<Known>,
}

impl Maker {
    fn kind(&mut self, depth: u32) -> Kind {
        match self.rng.u8(..if depth == 0 { 6 } else { 14 }) {
            0..3 => Kind::Number,
            3 => Kind::Truth,
            4 | 5 => Kind::List,
            _ => {
                let higher = self.rng.u8(..5) == 0;
                function(self.kind(higher.into()), self.kind(depth - 1))
            }
        }
    }

    /// What a loop runs down.
    fn counter(&mut self) -> Kind {
        if self.rng.bool() { Kind::Number } else { Kind::List }
    }

    fn name(&mut self) -> String {
        self.rng.char('a'..='p').into()
    }

    fn forget(&mut self, name: &String) {
        self.known.retain(|known| !known.names.contains(name));
    }

    fn learn(&mut self, name: &String, kind: Kind) {
        self.forget(name);
        let (names, expr) = (vec![name.clone()], Expr::Name(name.clone()));
        self.known.push(Known { names, expr, kind, parameters: Vec::new() });
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.known.clone();
        let made = make(self);
        self.known = outer;
        made
    }

    /// A function that may call each of `names` with a first argument that is nearer to the end.
    fn looping(&mut self, names: &[String], kind: &Kind, depth: u32) -> Expr {
        let Kind::Function(parts) = kind else { unreachable!() };
        self.scoped(|maker| {
            let (mut parameters, mut result) = (Vec::new(), kind);
            while let Kind::Function(parts) = result {
                parameters.push(format!("{}_{}", maker.name(), parameters.len()));
                maker.learn(&parameters[parameters.len() - 1], parts[0].clone());
                result = &parts[1];
            }
            let (first, base) = (Expr::Name(parameters[0].clone()), maker.make(result, 1).into());
            let [head, tail] = ["head", "tail"].map(String::from);
            let (name, less) = if parts[0] == Kind::List {
                maker.learn(&head, Kind::Number);
                maker.learn(&tail, Kind::List);
                (tail.clone(), Expr::Name(tail.clone()))
            } else {
                (parameters[0].clone(), infix("/", first.clone(), Expr::Number(3)))
            };
            for callee in names {
                maker.known.push(Known {
                    names: vec![callee.clone(), name.clone()],
                    expr: Expr::Apply(Expr::Name(callee.clone()).into(), less.clone().into()),
                    kind: parts[1].clone(),
                    parameters: parameters[1..].into(),
                });
            }
            let step = maker.make(result, depth).into();
            let body = match parts[0] {
                Kind::List => Expr::Case(first.into(), base, [head, tail], step),
                _ => Expr::If(infix("==", first, Expr::Number(0)).into(), base, step),
            };
            parameters.into_iter().rfold(body, |body, name| Expr::Lambda(name, body.into()))
        })
    }

    /// Something known, a recent thing by choice, with the arguments that make it a `kind`.
    fn call(&mut self, kind: &Kind, depth: u32) -> Expr {
        let mut fitting = Vec::new();
        for known in &self.known {
            let (mut result, mut wanted) = (&known.kind, Vec::new());
            while let Kind::Function(parts) = result
                && result != kind
                && depth > 0
            {
                wanted.push(parts[0].clone());
                result = &parts[1];
            }
            fitting.extend((result == kind).then(|| (known.clone(), wanted)));
        }
        if fitting.is_empty() {
            return self.literal(kind, depth);
        }
        let place = self.rng.usize(..fitting.len()).max(self.rng.usize(..fitting.len()));
        let (known, wanted) = fitting.swap_remove(place);
        wanted.iter().enumerate().fold(known.expr, |function, (place, kind)| {
            let is_same = |other: &&Known| {
                other.kind == *kind
                    && other.names == known.parameters.get(place..=place).unwrap_or(&[])
            };
            let same = self.known.iter().find(is_same).map(|other| other.expr.clone());
            let argument =
                same.filter(|_| self.rng.bool()).unwrap_or_else(|| self.make(kind, depth - 1));
            Expr::Apply(function.into(), argument.into())
        })
    }

    fn literal(&mut self, kind: &Kind, depth: u32) -> Expr {
        match kind {
            Kind::Number if self.rng.u8(..8) == 0 => Expr::Number(
                self.rng.choice([i16::MIN, i16::MAX, 256, -1000]).expect("there are some"),
            ),
            Kind::Number => Expr::Number(self.rng.i16(-3..30)),
            Kind::Truth => Expr::Truth(self.rng.bool()),
            Kind::List => (0..self.rng.u8(..4))
                .fold(Expr::Nil, |rest, _| infix(":", self.make(&Kind::Number, 0), rest)),
            Kind::Function(parts) => self.scoped(|maker| {
                let name = maker.name();
                maker.learn(&name, parts[0].clone());
                Expr::Lambda(name, maker.make(&parts[1], depth).into())
            }),
        }
    }

    fn make(&mut self, kind: &Kind, depth: u32) -> Expr {
        let Some(below) = depth.checked_sub(1) else {
            return if self.rng.u8(..4) == 0 { self.literal(kind, 0) } else { self.call(kind, 0) };
        };
        let other = self.kind(2);
        let part = |maker: &mut Self, kind: &Kind| Box::new(maker.make(kind, below));
        let operation = |maker: &mut Self, level: usize, left: Kind, right: Kind| {
            let sign = maker.rng.choice(LEVELS[level]).expect("there are some");
            let left = if *sign == ":" { Kind::Number } else { left };
            Expr::Infix(sign, part(maker, &left), part(maker, &right))
        };
        match (self.rng.u8(..24), kind) {
            (0..7, _) => self.call(kind, depth),
            (7..10, _) => Expr::If(part(self, &Kind::Truth), part(self, kind), part(self, kind)),
            (10 | 11, _) => self.scoped(|maker| {
                let (list, empty) = (part(maker, &Kind::List), part(maker, kind));
                let names = [maker.name(), maker.name() + "s"];
                maker.learn(&names[0], Kind::Number);
                maker.learn(&names[1], Kind::List);
                Expr::Case(list, empty, names, part(maker, kind))
            }),
            (12..15, _) => self.scoped(|maker| maker.local(kind, other, below)),
            (15, _) => {
                Expr::Apply(part(self, &function(other.clone(), kind.clone())), part(self, &other))
            }
            (16, _) => {
                let first = self.kind(0);
                Expr::Seq(part(self, &first), part(self, kind))
            }
            (17, Kind::Number) => operation(self, 5, Kind::Number, Kind::Number),
            (_, Kind::Number) => operation(self, 4, Kind::Number, Kind::Number),
            (roll @ 17..21, Kind::Truth) => {
                operation(self, usize::from(roll % 2), Kind::Truth, Kind::Truth)
            }
            (_, Kind::Truth) => operation(self, 2, Kind::Number, Kind::Number),
            (_, Kind::List) => operation(self, 3, Kind::List, Kind::List),
            (_, Kind::Function(_)) => self.literal(kind, below),
        }
    }

    /// A `let` of a value, a loop or a list that is made of itself.
    fn local(&mut self, kind: &Kind, mut bound: Kind, depth: u32) -> Expr {
        let name = self.name();
        self.forget(&name);
        let value = match self.rng.u8(..8) {
            0..3 => {
                bound = function(self.counter(), function(bound, kind.clone()));
                self.looping(std::slice::from_ref(&name), &bound, depth)
            }
            3 => {
                bound = Kind::List;
                let head = self.make(&Kind::Number, depth);
                self.learn(&name, Kind::List);
                infix(":", head, self.make(&Kind::List, depth))
            }
            _ => self.make(&bound, depth),
        };
        self.learn(&name, bound);
        Expr::Let(name, value.into(), self.call(kind, depth + 1).into())
    }
}
