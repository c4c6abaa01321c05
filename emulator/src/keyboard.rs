//! The keyboard matrix, and a typist who watches the program read it.
//!
//! A program may ignore the keyboard for minutes. So the typist holds each key down until the
//! program has scanned the matrix, then lets go until it has scanned it again. Nothing is lost,
//! however early it was queued.
//!
//! BASIC scans the matrix at every interrupt, and forgets the keys that come while it is busy. There
//! the typist also waits until the program asks for a key.

use std::{collections::VecDeque, mem};

use crate::Error;

/// A set of keys. Byte n is half-row n, which the Z80 selects by a low A(8+n).
pub(crate) type Keys = u64;

/// The half-rows, each from bit 0. `^` is CAPS SHIFT and `$` is SYMBOL SHIFT.
const MATRIX: &str = "^zxcvasdfgqwert1234509876poiuy\nlkjh $mnb";
pub(crate) const CAPS: Keys = 1;
pub(crate) const SYMBOL: Keys = 2 << 56;
pub(crate) const BREAK: Keys = CAPS | 1 << 56;
/// The half-rows of BREAK, which a busy program reads without caring for other keys.
const BREAK_ROWS: u8 = 0x81;
/// A program that reads all the others at once glances for keys to keep, and is busy all the same.
const GLANCE: u8 = !BREAK_ROWS;

/// A program that reads those this often in a frame at 3.5 MHz is not busy, but waits for them.
const EAGER_READS: u32 = 200;

/// Characters, and the keys that give them with SYMBOL SHIFT.
const SYMBOLS: (&str, &str) = ("!@#$%&'()_<>;\"^-+=:£`?/*,.", "1234567890rtophjklzxxcvbnm");
/// The same in extended mode.
const EXTENDED: (&str, &str) = ("[]~|\\{}©", "yuasdfgp");
/// The same with CAPS SHIFT: BREAK, EDIT, DELETE twice, and the arrows.
const CONTROLS: (&str, &str) = ("\x03\x07\x08\x7f←↓↑→", " 1005678");

/// A frame in which every half-row is read adds 2 to the score, and a frame of a game that reads
/// only some adds 1. At this score, the state of the keys has been seen.
const SEEN: u32 = 4;
/// Sinclair's ROM takes the same key for a new press only after five scans without it.
const SEEN_BEFORE_REPEAT: u32 = 10;
/// How many frames a program may stay busy before a queued BREAK interrupts it.
const BREAK_PATIENCE: u32 = 100;
/// How many frames the typist waits to be asked for a key. A program may ask in a way that cannot be seen.
const BASIC_PATIENCE: u32 = 150;

/// The key that is marked with a lower-case letter, a digit, a space or a newline.
fn key(label: char) -> Keys {
    MATRIX.find(label).map_or(0, |n| 1 << (n / 5 * 8 + n % 5))
}

/// What is marked on the first of these keys.
pub(crate) fn label(keys: Keys) -> u8 {
    let bit = keys.trailing_zeros() as usize;
    MATRIX.as_bytes()[bit / 8 * 5 + bit % 8]
}

/// The presses that type a character: one, or two in extended mode.
pub(crate) fn presses(character: char) -> Result<Vec<Keys>, Error> {
    let find = |(characters, labels): (&str, &str)| {
        characters.chars().zip(labels.chars()).find(|pair| pair.0 == character).map(|p| key(p.1))
    };
    match character {
        'a'..='z' | '0'..='9' | ' ' | '\n' => Some(vec![key(character)]),
        'A'..='Z' => Some(vec![CAPS | key(character.to_ascii_lowercase())]),
        '\r' => Some(vec![key('\n')]),
        _ => find(SYMBOLS)
            .map(|key| vec![SYMBOL | key])
            .or_else(|| find(CONTROLS).map(|key| vec![CAPS | key]))
            .or_else(|| find(EXTENDED).map(|key| vec![CAPS | SYMBOL, SYMBOL | key])),
    }
    .ok_or(Error::NoSuchKey(character))
}

/// The last of those presses, or no keys.
pub(crate) fn chord(character: char) -> Keys {
    presses(character).ok().and_then(|mut presses| presses.pop()).unwrap_or(0)
}

#[derive(Default)]
pub(crate) struct Keyboard {
    /// Keys that are down whatever the typist does.
    pub held: Keys,
    /// A press that the typist keeps down, once made, while nothing else is queued.
    pub sustained: Keys,
    /// For how many frames in a row the program has read every half-row with nothing to type.
    pub idle_frames: u32,
    /// Whether the next read comes from RAM or with interrupts on, and so not from BASIC's routine.
    pub read_by_program: bool,
    /// In this frame the program has looked at the keys, or for one that BASIC has stored.
    pub asked: bool,
    queue: VecDeque<Keys>,
    phase: Phase,
    /// The half-rows read in this frame.
    rows_read: u8,
    reads: u32,
    /// Whether the program has glanced in this frame, and whether it has not waited for a key since.
    has_glanced: bool,
    keeps_keys: bool,
    score: u32,
    frames_in_phase: u32,
    /// For how many frames only BASIC's interrupt routine has looked for keys.
    unasked_frames: u32,
}

/// What the machine was doing in a frame.
#[derive(Default)]
pub(crate) struct Frame {
    /// A ROM's interrupt routine is at work.
    pub basic_scans: bool,
    /// The program that the keys are meant for may not have started.
    pub loading: bool,
    /// The processor's, as a power of two.
    pub speed: u8,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    /// The program has yet to look at the keyboard. Some ignore a key that is down when they start.
    #[default]
    Starting,
    Down(Keys),
    Released(Keys),
}

impl Keyboard {
    /// Bits 0 to 4 of the ULA's port.
    pub fn read(&mut self, address_high: u8) -> u8 {
        self.has_glanced |= !address_high == GLANCE;
        self.rows_read |= !address_high;
        self.reads += 1;
        self.asked |= self.read_by_program && !address_high & !BREAK_ROWS != 0;
        let rows = self.down().to_le_bytes();
        let selected = (0..8).filter(|row| address_high >> row & 1 == 0);
        selected.fold(0x1F, |bits, row| bits & !rows[row])
    }

    /// The keys that are down, without counting as a look at them.
    pub fn down(&self) -> Keys {
        self.held | if let Phase::Down(keys) = self.phase { keys } else { 0 }
    }

    pub fn enqueue(&mut self, presses: impl IntoIterator<Item = Keys>) {
        self.queue.extend(presses);
        self.idle_frames = 0;
    }

    /// Presses BREAK now. What was queued is typed afterwards.
    pub fn press_break(&mut self) {
        if let Phase::Down(keys) = self.phase
            && self.score == 0
            && keys != BREAK
        {
            self.queue.push_front(keys);
        }
        self.enter(Phase::Down(BREAK));
    }

    pub fn is_typing(&self) -> bool {
        !self.queue.is_empty() || self.is_pressing()
    }

    pub fn is_pressing(&self) -> bool {
        matches!(self.phase, Phase::Down(_))
    }

    fn enter(&mut self, phase: Phase) {
        (self.phase, self.score, self.frames_in_phase) = (phase, 0, 0);
    }

    pub fn end_frame(&mut self, Frame { basic_scans, loading, speed }: Frame) {
        let is_eager = mem::take(&mut self.reads) >> speed >= EAGER_READS;
        let is_busy = !mem::take(&mut self.asked) && basic_scans;
        self.unasked_frames = if is_busy { self.unasked_frames.saturating_add(1) } else { 0 };
        let rows = mem::take(&mut self.rows_read);
        // Any program that waits for keys reads more than the half-rows of BREAK.
        self.keeps_keys = mem::take(&mut self.has_glanced) && !is_eager
            || self.keeps_keys && rows & !BREAK_ROWS == 0;
        let idle = rows == 0xFF && !self.is_typing() && !loading && !is_busy && !self.keeps_keys;
        self.idle_frames = if idle { self.idle_frames.saturating_add(1) } else { 0 };
        self.frames_in_phase = self.frames_in_phase.saturating_add(1);
        self.score = self.score.saturating_add(match rows {
            0xFF => 2,
            _ if self.phase == Phase::Down(BREAK) && rows & BREAK_ROWS == BREAK_ROWS => 2,
            _ => u32::from(is_eager || rows & !BREAK_ROWS != 0),
        });

        let next = self.queue.front().copied();
        let break_is_due = next == Some(BREAK) && self.frames_in_phase >= BREAK_PATIENCE;
        let needed = match (self.phase, next) {
            (Phase::Released(last), Some(next)) if same_key(last, next) => SEEN_BEFORE_REPEAT,
            _ => SEEN,
        };
        let seen = self.score >= needed;
        match self.phase {
            Phase::Down(keys) if keys == self.sustained && next.is_none() => {}
            Phase::Down(keys) if seen || ((break_is_due || loading) && self.score > 0) => {
                self.enter(Phase::Released(keys));
            }
            Phase::Down(_) => {}
            _ if loading => self.enter(Phase::Starting),
            _ if (1..BASIC_PATIENCE).contains(&self.unasked_frames) => {}
            _ if seen && !self.keeps_keys || break_is_due => {
                if let Some(keys) = self.queue.pop_front() {
                    self.enter(Phase::Down(keys));
                }
            }
            _ => {}
        }
    }
}

/// Whether two presses differ at most in their shifts.
fn same_key(a: Keys, b: Keys) -> bool {
    (a ^ b) & !(CAPS | SYMBOL) == 0
}
