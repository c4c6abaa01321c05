//! A pass over the source: labels, directives and conditions.
//!
//! The first pass finds every address, and the second, which takes the same path, every byte.

mod block;

use std::{collections::HashMap, ops::Range};

use block::{Arguments, Block, Definition, argument, names};

use super::{
    Assembly, Segment,
    expression::{Context, Number},
    instruction,
    keyword::{Directive, Directive::*},
    lexer::{Cursor, Kind, Name, Names, Place, Result, Token, unquote},
    listing,
    source::Source,
    symbols::{Role, Symbols},
};

const MEMORY: usize = 0x10000;

/// An `if` whose `endif` is still to come.
struct Branch {
    place: Place,
    /// Whether the lines around it are being assembled.
    reached: bool,
    taken: bool,
    in_else: bool,
}

struct Pass<'s, 'a> {
    source: &'s Source<'a>,
    symbols: &'s mut Symbols<'a>,
    macros: HashMap<Name, Definition>,
    memory: Vec<Option<u8>>,
    address: usize,
    /// The bytes of the current line.
    bytes: Vec<u8>,
    listing: Option<String>,
    nesting: usize,
    work: usize,
}

pub(super) fn assemble<'a>(source: &Source<'a>, names: Names<'a>, list: bool) -> Result<Assembly> {
    let mut symbols = Symbols::new(names);
    let mut pass = |last| {
        symbols.start_pass(last);
        let mut pass = Pass {
            source,
            symbols: &mut symbols,
            macros: HashMap::new(),
            memory: vec![None; MEMORY],
            address: 0,
            bytes: Vec::new(),
            listing: (list && last).then(String::new),
            nesting: 0,
            work: 0,
        };
        pass.run(0..source.lines.len(), &[]).map(|()| (pass.memory, pass.listing))
    };
    pass(false)?;
    let (memory, listing) = pass(true)?;
    Ok(Assembly {
        segments: segments(&memory),
        labels: symbols.export(Role::Label),
        constants: symbols.export(Role::Constant),
        listing: listing.unwrap_or_default(),
    })
}

fn segments(memory: &[Option<u8>]) -> Vec<Segment> {
    let (mut segments, mut address) = (Vec::new(), 0);
    for run in memory.chunk_by(|a, b| a.is_some() == b.is_some()) {
        if run[0].is_some() {
            let bytes = run.iter().flatten().copied().collect();
            segments.push(Segment { address: address as u16, bytes });
        }
        address += run.len();
    }
    segments
}

impl<'a> Pass<'_, 'a> {
    fn run(&mut self, mut lines: Range<usize>, arguments: &Arguments<'a>) -> Result<()> {
        let mut branches: Vec<Branch> = Vec::new();
        while let Some(line) = lines.next() {
            let written = self.source.tokens(line);
            self.spend(written.len(), written[0].place)?;
            let active = branches.last().is_none_or(|branch| branch.reached && branch.taken);
            let tokens = if active { self.substitute(written, arguments)? } else { written.into() };
            let mut cursor = Cursor(&tokens);
            let address = self.address;
            if self.branch(&mut cursor, &mut branches, active)? || !active {
                continue;
            }
            let block = self.statement(&mut cursor)?;
            if self.bytes.is_empty() {
                self.list(line, self.address, arguments);
            } else {
                self.store(written[0].place)?;
                self.list(line, address, arguments);
                self.bytes.clear();
            }
            if let Some(block) = block {
                self.block(block, &mut lines, written[0].place, arguments)?;
            }
        }
        branches.pop().map_or(Ok(()), |branch| branch.place.fault("this `if` has no `endif`"))
    }

    /// Deals with the line if it is an `if`, an `else` or an `endif`, and says whether it was.
    fn branch(
        &self,
        cursor: &mut Cursor,
        branches: &mut Vec<Branch>,
        active: bool,
    ) -> Result<bool> {
        let Token { kind: Kind::Directive(directive), place, .. } = cursor.peek() else {
            return Ok(false);
        };
        if !matches!(directive, If | Ifdef | Ifndef | Else | Endif) {
            return Ok(false);
        }
        cursor.take();
        match (directive, branches.last_mut()) {
            (Else, Some(branch)) if !branch.in_else => {
                (branch.in_else, branch.taken) = (true, !branch.taken);
            }
            (Endif, Some(_)) => drop(branches.pop()),
            (Else | Endif, _) => return place.fault("this has no `if` to belong to"),
            _ => {
                let taken = active
                    && match directive {
                        If => self.evaluate(cursor)?.known()? != 0,
                        _ => self.symbols.is_defined(cursor.name()?.0) == (directive == Ifdef),
                    };
                branches.push(Branch { place, reached: active, taken, in_else: false });
            }
        }
        if active {
            cursor.finish()?;
        }
        Ok(true)
    }

    /// Reads a line, leaving its bytes in `self.bytes`.
    fn statement(&mut self, cursor: &mut Cursor<'_, 'a>) -> Result<Option<Block<'a>>> {
        let mut label = None;
        if matches!(cursor.second(), Kind::Colon | Kind::Directive(Equ | Defl | Macro)) {
            label = Some(cursor.name()?);
            cursor.skip(Kind::Colon);
        }
        let first = cursor.take();
        let mut block = None;
        match (first.kind, label) {
            (Kind::Directive(directive @ (Equ | Defl)), Some((name, place))) => {
                let role = if directive == Equ { Role::Constant } else { Role::Variable };
                let value = self.evaluate(cursor)?.value;
                self.symbols.define(name, place, role, value)?;
            }
            (Kind::Directive(Macro), Some((name, _))) => {
                let parameters = names(cursor)?.into_iter().map(|(name, _)| name).collect();
                block = Some(Block::Define(name, parameters));
            }
            (
                Kind::Directive(Org | If | Ifdef | Ifndef | Else | Endif | Local | Include),
                Some(_),
            ) => {
                return first.place.fault(format!("`{}` cannot have a label", first.text));
            }
            _ => {
                if let Some((name, place)) = label {
                    self.symbols.define(name, place, Role::Label, Some(self.address as u16))?;
                }
                block = self.operation(first, cursor)?;
            }
        }
        cursor.finish().map(|()| block)
    }

    fn operation(
        &mut self,
        first: Token,
        cursor: &mut Cursor<'_, 'a>,
    ) -> Result<Option<Block<'a>>> {
        match first.kind {
            Kind::End => {}
            Kind::Mnemonic(mnemonic) => {
                let context = Context { symbols: self.symbols, here: self.address as u16 };
                instruction::assemble(mnemonic, first, cursor, context, &mut self.bytes)?;
            }
            Kind::Directive(Rept) => {
                let times = self.evaluate(cursor)?.known()?;
                let counter = if cursor.skip(Kind::Comma) { Some(cursor.name()?.0) } else { None };
                return Ok(Some(Block::Repeat(times, counter)));
            }
            Kind::Directive(directive) => self.directive(directive, first, cursor)?,
            Kind::Name(name) => {
                let Some(Definition { parameters, body }) = self.macros.get(&name).cloned() else {
                    let name = self.symbols.names.spelling(name);
                    let message = format!("`{name}` is no instruction or macro; a label needs `:`");
                    return first.place.fault(message);
                };
                let (given, end) = cursor.0.split_at(cursor.0.len() - 1);
                cursor.0 = end;
                let mut given = given.split(|token| token.kind == Kind::Comma);
                let bind = |name| (name, given.next().unwrap_or_default().to_vec());
                let arguments = parameters.into_iter().map(bind).collect();
                if let Some(extra) = given.flatten().next() {
                    return extra.place.fault("the macro has no parameter for this");
                }
                return Ok(Some(Block::Call(body, arguments)));
            }
            _ => return first.unexpected("an instruction"),
        }
        Ok(None)
    }

    fn directive(&mut self, directive: Directive, word: Token, cursor: &mut Cursor) -> Result<()> {
        match directive {
            Org => self.address = self.evaluate(cursor)?.known()?.into(),
            Db | Dw => loop {
                let alone = matches!(cursor.second(), Kind::Comma | Kind::End);
                if directive == Dw {
                    self.bytes.extend(self.evaluate(cursor)?.word().to_le_bytes());
                } else if cursor.peek().kind == Kind::String && alone {
                    self.bytes.extend(unquote(cursor.take().text).unwrap_or_default().0);
                } else {
                    self.bytes.push(self.evaluate(cursor)?.byte()?);
                }
                if !cursor.skip(Kind::Comma) {
                    break;
                }
            },
            Ds => {
                let length = self.evaluate(cursor)?.known()?;
                let fill =
                    if cursor.skip(Kind::Comma) { self.evaluate(cursor)?.byte()? } else { 0 };
                self.bytes.resize(length.into(), fill);
            }
            Local => {
                for (name, place) in names(cursor)? {
                    self.symbols.declare(name, place)?;
                }
            }
            // The file's lines follow this one already.
            Include => drop(cursor.take()),
            Error => return word.place.fault(cursor.peek().text),
            Equ | Defl | Macro => {
                return word.place.fault(format!("`{}` needs a name before it", word.text));
            }
            Endm => return word.place.fault("this has no `macro` or `rept` to belong to"),
            _ => return word.place.fault(format!("`{}` is not supported", word.text)),
        }
        Ok(())
    }

    fn evaluate(&self, cursor: &mut Cursor) -> Result<Number> {
        Context { symbols: self.symbols, here: self.address as u16 }.evaluate(cursor)
    }

    /// Puts the current line's bytes into memory.
    fn store(&mut self, place: Place) -> Result<()> {
        let Some(cells) = self.memory.get_mut(self.address..self.address + self.bytes.len()) else {
            return place.fault("this goes past 0xFFFF");
        };
        for (cell, byte) in cells.iter_mut().zip(&self.bytes) {
            if cell.replace(*byte).is_some() {
                return place
                    .fault(format!("this overlaps earlier bytes at {:#06X}", self.address));
            }
            self.address += 1;
        }
        Ok(())
    }

    fn list(&mut self, line: usize, address: usize, arguments: &Arguments) {
        let Some(listing) = &mut self.listing else { return };
        let text = listing::rewrite(self.source, line, |token| {
            let spellings = argument(token, arguments)?.iter().map(|token| token.text);
            Some(spellings.collect::<Vec<_>>().join(" "))
        });
        listing::list(listing, address, &self.bytes, &text, self.nesting > 0);
    }
}
