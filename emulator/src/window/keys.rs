//! From minifb's names for keys to ours.

use minifb::Key as Host;

use crate::Key;

pub(super) fn translate(key: Host) -> Option<Key> {
    // minifb numbers the digits and then the letters from zero, and keeps other runs in order too.
    let within = |first: Host, last: Host| {
        (first as u8..=last as u8).contains(&(key as u8)).then(|| key as u8 - first as u8)
    };
    let mark = within(Host::Key0, Host::Z).or(within(Host::NumPad0, Host::NumPad9));
    if let Some(mark) = mark {
        return char::from_digit(mark.into(), 36).map(Key::Marked);
    }
    Some(match key {
        Host::Enter | Host::NumPadEnter => Key::Enter,
        Host::Backspace | Host::Delete => Key::Delete,
        Host::Escape => Key::Escape,
        Host::Tab => Key::Tab,
        Host::Left => Key::Left,
        Host::Down => Key::Down,
        Host::Up => Key::Up,
        Host::Right => Key::Right,
        Host::LeftShift | Host::RightShift => Key::Shift,
        Host::LeftCtrl | Host::RightCtrl => Key::Control,
        Host::LeftAlt | Host::RightAlt => Key::Alt,
        Host::Space => Key::Marked(' '),
        Host::Apostrophe => Key::Marked('\''),
        Host::Backquote => Key::Marked('`'),
        Host::Backslash => Key::Marked('\\'),
        Host::Comma => Key::Marked(','),
        Host::Equal => Key::Marked('='),
        Host::LeftBracket => Key::Marked('['),
        Host::RightBracket => Key::Marked(']'),
        Host::Minus | Host::NumPadMinus => Key::Marked('-'),
        Host::Period | Host::NumPadDot => Key::Marked('.'),
        Host::Semicolon => Key::Marked(';'),
        Host::Slash | Host::NumPadSlash => Key::Marked('/'),
        _ => Key::Function(within(Host::F1, Host::F12)? + 1),
    })
}

#[test]
fn runs_of_keys_keep_their_order() {
    let keys = [Host::Key0, Host::Key9, Host::A, Host::Z, Host::NumPad7];
    assert_eq!(keys.map(translate), ['0', '9', 'a', 'z', '7'].map(|mark| Some(Key::Marked(mark))));
    assert_eq!([Host::F1, Host::F9].map(translate), [1, 9].map(|n| Some(Key::Function(n))));
    assert_eq!(translate(Host::Home), None);
}
