//! Lays the pieces of a run's text out in lines, as standard output has them.

use std::io::{self, Write};

use super::console::Piece;

/// Writes a run's output, results and steps to one stream. A result or a step starts a line of its
/// own.
///
/// ```
/// use zxski_driver::{Lines, Piece};
///
/// let (mut lines, mut text) = (Lines::default(), Vec::new());
/// lines.write(&Piece::Output(b"hi".into()), &mut text)?;
/// lines.write(&Piece::Result(b"K".into()), &mut text)?;
/// lines.end(&mut text)?;
/// assert_eq!(text, b"hi\nK\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lines {
    /// What the last line began with, if it lacks its newline.
    open: Option<Kind>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Output,
    Result,
}

impl Lines {
    /// Writes `piece`, unless it is for standard error.
    pub fn write(&mut self, piece: &Piece, out: &mut impl Write) -> io::Result<()> {
        let (bytes, kind) = match piece {
            Piece::Output(bytes) => (&bytes[..], Kind::Output),
            Piece::Result(bytes) => (&bytes[..], Kind::Result),
            Piece::EndOfResult => (&b"\n"[..], Kind::Result),
            Piece::Step(step) => return self.end(out).and_then(|()| writeln!(out, "{step}")),
            Piece::ErrorOutput(_) => return Ok(()),
        };
        // What a program puts while its result is being printed stays in the result's line.
        if (self.open, kind) == (Some(Kind::Output), Kind::Result) {
            self.end(out)?;
        }
        if bytes.ends_with(b"\n") {
            self.open = None;
        } else if !bytes.is_empty() && (self.is_ended() || bytes.contains(&b'\n')) {
            self.open = Some(kind);
        }
        out.write_all(bytes)
    }

    /// Whether the last line has its newline.
    pub fn is_ended(&self) -> bool {
        self.open.is_none()
    }

    /// Gives the last line its newline, if it lacks it.
    pub fn end(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.open.take().map_or(Ok(()), |_| out.write_all(b"\n"))
    }
}
