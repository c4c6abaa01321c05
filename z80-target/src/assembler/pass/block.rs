//! Macros and `rept`: the blocks that end in `endm`.

use std::{borrow::Cow, ops::Range};

use super::Pass;
use crate::assembler::{
    keyword::Directive,
    lexer::{Cursor, Kind, Name, Place, Result, Token},
    symbols::Role,
};

const MAX_NESTING: usize = 64;
/// The work that one pass may do, in tokens read and characters pasted.
const MAX_WORK: usize = 1 << 21;

/// Each parameter of the macro that is being expanded, with the tokens that stand for it.
pub(super) type Arguments<'a> = [(Name, Vec<Token<'a>>)];

#[derive(Clone)]
pub(super) struct Definition {
    pub parameters: Vec<Name>,
    pub body: Range<usize>,
}

/// What a line asks to be done with other lines.
pub(super) enum Block<'a> {
    /// Keep those that follow as a macro with these parameters.
    Define(Name, Vec<Name>),
    /// Assemble those that follow so many times, perhaps with a counter.
    Repeat(u16, Option<Name>),
    /// Assemble a macro's body.
    Call(Range<usize>, Box<Arguments<'a>>),
}

/// Reads a list of names, which may be empty.
pub(super) fn names(cursor: &mut Cursor) -> Result<Vec<(Name, Place)>> {
    let mut names = Vec::new();
    while if names.is_empty() { cursor.peek().kind != Kind::End } else { cursor.skip(Kind::Comma) }
    {
        names.push(cursor.name()?);
    }
    Ok(names)
}

/// What stands for `token`, if it is a parameter.
pub(super) fn argument<'t, 'a>(token: &Token, all: &'t Arguments<'a>) -> Option<&'t [Token<'a>]> {
    all.iter().find(|(name, _)| token.kind == Kind::Name(*name)).map(|(_, tokens)| &tokens[..])
}

impl<'a> Pass<'_, 'a> {
    /// Does what the line at `place` asked for. `rest` is the lines after it.
    pub(super) fn block(
        &mut self,
        block: Block<'a>,
        rest: &mut Range<usize>,
        place: Place,
        arguments: &Arguments<'a>,
    ) -> Result<()> {
        match block {
            Block::Define(name, parameters) => {
                let body = self.body(rest, place)?;
                self.symbols.end_underscores();
                if self.macros.insert(name, Definition { parameters, body }).is_some() {
                    let name = self.symbols.names.spelling(name);
                    return place.fault(format!("the macro `{name}` is defined twice"));
                }
                Ok(())
            }
            Block::Repeat(times, counter) => {
                let body = self.body(rest, place)?;
                self.nest(place, |pass| {
                    counter.map_or(Ok(()), |name| pass.symbols.declare(name, place))?;
                    (0..times).try_for_each(|count| {
                        pass.spend(1, place)?;
                        if let Some(name) = counter {
                            pass.symbols.define(name, place, Role::Variable, Some(count))?;
                        }
                        pass.run(body.clone(), arguments)
                    })
                })
            }
            Block::Call(body, arguments) => {
                self.nest(place, |pass| pass.run(body, &arguments)).map_err(|mut fault| {
                    if !fault.message.contains(" (in the macro called at ") || self.nesting == 0 {
                        let call = self.source.describe(place);
                        fault.message += &format!(" (in the macro called at {call})");
                    }
                    fault
                })
            }
        }
    }

    /// Takes the lines up to the matching `endm` from `rest`.
    fn body(&mut self, rest: &mut Range<usize>, place: Place) -> Result<Range<usize>> {
        let (start, mut depth) = (rest.start, 0);
        for line in rest {
            let tokens = self.source.tokens(line);
            self.spend(tokens.len(), place)?;
            for token in tokens {
                match token.kind {
                    Kind::Directive(Directive::Macro | Directive::Rept) => depth += 1,
                    Kind::Directive(Directive::Endm) if tokens.len() > 2 => {
                        return token.place.fault("`endm` needs a line of its own");
                    }
                    Kind::Directive(Directive::Endm) if depth == 0 => return Ok(start..line),
                    Kind::Directive(Directive::Endm) => depth -= 1,
                    _ => {}
                }
            }
        }
        place.fault("this has no `endm`")
    }

    fn nest(&mut self, place: Place, inside: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.nesting == MAX_NESTING {
            return place.fault(format!("macros nest more than {MAX_NESTING} deep"));
        }
        let outside = self.symbols.enter();
        self.nesting += 1;
        let result = inside(self);
        self.nesting -= 1;
        self.symbols.leave(outside);
        result
    }

    pub(super) fn spend(&mut self, work: usize, place: Place) -> Result<()> {
        self.work += work;
        if self.work > MAX_WORK {
            return place.fault(format!("the source expands to more than {MAX_WORK} tokens"));
        }
        Ok(())
    }

    /// A line with arguments in the place of parameters, and the words around each `##` joined.
    pub(super) fn substitute<'t>(
        &mut self,
        written: &'t [Token<'a>],
        arguments: &Arguments<'a>,
    ) -> Result<Cow<'t, [Token<'a>]>> {
        if arguments.is_empty() {
            return Ok(written.into());
        }
        let mut line: Vec<Token> = Vec::new();
        for token in written {
            let tokens = argument(token, arguments).unwrap_or(std::slice::from_ref(token));
            self.spend(tokens.len(), token.place)?;
            for &token in tokens {
                match &mut line[..] {
                    [.., left, Token { kind: Kind::Paste, .. }] => {
                        let word = self.spelling(left)?.to_owned() + self.spelling(&token)?;
                        self.spend(word.len(), left.place)?;
                        left.kind = self.symbols.names.intern(word.into());
                        line.pop();
                    }
                    _ => line.push(token),
                }
            }
        }
        Ok(line.into())
    }

    fn spelling(&self, token: &Token) -> Result<&str> {
        let (name, _) = Cursor(std::slice::from_ref(token)).name()?;
        Ok(self.symbols.names.spelling(name))
    }
}
