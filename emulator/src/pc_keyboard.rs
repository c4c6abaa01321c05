//! From a PC's keyboard to the machine's.
//!
//! In typing, each character is queued for the typist, whatever keys and layout made it. The last
//! one stays down for as long as its key does, so that the Spectrum repeats it at its own rate.
//! With game keys, each key holds the Spectrum's key of the same name, and any number at once.

use std::mem;

use crate::{
    Button, Machine, Model,
    keyboard::{self, CAPS, Keys, SYMBOL},
};

/// What the digits' keys of a French keyboard give without Shift, from 0 to 9.
const FRENCH_DIGITS: &str = "à&é\"'(-è_ç";
/// For how many frames a game key is held, if the host says only what character it gave.
const TAP_FRAMES: u8 = 6;
/// The keys of the stick, by their bits.
const STICK: [Key; 5] = [Key::Right, Key::Left, Key::Down, Key::Up, Key::Tab];

/// A key of a PC's keyboard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Key {
    /// A key that types, by its mark: a lower-case letter, a digit, a space or a symbol.
    Marked(char),
    /// F1 and its like.
    Function(u8),
    Enter,
    /// Backspace or Delete.
    Delete,
    Escape,
    Tab,
    Left,
    Down,
    Up,
    Right,
    Shift,
    Control,
    Alt,
}

/// Something that the host's keyboard does. A key that types gives both a press and a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyEvent {
    /// A key goes down, or the host repeats it.
    Down(Key),
    /// A key comes up.
    Up(Key),
    /// The host's layout gives this character.
    Character(char),
}

/// A PC's keyboard, wired to a machine. Give it each event, and call [`PcKeyboard::hold`] once a
/// frame.
///
/// | key | does |
/// |---|---|
/// | Escape, F1 | BREAK, EDIT |
/// | F2, F3, F5 | switch `game_keys`, `stick` and `full_speed` |
/// | F4 | sets `wants_snapshot` |
/// | F6 | plays or stops the tape |
/// | F7, F8, F9 | wind it back a block, on a block, and to its start |
#[derive(Clone, Debug, Default)]
pub struct PcKeyboard {
    /// Whether the user wants the machine to run as fast as it can.
    pub full_speed: bool,
    /// Whether each key holds the Spectrum's key of the same name, instead of typing.
    pub game_keys: bool,
    /// Whether the arrows and Tab work the Kempston stick.
    pub stick: bool,
    /// Whether the user has asked for a snapshot. Clear it when one has been saved.
    pub wants_snapshot: bool,
    /// In the order of pressing.
    down: Vec<Key>,
    /// The keys that have gone down in this frame. They are held for it, even if they are up again.
    pressed: Vec<Key>,
    /// The last key that went down, while it stays there.
    newest: Option<Key>,
    /// What was last typed.
    typed: Keys,
    /// The host is repeating a key that is held.
    repeating: bool,
    /// For each digit, the frames for which it is still held as a game key.
    taps: [u8; 10],
    is_french: bool,
}

/// What a key types, if the host does not report it as a character on every system.
fn control(key: Key) -> Option<char> {
    Some(match key {
        Key::Enter => '\n',
        Key::Delete => '\x08',
        Key::Escape => '\x03',
        Key::Function(1) => '\x07',
        Key::Left => '←',
        Key::Down => '↓',
        Key::Up => '↑',
        Key::Right => '→',
        _ => return None,
    })
}

fn french_digit(character: char) -> Option<usize> {
    FRENCH_DIGITS.chars().position(|other| other == character)
}

fn digit_key(digit: usize) -> Keys {
    keyboard::chord(char::from(b'0' + digit as u8))
}

impl PcKeyboard {
    /// Passes an event on to the machine.
    pub fn handle(&mut self, event: KeyEvent, machine: &mut Machine) {
        match event {
            KeyEvent::Down(key) => {
                self.repeating = self.down.contains(&key);
                if !self.repeating {
                    self.press(key, machine);
                }
                let character = match key {
                    // Some hosts give Ctrl-C as a character, some give `c`, and some give nothing.
                    Key::Marked(letter @ 'a'..='z') if self.is_controlling() => {
                        Some(char::from(letter as u8 & 0x1F))
                    }
                    _ => control(key).filter(|_| !self.works_stick(key)),
                };
                if let Some(character) = character {
                    self.type_character(character, machine);
                }
            }
            KeyEvent::Up(key) => {
                self.down.retain(|&other| other != key);
                self.newest.take_if(|newest| *newest == key);
                self.repeating = false;
            }
            KeyEvent::Character(character) if self.game_keys => self.tap(character),
            KeyEvent::Character(character) if self.comes_as_key(character) => {}
            KeyEvent::Character(character) => self.type_character(character, machine),
        }
    }

    fn press(&mut self, key: Key, machine: &mut Machine) {
        self.down.push(key);
        self.pressed.push(key);
        let types = matches!(key, Key::Marked(_)) || control(key).is_some();
        self.newest = (types && !self.works_stick(key)).then_some(key);
        let is_spectrum = machine.model() != Model::Cpm;
        let is_playing = machine.deck().is_some_and(|deck| deck.is_playing);
        match key {
            Key::Function(2) => self.game_keys ^= is_spectrum,
            Key::Function(3) => self.stick ^= is_spectrum,
            Key::Function(4) => self.wants_snapshot = true,
            Key::Function(5) => self.full_speed ^= true,
            Key::Function(6) if is_playing => machine.press_deck(Button::Stop),
            Key::Function(6) => machine.press_deck(Button::Play),
            Key::Function(7) => machine.press_deck(Button::Back),
            Key::Function(8) => machine.press_deck(Button::Forward),
            Key::Function(9) => machine.press_deck(Button::Rewind),
            _ => {}
        }
    }

    /// Ctrl with Alt is AltGr, which types.
    fn is_controlling(&self) -> bool {
        self.down.contains(&Key::Control) && !self.down.contains(&Key::Alt)
    }

    fn works_stick(&self, key: Key) -> bool {
        self.stick && STICK.contains(&key)
    }

    /// Whether the press of the key, and not this character, does the typing.
    fn comes_as_key(&self, character: char) -> bool {
        match character {
            '\r' | '\n' | '\x08' | '\x1B' | '\x7F' => true,
            _ if !self.is_controlling() => false,
            '\x01'..='\x1A' => self.down.contains(&Key::Marked(char::from(character as u8 | 0x60))),
            _ => character.is_ascii_alphabetic(),
        }
    }

    fn type_character(&mut self, character: char, machine: &mut Machine) {
        // Repeats must not pile up, or they would go on after the key is released.
        if self.game_keys || (self.repeating && machine.is_typing()) {
            return;
        }
        self.typed = keyboard::chord(character);
        if character == '\x03' {
            machine.press_break();
        } else {
            // A character that the machine lacks does nothing, like a key that it lacks.
            machine.type_text(character.encode_utf8(&mut [0; 4])).ok();
        }
    }

    /// On a French keyboard, a host may report most of the digits' keys only by their characters.
    fn tap(&mut self, character: char) {
        let digit = match self.down.contains(&Key::Shift) {
            true => character.to_digit(10).map(|digit| digit as usize),
            // Other layouts have keys for these two.
            false => french_digit(character).filter(|_| !"'-".contains(character)),
        };
        if let Some(digit) = digit {
            self.is_french |= !character.is_ascii_digit();
            self.taps[digit] = TAP_FRAMES;
        }
    }

    fn game_key(&self, key: Key) -> Keys {
        match key {
            _ if self.works_stick(key) => 0,
            Key::Shift => CAPS,
            Key::Control | Key::Alt => SYMBOL,
            Key::Marked(mark @ ('a'..='z' | '0'..='9' | ' ')) => keyboard::chord(mark),
            Key::Marked(mark) => french_digit(mark).filter(|_| self.is_french).map_or(0, digit_key),
            _ => control(key).map_or(0, keyboard::chord),
        }
    }

    /// Lets go of every key. A key that is released in another window is never reported.
    pub fn release_all(&mut self) {
        self.down.clear();
        (self.newest, self.repeating) = (None, false);
    }

    /// Tells the machine which keys stay down in the next frame. In a `hurry`, the shortest touch
    /// would repeat, so a key that types is not held.
    pub fn hold(&mut self, machine: &mut Machine, hurry: bool) {
        let held = [mem::take(&mut self.pressed), self.down.clone()].concat();
        let tapped = (0..self.taps.len()).filter(|&digit| self.taps[digit] > 0).map(digit_key);
        let keys = held.iter().map(|&key| self.game_key(key)).chain(tapped);
        machine.hold_matrix(keys.filter(|_| self.game_keys).fold(0, |all, keys| all | keys));
        let bits = STICK.iter().rev().map(|key| u8::from(self.stick && held.contains(key)));
        machine.set_stick(bits.fold(0, |all, bit| all << 1 | bit));
        machine.bus.keyboard.sustained =
            if self.newest.is_some() && !hurry { self.typed } else { 0 };
        self.taps = self.taps.map(|frames| frames.saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::{KeyEvent::*, *};
    use crate::keyboard::chord;

    /// The states that the matrix goes through, if `events` come in one frame and then none.
    fn states(events: impl IntoIterator<Item = KeyEvent>) -> Vec<Keys> {
        let (mut machine, mut pc) = (Machine::new(Model::Spectrum48), PcKeyboard::default());
        events.into_iter().for_each(|event| pc.handle(event, &mut machine));
        pc.hold(&mut machine, false);
        let keyboard = &mut machine.bus.keyboard;
        let mut scan = |_| {
            let rows = std::array::from_fn(|row| !keyboard.read(!(1 << row)) & 0x1F);
            keyboard.end_frame(keyboard::Frame::default());
            Keys::from_le_bytes(rows)
        };
        let mut states: Vec<_> = (0..100).map(&mut scan).collect();
        states.dedup();
        states
    }

    #[test]
    fn overlapping_presses_within_a_frame_are_typed_in_order() {
        let at = [Down(Key::Shift), Down(Key::Marked('2')), Character('@'), Up(Key::Shift)];
        let enter = [Down(Key::Enter), Character('\r'), Up(Key::Marked('2')), Up(Key::Enter)];
        assert_eq!(states(at.into_iter().chain(enter)), [0, chord('@'), 0, chord('\n'), 0]);
    }

    #[test]
    fn a_held_key_stays_down_and_the_hosts_repeats_do_not_pile_up() {
        let repeats = || (0..9).map(|_| Down(Key::Delete));
        assert_eq!(states(repeats()), [0, chord('\x08')]);
        assert_eq!(states(repeats().chain([Up(Key::Delete)])), [0, chord('\x08'), 0]);
    }

    #[test]
    fn escape_overtakes_what_is_queued() {
        let events = [Character('a'), Down(Key::Escape), Character('\x1B'), Up(Key::Escape)];
        assert_eq!(states(events), [keyboard::BREAK, 0, chord('a'), 0]);
    }

    #[test]
    fn game_keys_are_down_together() {
        let keys =
            [Key::Function(2), Key::Marked('q'), Key::Marked('0'), Key::Marked(' '), Key::Control];
        let expected = chord('q') | chord('0') | chord(' ') | SYMBOL;
        assert_eq!(states(keys.map(Down).into_iter().chain([Character('q')])), [expected]);
    }

    #[test]
    fn control_with_a_letter_is_one_character_however_the_host_reports_it() {
        for (letter, code) in [('c', '\x03'), ('z', '\x1A')] {
            let key = Down(Key::Marked(letter));
            let (x11, wayland) = ([key, Character(code)], [Character(letter), key]);
            for events in [&x11[..], &wayland, &[key], &[Character(code)]] {
                let (mut machine, mut pc) = (Machine::new(Model::Cpm), PcKeyboard::default());
                pc.handle(Down(Key::Control), &mut machine);
                events.iter().for_each(|&event| pc.handle(event, &mut machine));
                assert_eq!(machine.cpm.input, [code as u8], "{events:?}");
            }
        }
        let wayland =
            [Down(Key::Control), Character('c'), Down(Key::Marked('c')), Up(Key::Marked('c'))];
        assert_eq!(states(wayland), [keyboard::BREAK, 0]);
    }

    #[test]
    fn the_digits_of_a_french_keyboard_are_game_keys() {
        let game = Down(Key::Function(2));
        assert_eq!(states([game, Character('é')]), [chord('2')]);
        let six = [Character('-'), Down(Key::Marked('-'))];
        assert_eq!(states([[game, Character('à')], six].concat()), [chord('0') | chord('6')]);
        assert_eq!(states([&[game], &six[..]].concat()), [0]);
        assert_eq!(states([game, Down(Key::Shift), Character('7')]), [CAPS | chord('7')]);
    }

    #[test]
    fn the_arrows_and_tab_can_work_the_stick_instead() {
        let (mut machine, mut pc) = (Machine::new(Model::Spectrum48), PcKeyboard::default());
        for key in [Key::Function(3), Key::Left, Key::Up, Key::Tab] {
            pc.handle(Down(key), &mut machine);
        }
        pc.hold(&mut machine, false);
        assert_eq!((machine.bus.stick, machine.is_typing()), (0b11010, false));
    }
}
