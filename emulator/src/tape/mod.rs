//! Tapes: the files that hold them, and the deck that plays them.

mod block;
mod deck;
mod listener;
mod reel;
mod riff;
mod tap;
#[cfg(test)]
mod tests;
mod tzx;
mod wav;

pub(crate) use block::parity;
pub(crate) use deck::Deck;
pub use deck::{Button, DeckState};
pub(crate) use listener::PortRead;
pub(crate) use reel::Tape;
pub(crate) use tap::{read_tap, starts_with_header};
pub(crate) use tzx::read_tzx;
pub(crate) use wav::read_wav;
