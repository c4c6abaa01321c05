//! The parser's view of the tokens, which applies the layout rule.
//!
//! Inside a block, a token that starts a line at or left of the block's column looks like
//! [`Kind::End`], so the item before it stops there. [`Parser::block`] then starts another item or
//! closes the block. It also closes the block when an item stops for any other reason, which is the
//! Report's parse-error rule.

use zxski_core::ErrorKind;

use super::{
    Extensions, lexer,
    token::{Kind, Token, UNSUPPORTED},
    tree::Name,
};
use crate::{
    depth::{MAX_NESTING, deep, too_deep},
    error::{Problem, Result, Span},
};

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    at: usize,
    /// The column of the innermost block, or 0 between braces.
    indent: u32,
    /// The token that starts the present item, and so may stand at the block's column.
    item_start: usize,
    depth: usize,
    pub extensions: Extensions,
    pub is_library: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, file: u32, mut extensions: Extensions) -> Result<Self> {
        let is_library = extensions == Extensions::LIBRARY;
        let tokens = lexer::tokens(text, file, &mut extensions)?;
        Ok(Parser {
            text,
            tokens,
            at: 0,
            indent: 0,
            item_start: 0,
            depth: 0,
            extensions,
            is_library,
        })
    }

    fn token(&self) -> &Token {
        &self.tokens[self.at]
    }

    fn is_offside(&self) -> bool {
        let token = self.token();
        token.starts_line && token.column <= self.indent && self.at != self.item_start
    }

    pub fn peek(&self) -> &Kind {
        if self.is_offside() { &Kind::End } else { &self.token().kind }
    }

    /// The token `distance` after the next, whatever the layout.
    pub fn ahead(&self, distance: usize) -> &Kind {
        self.tokens.get(self.at + distance).map_or(&Kind::End, |token| &token.kind)
    }

    /// Whether the layout leaves that token to the present item.
    pub fn is_within_item(&self, distance: usize) -> bool {
        let token = self.tokens.get(self.at + distance);
        token.is_some_and(|token| !token.starts_line || token.column > self.indent)
    }

    /// Where the next token is.
    pub fn span(&self) -> Span {
        self.token().span
    }

    /// From `start` to the last token read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].span)
    }

    pub fn advance(&mut self) {
        self.at = (self.at + 1).min(self.tokens.len() - 1);
    }

    /// Moves past the token that gave `value`.
    pub fn taking<T>(&mut self, value: T) -> T {
        self.advance();
        value
    }

    pub fn sees(&self, reserved: &str) -> bool {
        matches!(self.peek(), Kind::Reserved(next) if *next == reserved)
    }

    pub fn sees_ahead(&self, distance: usize, reserved: &str) -> bool {
        matches!(self.ahead(distance), Kind::Reserved(next) if *next == reserved)
    }

    /// Whether the last token read was `reserved`.
    pub fn is_after(&self, reserved: &str) -> bool {
        self.at > 0
            && matches!(self.tokens[self.at - 1].kind, Kind::Reserved(last) if last == reserved)
    }

    pub fn eat(&mut self, reserved: &str) -> bool {
        self.sees(reserved) && self.taking(true)
    }

    /// Reads a word or a symbol that is special only here, such as `qualified`.
    pub fn eat_name(&mut self, text: &str) -> bool {
        matches!(self.peek(), Kind::Variable(name) | Kind::Operator(name) if name.is(text))
            && self.taking(true)
    }

    pub fn expect(&mut self, reserved: &str) -> Result<()> {
        if self.eat(reserved) { Ok(()) } else { Err(self.expected(&format!("`{reserved}`"))) }
    }

    /// Reads `then` or `else`, which may start a statement of their own.
    pub fn expect_continuation(&mut self, keyword: &str) -> Result<()> {
        if self.sees(";") && self.sees_ahead(1, keyword) {
            self.advance();
        }
        if self.token().column == self.indent && self.sees_ahead(0, keyword) {
            self.item_start = self.at;
        }
        self.expect(keyword).map_err(|problem| match problem.help {
            None if keyword == "else" => problem.help("every `if` has an `else`"),
            _ => problem,
        })
    }

    pub fn expect_end(&self, what: &str) -> Result<()> {
        if matches!(self.token().kind, Kind::End) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The error for a next token that is not `what`.
    pub fn expected(&self, what: &str) -> Box<Problem> {
        let token = self.token();
        let found = &self.text[token.span.range()];
        if matches!(token.kind, Kind::End) {
            let message = format!("expected {what}, found the end of the text");
            return Problem::new(ErrorKind::Unfinished, message, token.span);
        }
        if self.is_offside() {
            let message = format!("expected {what}, but `{found}` is not indented enough to go on");
            return Problem::syntax(message, token.span).help(format!(
                "finish what comes before it, or indent this line past column {}",
                self.indent
            ));
        }
        let problem = Problem::syntax(format!("expected {what}, found `{found}`"), token.span);
        match found {
            "=" => problem.help(
                "`==` compares; a definition lines up with its neighbours, and in `do` needs `let`",
            ),
            "<-" => problem.help("`<-` belongs in a `do` block, whose statements must line up"),
            _ if token.starts_line => problem.help("check that this line is indented as you meant"),
            _ => problem,
        }
    }

    /// Runs `parse` one level deeper.
    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.depth;
        self.descend()?;
        let result = deep(|| parse(self));
        self.depth = depth;
        result
    }

    /// Counts one more level, until the enclosing [`Parser::nested`] ends.
    pub fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING { Err(too_deep(self.span())) } else { Ok(()) }
    }

    /// Runs `parse` as if in a block at the column `indent`.
    fn indented<T>(
        &mut self,
        indent: u32,
        parse: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let outer = std::mem::replace(&mut self.indent, indent);
        let result = parse(self);
        self.indent = outer;
        result
    }

    /// Runs `parse` on the tokens up to the first line that starts left of the next one.
    pub fn aligned<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.indented(self.token().column.saturating_sub(1), parse)
    }

    /// Reads items with commas between them, and then `close`.
    pub fn list<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.indented(if close.ends_with('}') { 0 } else { self.indent }, |parser| {
            if parser.eat(close) {
                return Ok(Vec::new());
            }
            let items = parser.separated(",", &mut item)?;
            parser.close(close).map(|()| items)
        })
    }

    /// Reads the bracket that ends a list.
    pub fn close(&mut self, close: &str) -> Result<()> {
        if self.eat(close) { Ok(()) } else { Err(self.expected(&format!("`,` or `{close}`"))) }
    }

    /// Reads one item or more.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads a block, in braces or laid out, with `item` for each of its items.
    pub fn block(&mut self, item: &mut dyn FnMut(&mut Self) -> Result<()>) -> Result<()> {
        if self.sees_ahead(0, "{") {
            self.advance();
            return self.indented(0, |parser| {
                while !parser.eat("}") {
                    if !parser.eat(";") {
                        item(parser)?;
                        if !parser.sees(";") && !parser.sees("}") {
                            return Err(parser.expected("`;` or `}`"));
                        }
                    }
                }
                Ok(())
            });
        }
        // GHC lets a `do` block stand at the column of the block that holds it.
        let column = self.token().column;
        if column == 0 || column + u32::from(self.is_after("do")) <= self.indent {
            return Ok(());
        }
        self.item_start = self.at;
        self.indented(column, |parser| {
            let mut may_start = true;
            loop {
                if parser.is_offside() && parser.token().column == column {
                    (parser.item_start, may_start) = (parser.at, true);
                }
                if parser.eat(";") {
                    may_start = true;
                } else if may_start && parser.starts_item() {
                    item(parser)?;
                    may_start = false;
                } else {
                    parser.item_start = usize::MAX;
                    return Ok(());
                }
            }
        })
    }

    fn starts_item(&self) -> bool {
        match self.peek() {
            Kind::End => false,
            Kind::Operator(name) => name.is("-"),
            Kind::Reserved("then" | "else" | "of" | "in" | "where") => false,
            Kind::Reserved("(" | "[" | "\\" | "!" | "~" | "_" | UNSUPPORTED) => true,
            Kind::Reserved(word) => word.starts_with(char::is_alphabetic),
            _ => true,
        }
    }

    /// Reads a word, or a symbol in parentheses, if one is next.
    pub fn prefix_name(&mut self) -> Option<Name> {
        match (self.peek(), self.ahead(1)) {
            (Kind::Variable(name) | Kind::Constructor(name), _) => Some(self.taking(name.clone())),
            (Kind::Reserved("("), Kind::Operator(name)) if self.sees_ahead(2, ")") => {
                let (name, start) = (name.clone(), self.span());
                self.at += 3;
                Some(Name { span: self.since(start), ..name })
            }
            _ => None,
        }
    }

    /// Reads a symbol, or a word in backquotes, if one is next.
    pub fn infix_name(&mut self) -> Result<Option<Name>> {
        if let Kind::Operator(name) = self.peek() {
            return Ok(Some(self.taking(name.clone())));
        }
        if !self.eat("`") {
            return Ok(None);
        }
        let (Kind::Variable(name) | Kind::Constructor(name)) = self.peek() else {
            return Err(self.expected("a name"));
        };
        let name = self.taking(name.clone());
        self.expect("`").map(|()| Some(name))
    }

    pub fn constructor(&mut self, what: &str) -> Result<Name> {
        match self.peek() {
            Kind::Constructor(name) => Ok(self.taking(name.clone())),
            Kind::Variable(_) => {
                Err(self.expected(what).help("it must start with a capital letter"))
            }
            _ => Err(self.expected(what)),
        }
    }

    pub fn variable(&mut self, what: &str) -> Result<Name> {
        match self.prefix_name() {
            Some(name) if name.is_constructor() => {
                Err(Problem::syntax(format!("expected {what}, found `{name}`"), name.span)
                    .help("it must start with a small letter"))
            }
            Some(name) => Ok(name),
            None => Err(self.expected(what)),
        }
    }
}

/// A name that is being defined, which cannot have a qualifier.
pub fn unqualified(name: Name) -> Result<Name> {
    match name.qualifier {
        None => Ok(name),
        Some(_) => Err(Problem::syntax(
            format!("the qualified name `{name}` cannot be defined"),
            name.span,
        )),
    }
}
