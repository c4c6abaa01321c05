//! A tape, whichever file it came from: its blocks, and the order in which they play.

use std::collections::HashMap;

use super::block::{Block, MILLISECOND, Sound};
use crate::Error;

/// The most parts that a tape may play before it ends or comes round again. A real one has a few
/// thousand.
pub(super) const MOST_PLAYED: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Tape {
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    /// The block of the file that this comes from, counted from 1.
    pub number: usize,
    pub action: Action,
}

/// Jumps and calls go to the first part of the block with that number.
pub(super) enum Action {
    Play(Block),
    Stop { only_48k: bool },
    Jump(usize),
    Loop(usize),
    EndLoop,
    Call(Vec<usize>),
    Return,
}

/// A place on a tape, with the loop and the call that it is in.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub part: usize,
    loop_start: usize,
    rounds: usize,
    /// The part that made the call, and how many of its targets have been played.
    call: Option<(usize, usize)>,
}

impl Place {
    pub fn at(part: usize) -> Place {
        Place { part, ..Place::default() }
    }
}

pub(super) fn endless() -> Error {
    Error::TooLarge(format!("the tape plays more than {MOST_PLAYED} blocks, or never ends"))
}

impl Tape {
    pub(super) fn play(&mut self, number: usize, block: impl Into<Block>) {
        self.parts.push(Part { number, action: Action::Play(block.into()) });
    }

    /// Ends a tape that has been read, and refuses one that is blank or plays for ever to no purpose.
    pub(super) fn finish(mut self) -> Result<Tape, Error> {
        // Whatever the file says, an edge ends the last pulse.
        self.play(self.blocks() + 1, Sound::Silence(MILLISECOND));
        // A tape may come round again, as one with a game's levels does, if it has data to play.
        let (mut place, mut data, mut jumps) = (Place::default(), 0, HashMap::new());
        for _ in 0..=MOST_PLAYED {
            match self.action(place) {
                None if data == 0 && !self.has_sound() => {
                    return Err(Error::Unsuitable("the tape is blank".into()));
                }
                None => return Ok(self),
                Some(Action::Play(block)) => data += usize::from(block.has_data()),
                Some(Action::Jump(_)) => match jumps.insert(place, data) {
                    Some(before) if before < data => return Ok(self),
                    Some(_) => break,
                    None => {}
                },
                Some(_) => {}
            }
            place = self.after(place);
        }
        Err(endless())
    }

    fn sounds(&self) -> impl Iterator<Item = &Block> {
        (0..self.parts.len()).filter_map(|part| self.block(Place::at(part)))
    }

    fn has_sound(&self) -> bool {
        self.sounds().any(|block| !matches!(block.sound, Sound::Silence(_) | Sound::Next(_)))
    }

    /// Whether some of the tape is beyond the ROM's own loader.
    pub fn has_own_loader(&self) -> bool {
        self.sounds().any(Block::needs_own_loader)
    }

    /// The number of the last part.
    pub(super) fn blocks(&self) -> usize {
        self.parts.last().map_or(0, |part| part.number)
    }

    pub(super) fn action(&self, place: Place) -> Option<&Action> {
        self.parts.get(place.part).map(|part| &part.action)
    }

    pub(super) fn block(&self, place: Place) -> Option<&Block> {
        match self.action(place)? {
            Action::Play(block) => Some(block),
            _ => None,
        }
    }

    /// The place that plays next, by the tape's jumps, loops and calls.
    pub(super) fn after(&self, mut place: Place) -> Place {
        let first_part = |number| self.parts.partition_point(|part| part.number < number);
        let mut next = place.part + 1;
        let mut call = None;
        match self.action(place) {
            Some(&Action::Jump(number)) => next = first_part(number),
            Some(&Action::Loop(rounds)) => (place.loop_start, place.rounds) = (next, rounds),
            Some(Action::EndLoop) if place.rounds > 1 => {
                (next, place.rounds) = (place.loop_start, place.rounds - 1);
            }
            Some(Action::Call(_)) => call = Some((place.part, 0)),
            Some(Action::Return) => call = place.call,
            Some(_) => {}
            None => return place,
        }
        if let Some((caller, played)) = call
            && let Action::Call(targets) = &self.parts[caller].action
        {
            (next, place.call) = match targets.get(played) {
                Some(&number) => (first_part(number), Some((caller, played + 1))),
                None => (caller + 1, None),
            };
        }
        Place { part: next, ..place }
    }
}
