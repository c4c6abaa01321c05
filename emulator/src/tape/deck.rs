//! The tape recorder.
//!
//! Left to itself, it plays only while a loader listens. So a tape waits at a game's menu, and goes
//! on when the next level is wanted. The user's buttons overrule that.

use super::{
    block::{Block, HERTZ, Pulse, Signal, Sound, parity},
    listener::{Listener, PortRead},
    reel::{Action, Place, Tape},
};

/// This many turns of a loader's loop start the motor. One keeps it going for [`RUN_ON`].
const TURNS_TO_START: u32 = 8;
const RUN_ON: u64 = HERTZ / 50;
/// How long a loader may be away from a tape that has more to play, and from one that has not.
const ABSENCE: [u64; 2] = [3 * HERTZ, HERTZ / 2];
/// A loader that listens for this long after the end of the tape will not give up.
const VAIN_WAIT: u64 = 5 * HERTZ;
/// A tape of empty pulses must not hold up the host. So the deck takes a step for each this many
/// T-states, with some in hand, and a tape that needs more plays slowly.
const T_STATES_A_STEP: u64 = 32;
const STEPS_IN_HAND: u64 = 10_000;

/// A button of the tape deck.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Button {
    /// Plays, whether or not a loader listens, until the tape stops itself or ends.
    Play,
    /// Stops, and stays still even if a loader listens, until another button is pressed.
    Stop,
    /// Goes back to the start.
    Rewind,
    /// Goes back to the start of this block of data, or from there to the one before.
    Back,
    /// Goes on to the next block of data.
    Forward,
}

/// What the tape deck shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DeckState {
    /// The block of the file that is playing, or will play next, counted from 1. At the end of the
    /// tape it is one more than `blocks`.
    pub block: usize,
    /// How many blocks the tape has.
    pub blocks: usize,
    /// Whether the tape is moving.
    pub is_playing: bool,
    /// Whether [`Button::Stop`] holds it still.
    pub is_stopped: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Motor {
    #[default]
    Automatic,
    Playing,
    Stopped,
}

/// Times are in the ULA's T-states.
#[derive(Default)]
pub(crate) struct Deck {
    tape: Tape,
    place: Place,
    /// The next pulse of the block at that place, and what is left of the one that is playing.
    pulse: usize,
    left: u64,
    signal: Signal,
    /// The tape has been played up to this time.
    time: u64,
    steps: u64,
    motor: Motor,
    listener: Listener,
    /// A loader is taken to listen until this time.
    heard_until: u64,
    /// When the tape last moved, or the loader was last away.
    wait_began: u64,
    is_128k: bool,
    /// Whether tapes are to be played to the ROM, and not handed to it.
    pub by_pulses: bool,
}

impl Deck {
    pub fn insert(&mut self, tape: Tape, is_128k: bool) {
        *self = Deck { tape, is_128k, by_pulses: self.by_pulses, ..Deck::default() };
    }

    /// Says that a loader is about to listen.
    pub fn expect_loader(&mut self, now: u64) {
        (self.time, self.heard_until, self.wait_began) = (now, now.max(1), now);
    }

    pub fn state(&self, now: u64) -> Option<DeckState> {
        let blocks = self.tape.blocks().checked_sub(1)?;
        // The pause after a block belongs to it, but what the user wants to know is what comes next.
        let next = self.ahead().find(|&place| self.tape.block(place).is_some_and(|b| !b.is_gap()));
        let part = self.tape.parts.get(next.unwrap_or(self.place).part);
        let block = part.filter(|_| next.is_some() || !self.has_ended());
        let block = block.map_or(blocks + 1, |part| part.number);
        let (is_playing, is_stopped) = (self.is_playing(now), self.motor == Motor::Stopped);
        Some(DeckState { block, blocks, is_playing, is_stopped })
    }

    pub fn press(&mut self, button: Button, now: u64) {
        self.play_until(now);
        let has_data =
            |&part: &usize| self.tape.block(Place::at(part)).is_some_and(|b| !b.is_gap());
        let (here, end) = (self.place.part, self.tape.parts.len());
        let part = match button {
            Button::Play => return self.motor = Motor::Playing,
            Button::Stop => return self.motor = Motor::Stopped,
            Button::Rewind => 0,
            Button::Back => (0..here + usize::from(self.pulse > 0)).rfind(has_data).unwrap_or(0),
            Button::Forward => {
                let this = (here..end).find(has_data).unwrap_or(end);
                (this + 1..end).find(has_data).unwrap_or(end)
            }
        };
        (self.place, self.pulse, self.left) = (Place::at(part), 0, 0);
        (self.motor, self.heard_until) = (Motor::Automatic, self.heard_until.min(now));
        self.listener = Listener::default();
    }

    pub fn is_playing(&self, now: u64) -> bool {
        let is_on = match self.motor {
            Motor::Automatic => now < self.heard_until,
            motor => motor == Motor::Playing,
        };
        is_on && (self.left > 0 || self.tape.action(self.place).is_some())
    }

    /// Whether a loader has used the tape so lately that it may not have finished.
    pub fn is_in_use(&self, now: u64) -> bool {
        self.heard_until > 0 && now < self.heard_until + ABSENCE[usize::from(self.has_ended())]
    }

    /// Whether a loader has long listened to a tape that has ended.
    pub fn is_awaited(&self, now: u64) -> bool {
        now < self.heard_until && now > self.wait_began + VAIN_WAIT && self.has_ended()
    }

    /// The next few places, from the present one.
    fn ahead(&self) -> impl Iterator<Item = Place> {
        std::iter::successors(Some(self.place), |&place| Some(self.tape.after(place))).take(16)
    }

    fn has_ended(&self) -> bool {
        let is_gap = |&place: &Place| self.tape.block(place).is_none_or(Block::is_gap);
        let mut gaps = self.ahead().skip(usize::from(self.pulse > 0)).take_while(is_gap);
        gaps.any(|place| self.tape.action(place).is_none())
    }

    /// The level at the EAR socket, if the tape is moving.
    pub fn listen(&mut self, read: PortRead, memory: &[u8; 0x10000]) -> Option<bool> {
        if self.tape.parts.is_empty() {
            return None;
        }
        let now = read.now;
        self.play_until(now);
        let is_heard = now < self.heard_until;
        if self.listener.hears(read, memory) && (is_heard || self.listener.turns >= TURNS_TO_START)
        {
            if !is_heard || self.is_playing(now) {
                self.wait_began = now;
            }
            (self.heard_until, self.listener.is_wary) = (now + RUN_ON, false);
        }
        self.is_playing(now).then_some(self.signal.is_high)
    }

    pub fn play_until(&mut self, now: u64) {
        let end = match self.motor {
            Motor::Automatic => now.min(self.heard_until),
            Motor::Playing => now,
            Motor::Stopped => 0,
        };
        let mut time = end.saturating_sub(self.time);
        self.steps = STEPS_IN_HAND.min(self.steps + time.div_ceil(T_STATES_A_STEP));
        self.time = now;
        while time > self.left && self.steps > 0 {
            (time, self.left, self.steps) = (time - self.left, 0, self.steps - 1);
            match self.tape.action(self.place) {
                Some(Action::Play(block)) => match block.pulse(self.pulse) {
                    Some(pulse) => {
                        self.signal.start(pulse);
                        (self.left, self.pulse) = (pulse.length.into(), self.pulse + 1);
                    }
                    None => self.pass_part(),
                },
                Some(&Action::Stop { only_48k }) if !(only_48k && self.is_128k) => {
                    self.pass_part();
                    (self.motor, self.heard_until) = (Motor::Automatic, self.heard_until.min(now));
                    (self.listener.turns, self.listener.is_wary) = (0, true);
                    return;
                }
                Some(_) => self.pass_part(),
                None => return self.motor = Motor::Automatic,
            }
        }
        self.left = self.left.saturating_sub(time);
    }

    fn pass_part(&mut self) {
        (self.place, self.pulse, self.left) = (self.tape.after(self.place), 0, 0);
    }

    /// Winds on to a standard block whose bytes have not begun, past at most `most` parts for which
    /// `can_pass` holds. Gives its number and its bytes.
    fn cue(&mut self, most: usize, can_pass: fn(&Block) -> bool) -> Option<(usize, &Block)> {
        for _ in 0..most {
            match self.tape.action(self.place)? {
                Action::Play(block) if block.standard && self.pulse + 2 <= block.lead() => break,
                Action::Play(block) if !block.standard && !can_pass(block) => return None,
                Action::Play(Block { sound: Sound::Silence(_), .. }) => {
                    self.signal = Signal::default();
                }
                _ => {}
            }
            self.pass_part();
        }
        let block = self.tape.block(self.place).filter(|block| block.standard)?;
        Some((self.tape.parts[self.place.part].number, block))
    }

    /// The number and the bytes of the next standard block, which is then passed. This is for the
    /// built-in loader, which is given only tapes that have nothing else but gaps and noise.
    pub fn take_block(&mut self, steps: usize) -> Option<(usize, Vec<u8>)> {
        let (number, block) = self.cue(steps, |_| true)?;
        let bytes = block.bytes.clone();
        self.pass_part();
        Some((number, bytes))
    }

    /// The bytes of the block that the ROM is about to hear, if they may be handed to it.
    pub fn offer(&mut self, now: u64) -> Option<&[u8]> {
        self.play_until(now);
        if self.by_pulses || self.motor == Motor::Stopped {
            return None;
        }
        let (_, block) = self.cue(16, Block::is_gap)?;
        // The ROM may make more of a poor recording than we did.
        let is_sure = matches!(block.sound, Sound::Coded(_)) || parity(&block.bytes) == 0;
        is_sure.then_some(&block.bytes)
    }

    /// Winds past this many bytes of the block on offer, as if a loader had just heard them.
    pub fn pass_bytes(&mut self, count: usize, now: u64) {
        let Some(block) = self.tape.block(self.place) else { return };
        let pulse = block.lead() + 16 * count;
        (0..2 + pulse.saturating_sub(self.pulse) % 2)
            .for_each(|_| self.signal.start(Pulse::usual(0)));
        (self.pulse, self.left) = (pulse, 0);
        if count == block.bytes.len() {
            self.pass_part();
        }
        self.expect_loader(now);
    }
}
