//! Tokens to a syntax tree, by recursive descent. Names are resolved on the way.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{
    lexer::{Kind, Token, quoted, tokens},
    operator::{Grouping, Meaning, Operator},
    scope::{Scope, brief},
    syntax::{Binder, Definition, Node, NodeId, Syntax},
};
use crate::{
    Error, ErrorKind, Result, Span,
    ir::{MAX_DEPTH, deep, too_deep},
};

/// The parameter that binds nothing.
const WILDCARD: &str = "_";
const ONE_DEFINITION: &str =
    "a definition starts in column 1, or has a `let` of its own: `let a = 1 in let b = 2 in`";

/// The definitions in `text`, which come after those of `scope`, or the one expression that it is.
pub(super) fn parse<'a>(text: &'a str, scope: &Scope) -> Result<Syntax<'a>> {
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
            let index = globals.len();
            globals.entry(&text[tokens[at].span.clone()]).or_insert(index);
        }
    } else {
        tokens.retain(|token| token.kind != Kind::Margin);
    }
    let (syntax, (locals, used, uses)) = (Syntax::new(text, scope.count()), Default::default());
    let mut parser =
        Parser { text, tokens, at: 0, syntax, scope, globals, locals, used, uses, depth: 0 };
    if !is_program {
        parser.syntax.expression = Some(parser.expression()?);
        parser.end()?;
    }
    while parser.peek() == Kind::Margin {
        parser.at += 1;
        parser.global()?;
    }
    Ok(parser.syntax)
}

struct Parser<'a, 's> {
    text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    syntax: Syntax<'a>,
    scope: &'s Scope,
    /// The index of each of this text's definitions.
    globals: FxHashMap<&'a str, usize>,
    /// The variables of each name that are in scope, the innermost last.
    locals: FxHashMap<&'a str, Vec<Binder>>,
    used: FxHashSet<Binder>,
    /// The definitions of this text that the one at hand has mentioned.
    uses: Vec<usize>,
    depth: u32,
}

impl<'a> Parser<'a, '_> {
    /// Adds `node`, which reaches from `start` to the last token that was taken.
    fn add(&mut self, node: Node, start: usize) -> NodeId {
        self.syntax.add(node, start..self.tokens[self.at - 1].span.end)
    }

    /// Where the last token that was taken starts.
    fn last_start(&self) -> usize {
        self.tokens[self.at - 1].span.start
    }

    fn operation(
        &mut self,
        start: usize,
        (operator, at): (&'static Operator, usize),
        operands: [Option<NodeId>; 2],
    ) -> NodeId {
        // The library has to be checked in order, and it uses its own operators.
        if let Meaning::Library(name) = operator.meaning
            && let Some(&index) = self.globals.get(name).filter(|_| self.scope.get(name).is_none())
        {
            self.uses.push(index);
        }
        self.add(Node::Operation(operator, at, operands), start)
    }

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

    /// A definition at the margin.
    fn global(&mut self) -> Result<()> {
        if self.peek() != Kind::Name {
            let help = "a line that goes on with the definition above it is indented";
            return Err(self.expected("a definition").with_help(help));
        }
        if self.globals[self.word(0)] < self.syntax.definitions.len() {
            let message = format!("`{}` is defined twice", brief(self.word(0)));
            return Err(Error::new(ErrorKind::Name, message).at(self.span()));
        }
        let name = self.span();
        self.at += 1;
        let (value, uses) = (self.function("=")?, std::mem::take(&mut self.uses));
        self.syntax.definitions.push(Definition { name, value, uses });
        self.end()
    }

    /// Parameters, `sign`, and a body.
    fn function(&mut self, sign: &str) -> Result<NodeId> {
        let start = self.last_start();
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
        let function = parameters
            .iter()
            .rfold(body, |body, &binder| self.add(Node::Lambda(binder, body), start));
        self.checked(function)
    }

    /// Brings the next name into scope. It must not be one of `siblings`.
    fn bind(&mut self, siblings: &mut FxHashSet<&'a str>) -> Result<Binder> {
        let name = self.word(0);
        if self.peek() != Kind::Name {
            return Err(self.expected("a name"));
        }
        if name != WILDCARD && !siblings.insert(name) {
            let message = format!("`{}` is bound twice", brief(name));
            return Err(Error::new(ErrorKind::Name, message).at(self.span()));
        }
        let binder = self.syntax.binders.len();
        self.syntax.binders.push(self.span());
        self.locals.entry(name).or_default().push(binder);
        self.at += 1;
        Ok(binder)
    }

    fn unbind(&mut self, binders: &[Binder]) {
        for &binder in binders {
            let name = &self.text[self.syntax.binders[binder].clone()];
            self.locals.get_mut(name).and_then(Vec::pop);
        }
    }

    /// Parses something that is one level further in.
    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Result<NodeId>) -> Result<NodeId> {
        if self.depth > MAX_DEPTH {
            return Err(too_deep().at(self.span()));
        }
        self.depth += 1;
        let id = deep(|| parse(self))?;
        self.depth -= 1;
        self.checked(id)
    }

    /// What groups to the left nests without the parser doing so.
    fn checked(&self, id: NodeId) -> Result<NodeId> {
        if self.syntax.depth(id) > MAX_DEPTH { Err(too_deep().at(self.span())) } else { Ok(id) }
    }

    fn expression(&mut self) -> Result<NodeId> {
        self.nested(|parser| parser.operations(0))
    }

    /// Operands joined by operators of at least the level `lowest`.
    fn operations(&mut self, lowest: u8) -> Result<NodeId> {
        let start = self.span().start;
        let first = self.operand()?;
        self.operations_after(start, first, lowest)
    }

    fn operations_after(&mut self, start: usize, mut left: NodeId, lowest: u8) -> Result<NodeId> {
        while let Kind::Operator(operator) = self.peek()
            && operator.level >= lowest
            && self.word(1) != ")"
        {
            let at = self.span().start;
            self.at += 1;
            let right = self.right_of(operator)?;
            left = self.operation(start, (operator, at), [Some(left), Some(right)]);
        }
        Ok(left)
    }

    fn right_of(&mut self, operator: &Operator) -> Result<NodeId> {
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

    fn operand(&mut self) -> Result<NodeId> {
        let start = self.span().start;
        if self.take("-") {
            if let Kind::Number(number @ ..=0x8000) = self.peek() {
                self.at += 1;
                return Ok(self.add(Node::Number(number.cast_signed().wrapping_neg()), start));
            }
            let operand = self.nested(Self::operand)?;
            return Ok(self.add(Node::Negate(operand), start));
        }
        let function = self.atom()?.ok_or_else(|| self.expected("an expression"))?;
        self.arguments_of(start, function)
    }

    fn arguments_of(&mut self, start: usize, mut function: NodeId) -> Result<NodeId> {
        while let Some(argument) = self.atom()? {
            function = self.add(Node::Apply(function, argument), start);
        }
        Ok(function)
    }

    /// An atom, or a form that starts with a keyword and reaches as far as it can.
    fn atom(&mut self) -> Result<Option<NodeId>> {
        let form: fn(&mut Self) -> Result<NodeId> = match (self.peek(), self.word(0)) {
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
    fn leaf(&mut self) -> Result<NodeId> {
        let node = match self.peek() {
            Kind::Number(number) => {
                let error = || Error::syntax("numbers go from -32768 to 32767", self.span());
                Node::Number(number.try_into().map_err(|_| error())?)
            }
            Kind::Text => Node::Text(quoted(self.text, self.span().start)?.0),
            _ => self.name()?,
        };
        self.at += 1;
        Ok(self.add(node, self.last_start()))
    }

    fn name(&mut self) -> Result<Node> {
        let name = self.word(0);
        if name == WILDCARD {
            return Err(Error::new(ErrorKind::Name, "`_` has no value").at(self.span()));
        }
        if let Some(&binder) = self.locals.get(name).and_then(|binders| binders.last()) {
            self.used.insert(binder);
            return Ok(Node::Local(binder));
        }
        if let Some(&index) = self.globals.get(name) {
            self.uses.push(index);
            return Ok(Node::Global(self.syntax.first + index));
        }
        let truth = || name.parse().ok().map(Node::Truth);
        self.scope.get(name).map(Node::Global).or_else(truth).ok_or_else(|| {
            let locals = self.locals.iter().filter(|(_, binders)| !binders.is_empty());
            let others = locals.map(|(name, _)| name).chain(self.globals.keys()).copied();
            let error = self.scope.unknown(name, others.chain(["true", "false"])).at(self.span());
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
    fn brackets(&mut self) -> Result<NodeId> {
        let outermost = self.at - 1;
        while self.take("(") {}
        let (innermost, start) = (self.at - 1, self.span().start);
        let mut id = match self.peek() {
            Kind::Operator(operator) if operator.text != "-" || self.word(1) == ")" => {
                self.at += 1;
                let right = if self.word(0) == ")" { None } else { Some(self.right_of(operator)?) };
                self.operation(start, (operator, start), [None, right])
            }
            _ => self.expression().map(|left| self.section_of(start, left))?,
        };
        self.close(innermost, ")")?;
        for opener in (outermost..innermost).rev() {
            let start = self.tokens[opener + 1].span.start;
            let left = self.nested(|parser| {
                let first = parser.arguments_of(start, id)?;
                parser.operations_after(start, first, 0)
            })?;
            id = self.section_of(start, left);
            self.close(opener, ")")?;
        }
        Ok(id)
    }

    /// `left`, or if an operator follows it, the function that waits for the right operand.
    fn section_of(&mut self, start: usize, left: NodeId) -> NodeId {
        let Kind::Operator(operator) = self.peek() else { return left };
        self.at += 1;
        self.operation(start, (operator, self.last_start()), [Some(left), None])
    }

    fn list(&mut self) -> Result<NodeId> {
        let (opener, mut items) = (self.at - 1, Vec::new());
        while self.word(0) != "]" && (items.is_empty() || self.take(",")) {
            items.push(self.expression()?);
        }
        self.close(opener, "]")?;
        Ok(self.add(Node::List(items), self.tokens[opener].span.start))
    }

    fn lambda(&mut self) -> Result<NodeId> {
        if self.peek() == Kind::Name {
            self.function("->")
        } else {
            Err(self.expected("a parameter"))
        }
    }

    fn conditional(&mut self) -> Result<NodeId> {
        let (start, test) = (self.last_start(), self.expression()?);
        self.expect("then")?;
        let yes = self.expression()?;
        self.expect("else")?;
        let no = self.expression()?;
        Ok(self.add(Node::If(test, yes, no), start))
    }

    fn local(&mut self) -> Result<NodeId> {
        let (start, binder) = (self.last_start(), self.bind(&mut FxHashSet::default())?);
        let value = self.function("=")?;
        let is_recursive = self.used.contains(&binder);
        self.expect("in").map_err(|error| match self.word(0) {
            "=" => error.with_help(ONE_DEFINITION),
            _ => error,
        })?;
        let body = self.expression()?;
        self.unbind(&[binder]);
        Ok(self.add(Node::Let { binder, is_recursive, value, body }, start))
    }

    /// The two alternatives come in either order.
    fn case(&mut self) -> Result<NodeId> {
        let (start, list) = (self.last_start(), self.expression()?);
        self.expect("of")?;
        self.take("|");
        let empty = if self.word(0) == "[" { Some(self.empty_case()?) } else { None };
        if empty.is_some() {
            self.other_case()?;
        }
        let (fields, full) = self.full_case()?;
        let empty = match empty {
            Some(empty) => empty,
            None => self.other_case().and_then(|()| self.empty_case())?,
        };
        Ok(self.add(Node::Case { list, empty, fields, full }, start))
    }

    fn other_case(&mut self) -> Result<()> {
        let help = "a `case` has two alternatives: `[] -> a | x : xs -> b`";
        self.expect("|").map_err(|error| error.with_help(help))
    }

    fn empty_case(&mut self) -> Result<NodeId> {
        ["[", "]", "->"].iter().try_for_each(|word| self.expect(word))?;
        self.expression()
    }

    fn full_case(&mut self) -> Result<([Binder; 2], NodeId)> {
        let (bracketed, seen) = (self.take("("), &mut FxHashSet::default());
        let head = self.bind(seen)?;
        self.expect(":")?;
        let fields = [head, self.bind(seen)?];
        if bracketed {
            self.expect(")")?;
        }
        self.expect("->")?;
        let body = self.expression()?;
        self.unbind(&fields);
        Ok((fields, body))
    }
}
