//! From a PC's keyboard to the machine's.
//!
//! In typing, each character is queued for the typist, whatever keys and layout made it. The last
//! one stays down for as long as its key does, so that the Spectrum repeats it at its own rate.
//! With game keys, each key holds the Spectrum's key of the same name, and any number at once.

use minifb::Key;

use crate::{
    Machine, Model,
    keyboard::{self, CAPS, Keys, SYMBOL},
};

pub(super) enum Event {
    Down(Key),
    Up(Key),
    Character(char),
}

#[derive(Default)]
pub(super) struct PcKeyboard {
    pub full_speed: bool,
    pub game_keys: bool,
    /// In the order of pressing.
    down: Vec<Key>,
    /// The last key that went down, while it stays there.
    newest: Option<Key>,
    /// What was last typed.
    typed: Keys,
    /// The host is repeating a key that is held.
    repeating: bool,
}

/// What a key types, if the host does not report it as a character on every system.
fn control(key: Key) -> Option<char> {
    Some(match key {
        Key::Enter | Key::NumPadEnter => '\n',
        Key::Backspace | Key::Delete => '\x08',
        Key::Escape => '\x03',
        Key::F1 => '\x07',
        Key::Left => '←',
        Key::Down => '↓',
        Key::Up => '↑',
        Key::Right => '→',
        _ => return None,
    })
}

fn shift(key: Key) -> Option<Keys> {
    match key {
        Key::LeftShift | Key::RightShift => Some(CAPS),
        Key::LeftCtrl | Key::RightCtrl | Key::LeftAlt | Key::RightAlt => Some(SYMBOL),
        _ => None,
    }
}

fn game_key(key: Key) -> Keys {
    // minifb numbers the digits and then the letters from zero.
    let label = char::from_digit(key as u32, 36).or((key == Key::Space).then_some(' '));
    shift(key).or(label.or(control(key)).map(keyboard::chord)).unwrap_or(0)
}

impl PcKeyboard {
    pub fn handle(&mut self, event: Event, machine: &mut Machine) {
        match event {
            Event::Down(key) => {
                self.repeating = self.down.contains(&key);
                if !self.repeating {
                    self.down.push(key);
                    self.newest = shift(key).is_none().then_some(key);
                    self.game_keys ^= key == Key::F2 && machine.model() != Model::Cpm;
                    self.full_speed ^= key == Key::F5;
                }
                if let Some(character) = control(key) {
                    self.type_character(character, machine);
                }
            }
            Event::Up(key) => {
                self.down.retain(|&other| other != key);
                self.newest.take_if(|newest| *newest == key);
                self.repeating = false;
            }
            // These come as keys too.
            Event::Character('\r' | '\n' | '\x08' | '\x1B' | '\x7F') => {}
            Event::Character(character) => self.type_character(character, machine),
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

    pub fn release_all(&mut self) {
        self.down.clear();
        (self.newest, self.repeating) = (None, false);
    }

    /// Tells the machine which keys stay down. In a `hurry`, the shortest touch would repeat.
    pub fn hold(&self, machine: &mut Machine, hurry: bool) {
        let keyboard = &mut machine.bus.keyboard;
        let held = self.down.iter().filter(|_| self.game_keys);
        keyboard.held = held.fold(0, |keys, &key| keys | game_key(key));
        keyboard.sustained = if self.newest.is_some() && !hurry { self.typed } else { 0 };
    }
}

#[cfg(test)]
mod tests {
    use super::{Event::*, *};
    use crate::keyboard::chord;

    /// The states that the matrix goes through, if `events` come in one frame and then none.
    fn states(events: impl IntoIterator<Item = Event>) -> Vec<Keys> {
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
        let at = [Down(Key::LeftShift), Down(Key::Key2), Character('@'), Up(Key::LeftShift)];
        let enter = [Down(Key::Enter), Character('\r'), Up(Key::Key2), Up(Key::Enter)];
        assert_eq!(states(at.into_iter().chain(enter)), [0, chord('@'), 0, chord('\n'), 0]);
    }

    #[test]
    fn a_held_key_stays_down_and_the_hosts_repeats_do_not_pile_up() {
        let repeats = || (0..9).map(|_| Down(Key::Backspace));
        assert_eq!(states(repeats()), [0, chord('\x08')]);
        assert_eq!(states(repeats().chain([Up(Key::Backspace)])), [0, chord('\x08'), 0]);
    }

    #[test]
    fn escape_overtakes_what_is_queued() {
        let events = [Character('a'), Down(Key::Escape), Character('\x1B'), Up(Key::Escape)];
        assert_eq!(states(events), [keyboard::BREAK, 0, chord('a'), 0]);
    }

    #[test]
    fn game_keys_are_down_together() {
        let keys = [Key::F2, Key::Q, Key::Key0, Key::Space, Key::LeftCtrl];
        let expected = chord('q') | chord('0') | chord(' ') | SYMBOL;
        assert_eq!(states(keys.map(Down).into_iter().chain([Character('q')])), [expected]);
    }
}
