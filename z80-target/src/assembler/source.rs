//! The files, joined at their `include` lines into one list of lines.

use std::ops::Range;

use super::{
    Error, Lookup,
    keyword::Directive,
    lexer::{self, Cursor, Fault, Kind, Names, Place, Result, Token},
};

const MAX_INCLUDE_DEPTH: usize = 16;
const MAX_LINES: usize = 1 << 20;

pub(super) struct Line<'a> {
    pub file: &'a str,
    pub number: usize,
    pub text: &'a str,
    tokens: Range<usize>,
}

#[derive(Default)]
pub(super) struct Source<'a> {
    pub lines: Vec<Line<'a>>,
    tokens: Vec<Token<'a>>,
}

impl<'a> Source<'a> {
    pub fn load<'l: 'a>(
        main: &'a str,
        lookup: Lookup<'l>,
    ) -> std::result::Result<(Self, Names<'a>), Error> {
        let message = "there is no such file".into();
        let text = lookup(main).ok_or(Error { file: main.into(), line: 1, column: 1, message })?;
        let (mut source, mut names) = (Source::default(), Names::default());
        match source.read(main, text, lookup, &mut names, 0) {
            Ok(()) => Ok((source, names)),
            Err(fault) => Err(source.locate(fault)),
        }
    }

    fn read<'l: 'a>(
        &mut self,
        file: &'a str,
        text: &'a str,
        lookup: Lookup<'l>,
        names: &mut Names<'a>,
        depth: usize,
    ) -> Result<()> {
        for (number, text) in (1..).zip(text.lines()) {
            let (index, start) = (self.lines.len(), self.tokens.len());
            let lexed = lexer::lex(text, index as u32, names, &mut self.tokens);
            self.lines.push(Line { file, number, text, tokens: start..self.tokens.len() });
            lexed?;
            let mut cursor = Cursor(self.tokens(index));
            if index == MAX_LINES {
                return cursor.peek().place.fault(format!("more than {MAX_LINES} lines"));
            }
            if !cursor.skip(Kind::Directive(Directive::Include)) {
                continue;
            }
            let Token { text: quoted, place, .. } = cursor.peek();
            cursor.expect(Kind::String, "a file's name in quotes")?;
            cursor.finish()?;
            if depth == MAX_INCLUDE_DEPTH {
                return place.fault(format!("includes nest more than {MAX_INCLUDE_DEPTH} deep"));
            }
            let name = &quoted[1..quoted.len() - 1];
            let Some(text) = lookup(name) else {
                return place.fault(format!("there is no file {quoted}"));
            };
            self.read(name, text, lookup, names, depth + 1)?;
        }
        Ok(())
    }

    pub fn tokens(&self, line: usize) -> &[Token<'a>] {
        &self.tokens[self.lines[line].tokens.clone()]
    }

    /// A place as `file:line`.
    pub fn describe(&self, place: Place) -> String {
        let line = &self.lines[place.line as usize];
        format!("{}:{}", line.file, line.number)
    }

    pub fn locate(&self, Fault { place, message }: Fault) -> Error {
        let line = &self.lines[place.line as usize];
        let column = line.text[..place.offset as usize].chars().count() + 1;
        Error { file: line.file.into(), line: line.number, column, message }
    }
}
