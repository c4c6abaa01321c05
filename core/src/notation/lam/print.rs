//! The pretty-printer, in laminterp's layout.
//!
//! An `app` or a `lam` whose parts are atoms takes one line. Any other has each part below it,
//! indented. Brackets are never needed, so none are printed.

use std::fmt;

use super::tree::{Node, NodeId, Program};

const INDENT: usize = 4;
/// An expression this deep goes on one line, or a deep program would print in quadratic space.
const DEEPEST_LEVEL: usize = 128;

impl Program {
    fn is_atom(&self, id: NodeId) -> bool {
        !matches!(self.node(id), Node::Lam { .. } | Node::App { .. })
    }
}

/// The program as indented source, with no final newline.
///
/// ```
/// let program = zxski_core::notation::lam::parse("app (app add 1) 2")?;
/// assert_eq!(program.to_string(), "app\n    app add 1\n    2");
/// # Ok::<(), zxski_core::Error>(())
/// ```
impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = " ".repeat(INDENT * DEEPEST_LEVEL);
        // Each expression still to print: what goes before it, and its level if it starts a line.
        let mut pending = vec![(self.root(), "", Some(0))];
        while let Some((id, before, level)) = pending.pop() {
            f.write_str(before)?;
            f.write_str(&margin[..INDENT * level.unwrap_or(0)])?;
            let below = level.filter(|&level| level < DEEPEST_LEVEL).map(|level| level + 1);
            match self.node(id) {
                Node::Integer(index) => self.integers[index as usize].fmt(f)?,
                Node::Boolean(value) => value.fmt(f)?,
                Node::Builtin(builtin) => f.write_str(builtin.name())?,
                Node::Variable { name, .. } | Node::Unknown(name) => {
                    f.write_str(self.name(name))?
                }
                Node::Lam { name, body, .. } => {
                    // The space stays even at the end of a line, to match laminterp byte for byte.
                    write!(f, "lam {} ", self.name(name))?;
                    let level = below.filter(|_| !self.is_atom(body));
                    pending.push((body, level.map_or("", |_| "\n"), level));
                }
                Node::App { function, argument } => {
                    f.write_str("app")?;
                    let level =
                        below.filter(|_| !self.is_atom(function) || !self.is_atom(argument));
                    let before = level.map_or(" ", |_| "\n");
                    pending.extend([(argument, before, level), (function, before, level)]);
                }
            }
        }
        Ok(())
    }
}
