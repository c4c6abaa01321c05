//! A tree rewriter with no sharing and no cleverness, to hold the machines to. It reads the plain
//! rules from the text of their equations, and so too the arithmetic that is written with a sign.

use std::rc::Rc;

use zxski_core::spec::{Answer, MAX_ARITY, Rule};

#[derive(Clone, Debug, PartialEq)]
pub enum Tree {
    Rule(Rule),
    Number(u16),
    Apply(Rc<Tree>, Rc<Tree>),
}

/// Why a tree has no value.
#[derive(Debug, PartialEq)]
pub enum Stop {
    /// The machines should stop with a message that holds this.
    Fault(&'static str),
    /// It takes too long, or does what depends on sharing.
    Unknown,
}

fn apply(function: Tree, argument: Tree) -> Tree {
    Tree::Apply(function.into(), argument.into())
}

/// The sign in `sum`, from between an equation's braces, if it is like `a + b` or `K if a < b else F`.
fn sign(sum: &str) -> Option<&str> {
    let sum = sum.trim_start_matches("K if ").trim_end_matches(" else F");
    let sign = sum.strip_prefix("a ")?.strip_suffix(" b")?;
    ["+", "-", "*", "/", "%", "=", "!=", "<", "<=", ">", ">="].contains(&sign).then_some(sign)
}

/// Reads names, numbers and brackets. `letter` says what a single small letter stands for.
pub fn parse(text: &str, letter: &dyn Fn(u8) -> Tree) -> Tree {
    let mut open: Vec<Option<Tree>> = vec![None];
    for word in text.replace('(', " ( ").replace(')', " ) ").split_whitespace() {
        let tree = match (word, word.as_bytes()) {
            ("(", _) => {
                open.push(None);
                continue;
            }
            (")", _) => open.pop().unwrap().unwrap(),
            (_, &[small @ b'a'..=b'z']) => letter(small),
            _ => match Rule::ALL.iter().find(|rule| rule.name() == word) {
                Some(&rule) => Tree::Rule(rule),
                None => Tree::Number(word.parse().unwrap()),
            },
        };
        let last = open.last_mut().unwrap();
        *last = Some(last.take().into_iter().fold(tree, |tree, function| apply(function, tree)));
    }
    open.pop().unwrap().unwrap()
}

impl Tree {
    /// The head, and its arguments from first to last.
    pub fn spine(&self) -> (Tree, Vec<Tree>) {
        let (mut head, mut arguments) = (self, Vec::new());
        while let Tree::Apply(function, argument) = head {
            arguments.insert(0, Tree::clone(argument));
            head = function;
        }
        (head.clone(), arguments)
    }
}

pub struct Rewriter {
    pub steps_left: u32,
    pub depth: u32,
}

impl Rewriter {
    /// The weak head normal form.
    pub fn value(&mut self, mut tree: Tree) -> Result<Tree, Stop> {
        loop {
            let (Tree::Rule(rule), mut arguments) = tree.spine() else { return Ok(tree) };
            if arguments.len() < rule.arity() {
                return Ok(tree);
            }
            self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::Unknown)?;
            let rest = arguments.split_off(rule.arity());
            tree = rest.into_iter().fold(self.rewrite(rule, &arguments)?, apply);
        }
    }

    fn operand(&mut self, tree: &Tree) -> Result<Tree, Stop> {
        self.depth = self.depth.checked_sub(1).ok_or(Stop::Unknown)?;
        let value = self.value(tree.clone());
        self.depth += 1;
        value
    }

    fn number(&mut self, tree: &Tree) -> Result<u16, Stop> {
        match self.operand(tree)? {
            Tree::Number(number) => Ok(number),
            _ => Err(Stop::Fault("not a number")),
        }
    }

    fn rewrite(&mut self, rule: Rule, arguments: &[Tree]) -> Result<Tree, Stop> {
        let (left, right) = rule.equation().split_once(" = ").unwrap();
        let letters: Vec<u8> =
            left.split(' ').skip(1).filter_map(|word| word.bytes().last()).collect();
        let argument =
            |letter| arguments[letters.iter().position(|&l| l == letter).unwrap()].clone();
        Ok(match rule {
            Rule::Y | Rule::Knot => apply(argument(b'f'), apply(Tree::Rule(rule), argument(b'f'))),
            Rule::Seq => self.operand(&argument(b'a')).map(|_| argument(b'b'))?,
            Rule::Church => match self.number(&argument(b'n'))? {
                0 => argument(b'x'),
                n => parse(&format!("f (# {} f x)", n - 1), &argument),
            },
            _ if !right.contains('{') => parse(right, &argument),
            _ if rule.is_arithmetic() => {
                let sum = right.split(['{', '}']).nth(1).unwrap().trim();
                let is_continued = !rule.strictness()[0] && !rule.has_fallback();
                let value = match sign(sum).filter(|_| !rule.has_fallback()) {
                    Some(sign) => {
                        self.calculate(sign, &argument(b'a'), &argument(b'b'), is_continued)?
                    }
                    None => self.by_the_spec(rule, arguments)?,
                };
                if is_continued { apply(arguments[0].clone(), value) } else { value }
            }
            _ => return Err(Stop::Unknown),
        })
    }

    /// Arithmetic that is described in words, so that the spec's Rust is its only definition.
    fn by_the_spec(&mut self, rule: Rule, arguments: &[Tree]) -> Result<Tree, Stop> {
        let declined = || Ok(arguments.iter().cloned().reduce(apply).unwrap());
        let mut operands = [0; MAX_ARITY];
        for (value, tree) in
            operands.iter_mut().zip(&arguments[usize::from(!rule.strictness()[0])..])
        {
            match self.operand(tree)? {
                Tree::Number(number) => *value = number,
                _ if rule.has_fallback() => return declined(),
                _ => return Err(Stop::Fault("not a number")),
            }
        }
        match rule.calculate(operands).unwrap() {
            Answer::Number(number) => Ok(Tree::Number(number)),
            Answer::Truth(holds) => Ok(Tree::Rule(if holds { Rule::K } else { Rule::F })),
            Answer::Fault(fault) => Err(Stop::Fault(fault.message())),
            Answer::Declined => declined(),
        }
    }

    /// What `a`, `sign` and `b` come to.
    fn calculate(&mut self, sign: &str, a: &Tree, b: &Tree, is_msk: bool) -> Result<Tree, Stop> {
        let truth = |holds| Tree::Rule(if holds { Rule::K } else { Rule::F });
        let a = self.operand(a)?;
        if matches!(sign, "=" | "!=") && matches!(a, Tree::Rule(_)) {
            return match self.operand(b)? {
                b @ Tree::Rule(_) => Ok(truth((a == b) == (sign == "="))),
                _ => Err(Stop::Fault("not a number")),
            };
        }
        let widen = |bits: u16| if is_msk { i64::from(bits) } else { bits.cast_signed().into() };
        let (a, b) = (widen(self.number(&a)?), widen(self.number(b)?));
        let number = |value: i64, modulus| Tree::Number(value.rem_euclid(modulus) as u16);
        let modulus = if is_msk { 1 << 15 } else { 1 << 16 };
        Ok(match sign {
            "/" | "%" if b == 0 => return Err(Stop::Fault("zero")),
            "+" => number(a + b, modulus),
            "-" => number(a - b, modulus),
            "*" => number(a * b, modulus),
            "/" => number(a / b, 1 << 16),
            "%" => number(a % b, 1 << 16),
            "=" => truth(a == b),
            "!=" => truth(a != b),
            "<" => truth(a < b),
            "<=" => truth(a <= b),
            ">" => truth(a > b),
            ">=" => truth(a >= b),
            _ => panic!("the equation has `{sign}`"),
        })
    }

    /// The text of an msk result. An argument that is not evaluated may or may not have been,
    /// through sharing, so a result that has one is unknown.
    pub fn msk(&mut self, tree: Tree) -> Result<String, Stop> {
        let (head, arguments) = self.operand(&tree)?.spine();
        let mut text = match head {
            Tree::Number(code @ 32..127) => format!("'{}", char::from(code as u8)),
            Tree::Number(number) => number.to_string(),
            Tree::Rule(rule) if arguments.is_empty() => rule.name().into(),
            _ => return Err(Stop::Unknown),
        };
        for argument in arguments {
            text = format!("({text} {})", self.nested(argument, Rewriter::msk)?);
        }
        Ok(text)
    }

    /// The text of a ski normal form, with no spaces.
    pub fn ski(&mut self, tree: Tree) -> Result<String, Stop> {
        let (head, mut arguments) = self.operand(&tree)?.spine();
        let mut text = match head {
            Tree::Rule(Rule::Church) => self.number(&arguments.remove(0))?.to_string(),
            Tree::Rule(Rule::J) => "T".into(),
            Tree::Rule(Rule::F) => "$f".into(),
            Tree::Rule(Rule::Succ) => "+".into(),
            Tree::Rule(rule) => rule.name().into(),
            Tree::Number(letter) => char::from(letter as u8).into(),
            Tree::Apply(..) => unreachable!(),
        };
        for argument in arguments {
            let is_successor = text == "+";
            let (head, parts) = self.operand(&argument)?.spine();
            let inner = self.nested(argument, Rewriter::ski)?;
            let is_numeral =
                matches!(head, Tree::Rule(Rule::Church | Rule::Succ)) && parts.len() == 1;
            match inner.parse::<u64>().ok().filter(|_| is_numeral) {
                Some(numeral) if is_successor => text = (numeral + 1).to_string(),
                None if !parts.is_empty() => text += &format!("({inner})"),
                _ => text += &inner,
            }
        }
        Ok(text)
    }

    fn nested(
        &mut self,
        tree: Tree,
        show: fn(&mut Self, Tree) -> Result<String, Stop>,
    ) -> Result<String, Stop> {
        self.depth = self.depth.checked_sub(1).ok_or(Stop::Unknown)?;
        self.steps_left = self.steps_left.checked_sub(1).ok_or(Stop::Unknown)?;
        let text = show(self, tree);
        self.depth += 1;
        text
    }
}
