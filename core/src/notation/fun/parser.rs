//! Tokens to a tree, by recursive descent. Names are resolved on the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    Expr, Id, MAX_DEPTH, Tree, Var, deep,
    lexer::{Kind, Token, quoted, tokens},
    operator::{Grouping, Operator},
    scope::{Scope, brief},
    too_deep,
};
use crate::{Error, ErrorKind, Result, Span, spec::Rule};

/// The parameter that binds nothing.
const WILDCARD: &str = "_";
const ONE_DEFINITION: &str =
    "a definition starts in column 1, or has a `let` of its own: `let a = 1 in let b = 2 in`";

/// Adds the definitions in `text` to `scope`, or gives the one expression that it is.
pub(super) fn parse(text: &str, tree: &mut Tree, scope: &mut Scope) -> Result<Option<Id>> {
    let mut tokens = tokens(text)?;
    let is_equals = |token: &Token| &text[token.span.clone()] == "=";
    let defines = |tokens: &[Token]| {
        tokens
            .iter()
            .position(|token| token.kind != Kind::Name)
            .filter(|&at| at > 0)
            .is_some_and(|at| is_equals(&tokens[at]))
    };
    let starts = (1..tokens.len()).filter(|&at| tokens[at - 1].kind == Kind::Margin);
    let names: Vec<_> = starts.filter(|&at| tokens[at].kind == Kind::Name).collect();
    let is_program = tokens.len() == 1 || names.iter().any(|&at| defines(&tokens[at..]));
    let mut globals = FxHashMap::default();
    if is_program {
        for at in names {
            let name = &text[tokens[at].span.clone()];
            let var = *globals.entry(name).or_insert_with(|| tree.variable(name));
            scope.define(name, tree.mention(var));
        }
    } else {
        tokens.retain(|token| token.kind != Kind::Margin);
    }
    let (locals, used) = (FxHashMap::default(), FxHashSet::default());
    let mut parser = Parser { text, tokens, at: 0, tree, scope, locals, used, depth: 0 };
    if !is_program {
        let expression = parser.expression()?;
        return parser.end().map(|()| Some(expression));
    }
    while parser.peek() == Kind::Margin {
        parser.at += 1;
        parser.global(&mut globals)?;
    }
    Ok(None)
}

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    tree: &'a mut Tree,
    scope: &'a Scope,
    /// The variables of each name that are in scope, the innermost last.
    locals: FxHashMap<&'a str, Vec<Var>>,
    used: FxHashSet<Var>,
    depth: u32,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Kind {
        self.tokens[self.at].kind
    }

    fn span(&self) -> Span {
        self.tokens[self.at].span.clone()
    }

    /// The text of the token `ahead` of this one. A margin has none.
    fn word(&self, ahead: usize) -> &'a str {
        let token = self.tokens.get(self.at + ahead).filter(|token| token.kind != Kind::Margin);
        token.map_or("", |token| &self.text[token.span.clone()])
    }

    fn take(&mut self, word: &str) -> bool {
        let found = self.word(0) == word;
        if found {
            self.at += 1;
        }
        found
    }

    fn expect(&mut self, word: &str) -> Result<()> {
        if self.take(word) { Ok(()) } else { Err(self.expected(&format!("`{word}`"))) }
    }

    fn expected(&self, wanted: &str) -> Error {
        match self.peek() {
            Kind::End => {
                let message = format!("expected {wanted}, but the text ends");
                Error::new(ErrorKind::Unfinished, message).at(self.span())
            }
            Kind::Margin => {
                let end = self.tokens[self.at - 1].span.end;
                Error::syntax(format!("expected {wanted}, but the definition ends"), end..end)
                    .with_help("a definition goes on only over lines that are indented")
            }
            _ => {
                let found = brief(self.word(0));
                Error::syntax(format!("expected {wanted}, but found `{found}`"), self.span())
            }
        }
    }

    /// Checks that nothing follows a whole definition or expression.
    fn end(&self) -> Result<()> {
        if matches!(self.peek(), Kind::Margin | Kind::End) {
            return Ok(());
        }
        let error = Error::syntax(format!("unexpected `{}`", brief(self.word(0))), self.span());
        Err(match self.word(0) {
            "=" => error.with_help("a definition starts in column 1, and `==` compares"),
            _ => error,
        })
    }

    /// A definition at the margin. `undefined` has the names that are still to come.
    fn global(&mut self, undefined: &mut FxHashMap<&'a str, Var>) -> Result<()> {
        if self.peek() != Kind::Name {
            let help = "a line that goes on with the definition above it is indented";
            return Err(self.expected("a definition").with_help(help));
        }
        let Some(var) = undefined.remove(self.word(0)) else {
            let message = format!("`{}` is defined twice", brief(self.word(0)));
            return Err(Error::new(ErrorKind::Name, message).at(self.span()));
        };
        self.at += 1;
        let body = self.function("=")?;
        self.tree.globals.insert(var, body);
        self.end()
    }

    /// Parameters, `sign`, and a body.
    fn function(&mut self, sign: &str) -> Result<Id> {
        let (mut parameters, mut seen) = (Vec::new(), FxHashSet::default());
        while self.peek() == Kind::Name {
            parameters.push(self.bind(&mut seen)?);
        }
        if !self.take(sign) {
            let error = self.expected(&format!("a parameter or `{sign}`"));
            return Err(match (self.peek(), self.word(0)) {
                (Kind::Number(_), _) | (_, "[" | "(") => {
                    error.with_help("a parameter is a name: `if` and `case` look into it")
                }
                _ => error,
            });
        }
        let body = self.expression()?;
        self.unbind(&parameters);
        let function = self.tree.lambda(&parameters, body);
        self.checked(function)
    }

    /// Brings the next name into scope. It must not be one of `siblings`.
    fn bind(&mut self, siblings: &mut FxHashSet<&'a str>) -> Result<Var> {
        let name = self.word(0);
        if self.peek() != Kind::Name {
            return Err(self.expected("a name"));
        }
        if name != WILDCARD && !siblings.insert(name) {
            let message = format!("`{}` is bound twice", brief(name));
            return Err(Error::new(ErrorKind::Name, message).at(self.span()));
        }
        let var = self.tree.variable(name);
        self.locals.entry(name).or_default().push(var);
        self.at += 1;
        Ok(var)
    }

    fn unbind(&mut self, vars: &[Var]) {
        for &var in vars {
            self.locals.get_mut(&*self.tree.name(var)).and_then(Vec::pop);
        }
    }

    fn checked(&self, id: Id) -> Result<Id> {
        if self.tree.depth(id) > MAX_DEPTH { Err(too_deep().at(self.span())) } else { Ok(id) }
    }

    /// Parses something that is one level further in.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<Id>) -> Result<Id> {
        if self.depth > MAX_DEPTH {
            return Err(too_deep().at(self.span()));
        }
        self.depth += 1;
        let id = deep(|| parse(self))?;
        self.depth -= 1;
        self.checked(id)
    }

    fn expression(&mut self) -> Result<Id> {
        self.nested(|parser| parser.operations(0))
    }

    /// Operands joined by operators of at least the level `lowest`.
    fn operations(&mut self, lowest: u8) -> Result<Id> {
        let first = self.operand()?;
        self.operations_after(first, lowest)
    }

    fn operations_after(&mut self, mut left: Id, lowest: u8) -> Result<Id> {
        while let Kind::Operator(operator) = self.peek()
            && operator.level >= lowest
            && self.word(1) != ")"
        {
            self.at += 1;
            let right = self.right_of(operator)?;
            left = operator.apply(self.tree, self.scope, left, right);
        }
        Ok(left)
    }

    fn right_of(&mut self, operator: &Operator) -> Result<Id> {
        let lowest = operator.level + u8::from(operator.grouping != Grouping::Right);
        let right = self.nested(|parser| parser.operations(lowest))?;
        match self.peek() {
            Kind::Operator(next)
                if next.level == operator.level && next.grouping == Grouping::Neither =>
            {
                let error = Error::syntax("comparisons do not chain", self.span());
                Err(error.with_help("join two with `&&`"))
            }
            _ => Ok(right),
        }
    }

    fn operand(&mut self) -> Result<Id> {
        if self.take("-") {
            if let Kind::Number(number @ ..=0x8000) = self.peek() {
                self.at += 1;
                return Ok(self.tree.add(Expr::Number(number.cast_signed().wrapping_neg())));
            }
            let (zero, operand) = (self.tree.add(Expr::Number(0)), self.nested(Self::operand)?);
            return Ok(self.tree.binary(Rule::Sub, zero, operand));
        }
        let function = self.atom()?.ok_or_else(|| self.expected("an expression"))?;
        self.arguments_of(function)
    }

    fn arguments_of(&mut self, mut function: Id) -> Result<Id> {
        while let Some(argument) = self.atom()? {
            function = self.tree.apply(function, &[argument]);
        }
        Ok(function)
    }

    /// An atom, or a form that starts with a keyword and reaches as far as it can.
    fn atom(&mut self) -> Result<Option<Id>> {
        let form: fn(&mut Self) -> Result<Id> = match (self.peek(), self.word(0)) {
            (Kind::Name | Kind::Number(_) | Kind::Text, _) => return self.leaf().map(Some),
            (_, "(") => Self::brackets,
            (_, "[") => Self::list,
            (_, "\\" | "λ") => Self::lambda,
            (_, "if") => Self::conditional,
            (_, "let") => Self::local,
            (_, "case") => Self::case,
            _ => return Ok(None),
        };
        self.at += 1;
        form(self).map(Some)
    }

    #[inline(never)] // so that `atom` takes little stack
    fn leaf(&mut self) -> Result<Id> {
        let id = match self.peek() {
            Kind::Number(number) => {
                let error = || Error::syntax("numbers go from -32768 to 32767", self.span());
                self.tree.add(Expr::Number(number.try_into().map_err(|_| error())?))
            }
            Kind::Text => self.tree.list(quoted(self.text, self.span().start)?.0),
            _ => self.name()?,
        };
        self.at += 1;
        Ok(id)
    }

    fn name(&mut self) -> Result<Id> {
        let name = self.word(0);
        if name == WILDCARD {
            return Err(Error::new(ErrorKind::Name, "`_` has no value").at(self.span()));
        }
        if let Some(&var) = self.locals.get(name).and_then(|vars| vars.last()) {
            self.used.insert(var);
            return Ok(self.tree.mention(var));
        }
        self.scope.get(name).ok_or_else(|| {
            let locals = self.locals.iter().filter(|(_, vars)| !vars.is_empty());
            let error = self.scope.unknown(name, locals.map(|(&name, _)| name)).at(self.span());
            self.borrowed_habit().into_iter().fold(error, Error::with_help)
        })
    }

    /// Advice, if the name here is unknown because the text goes on as Haskell's would.
    fn borrowed_habit(&self) -> Option<&'static str> {
        let mut rest = (0..).map(|ahead| self.word(ahead)).take_while(|word| !word.is_empty());
        let names = self.tokens[self.at..].iter().take_while(|token| token.kind == Kind::Name);
        if rest.any(|word| word == "where") {
            Some("there is no `where`: write `let a = 1 in` before the expression")
        } else {
            (self.word(names.count()) == "=").then_some(ONE_DEFINITION)
        }
    }

    /// Takes `closer`. If the definition ends first, the fault is at the bracket `opener`.
    fn close(&mut self, opener: usize, closer: &str) -> Result<()> {
        self.expect(closer).map_err(|error| {
            if !self.word(0).is_empty() {
                return error;
            }
            let span = self.tokens[opener].span.clone();
            Error::new(error.kind(), format!("this `{}` is not closed", &self.text[span.clone()]))
                .at(span)
        })
    }

    /// Brackets that open together are taken from the inside out, so that they cost no depth.
    fn brackets(&mut self) -> Result<Id> {
        let outermost = self.at - 1;
        while self.take("(") {}
        let innermost = self.at - 1;
        let mut id = match self.peek() {
            Kind::Operator(operator) if operator.text != "-" || self.word(1) == ")" => {
                self.at += 1;
                let right = if self.word(0) == ")" { None } else { Some(self.right_of(operator)?) };
                operator.section(self.tree, self.scope, [None, right])
            }
            _ => self.expression().map(|left| self.section_of(left))?,
        };
        self.close(innermost, ")")?;
        for opener in (outermost..innermost).rev() {
            let left = self.nested(|parser| {
                let first = parser.arguments_of(id)?;
                parser.operations_after(first, 0)
            })?;
            id = self.section_of(left);
            self.close(opener, ")")?;
        }
        Ok(id)
    }

    /// `left`, or if an operator follows it, the function that waits for the right operand.
    fn section_of(&mut self, left: Id) -> Id {
        let Kind::Operator(operator) = self.peek() else { return left };
        self.at += 1;
        operator.section(self.tree, self.scope, [Some(left), None])
    }

    fn list(&mut self) -> Result<Id> {
        let (opener, mut items) = (self.at - 1, Vec::new());
        while self.word(0) != "]" && (items.is_empty() || self.take(",")) {
            items.push(self.expression()?);
        }
        self.close(opener, "]")?;
        let number =
            |&id| if let Expr::Number(number) = self.tree[id] { Some(number) } else { None };
        if let Some(numbers) = items.iter().map(number).collect() {
            return Ok(self.tree.list(numbers));
        }
        let nil = self.tree.list(Vec::new());
        Ok(items.iter().rfold(nil, |rest, &item| self.tree.binary(Rule::Cons, item, rest)))
    }

    fn lambda(&mut self) -> Result<Id> {
        if self.peek() == Kind::Name {
            self.function("->")
        } else {
            Err(self.expected("a parameter"))
        }
    }

    fn conditional(&mut self) -> Result<Id> {
        let test = self.expression()?;
        self.expect("then")?;
        let yes = self.expression()?;
        self.expect("else")?;
        let no = self.expression()?;
        Ok(self.tree.add(Expr::If(test, yes, no)))
    }

    fn local(&mut self) -> Result<Id> {
        let var = self.bind(&mut FxHashSet::default())?;
        let value = self.function("=")?;
        let form = if self.used.contains(&var) { Expr::Rec } else { Expr::Let };
        self.expect("in").map_err(|error| match self.word(0) {
            "=" => error.with_help(ONE_DEFINITION),
            _ => error,
        })?;
        let body = self.expression()?;
        self.unbind(&[var]);
        Ok(self.tree.add(form(var, value, body)))
    }

    /// The two alternatives come in either order.
    fn case(&mut self) -> Result<Id> {
        let list = self.expression()?;
        self.expect("of")?;
        self.take("|");
        let empty = if self.word(0) == "[" { Some(self.empty_case()?) } else { None };
        if empty.is_some() {
            self.other_case()?;
        }
        let (vars, full) = self.full_case()?;
        let empty = match empty {
            Some(empty) => empty,
            None => self.other_case().and_then(|()| self.empty_case())?,
        };
        Ok(self.tree.add(Expr::Case(list, empty, vars, full)))
    }

    fn other_case(&mut self) -> Result<()> {
        let help = "a `case` has two alternatives: `[] -> a | x : xs -> b`";
        self.expect("|").map_err(|error| error.with_help(help))
    }

    fn empty_case(&mut self) -> Result<Id> {
        ["[", "]", "->"].iter().try_for_each(|word| self.expect(word))?;
        self.expression()
    }

    fn full_case(&mut self) -> Result<([Var; 2], Id)> {
        let (bracketed, seen) = (self.take("("), &mut FxHashSet::default());
        let head = self.bind(seen)?;
        self.expect(":")?;
        let vars = [head, self.bind(seen)?];
        if bracketed {
            self.expect(")")?;
        }
        self.expect("->")?;
        let body = self.expression()?;
        self.unbind(&vars);
        Ok((vars, body))
    }
}
