//! The row of digits on X11, read by the keys' places.
//!
//! minifb names a key by what it gives without Shift, and says nothing of one that gives `é`. So on
//! a French keyboard it cannot tell when a digit's key is let go. The X server can.

use std::cell::OnceCell;

use x11rb::{protocol::xproto::ConnectionExt, rust_connection::RustConnection};

use crate::{Key, KeyEvent};

const DIGITS: &str = "1234567890";
/// The X server's code for the key of 1. The others follow it.
const FIRST_CODE: usize = 10;

#[derive(Default)]
pub(super) struct DigitRow {
    /// Made when it is first needed. There is none on Wayland.
    server: OnceCell<Option<RustConnection>>,
    /// A bit for each key that is down.
    down: u16,
}

impl DigitRow {
    fn read(&self) -> Option<u16> {
        let connect = || {
            let is_x11 = std::env::var_os("WAYLAND_DISPLAY").is_none();
            is_x11.then(|| RustConnection::connect(None).ok()).flatten().map(|server| server.0)
        };
        let keys =
            self.server.get_or_init(connect).as_ref()?.query_keymap().ok()?.reply().ok()?.keys;
        Some((u32::from_le_bytes(*keys.first_chunk()?) >> FIRST_CODE) as u16)
    }

    /// What the keys have done since the last call. Unless they are `wanted`, they are all up.
    pub fn changes(&mut self, wanted: bool) -> Vec<KeyEvent> {
        let down = if wanted { self.read().unwrap_or(0) } else { 0 };
        let changed = down ^ std::mem::replace(&mut self.down, down);
        let keys =
            DIGITS.chars().map(Key::Marked).enumerate().filter(|(n, _)| changed >> n & 1 != 0);
        keys.map(
            |(n, key)| if down >> n & 1 != 0 { KeyEvent::Down(key) } else { KeyEvent::Up(key) },
        )
        .collect()
    }
}
