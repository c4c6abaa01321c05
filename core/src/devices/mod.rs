//! The native twin of a Spectrum's console and devices. It keeps the same 6,912 bytes of screen as
//! `z80-target/asm/console` and `asm/devices` do, and knows nothing of any reducer.
//!
//! ```
//! use zxski_core::{devices::Devices, spec::{Call, Device}};
//!
//! let mut devices = Devices::new(&[0; 768]);
//! devices.perform(Call::new(Device::Plot, &[0, 191]), None);
//! assert_eq!(devices.screen()[0], 0x80);
//! assert_eq!(devices.perform(Call::new(Device::Point, &[0, 191]), None), Some(1));
//! ```

pub mod codes;
mod console;
mod controls;
mod drawing;
mod screen;

use console::Console;
pub use controls::Controls;
use drawing::Pen;
pub use screen::SCREEN_BYTES;
use screen::{COLUMNS, ROWS, Screen};

use crate::{
    machine::Channel,
    spec::{Call, Device, END_OF_TEXT},
};

/// Where `peek` finds the font, which the screen follows.
const FONT_ADDRESS: usize = 0x3D00;
const SCREEN_ADDRESS: usize = 0x4000;
const FIRST_SEED: u16 = 0xACE1;
/// A port pages a 128K if both of these bits of its address are clear.
const PAGING_BITS: u16 = 0x8002;

/// A Spectrum's screen, border, keys and random numbers. It makes no sound, and never waits.
#[derive(Clone)]
pub struct Devices {
    screen: Screen,
    console: Console,
    /// Whether a result has been started, and not yet ended.
    is_in_result: bool,
    border: u8,
    pen: Pen,
    /// The keys of the last look that have yet to be given.
    untold: Controls,
    seed: u16,
}

impl Devices {
    /// A blank white screen, which prints in `font`: the characters 32 to 127.
    pub fn new(font: &[u8; 768]) -> Devices {
        Devices {
            screen: Screen::new(font),
            console: Console::default(),
            is_in_result: false,
            border: 7,
            pen: Pen::default(),
            untold: Controls::default(),
            seed: FIRST_SEED,
        }
    }

    /// The pixels and the attributes, as a Spectrum has them from 0x4000.
    pub fn screen(&self) -> &[u8; SCREEN_BYTES] {
        &self.screen.bytes
    }

    /// The colour of the border.
    pub fn border(&self) -> u8 {
        self.border
    }

    /// Prints a byte of text. A result starts on a row of its own.
    pub fn write(&mut self, channel: Channel, byte: u8) {
        if channel == Channel::Result && !std::mem::replace(&mut self.is_in_result, byte != b'\n') {
            self.console.fresh_line(&mut self.screen);
        }
        self.console.put(&mut self.screen, byte);
    }

    /// Does what `call` asks, and gives its result. There is none for a port that only a Z80 has.
    ///
    /// `input` is the next byte of the host's input if [`Controls::are_read_by`] the call.
    pub fn perform(&mut self, call: Call, input: Option<u8>) -> Option<u16> {
        let ([a, b, c, d, e, _], screen) = (call.operands, &mut self.screen);
        match call.device {
            Device::Control => codes::text_of(call).for_each(|byte| self.console.put(screen, byte)),
            Device::Border => self.border = a as u8 & 7,
            Device::Graphic => screen.define(a, [b, c, d, e].map(u16::to_be_bytes).as_flattened()),
            Device::Tile if usize::from(a) < ROWS && usize::from(b) < COLUMNS => {
                screen.tile(usize::from(a) * COLUMNS + usize::from(b), c as u8, d as u8);
            }
            Device::Plot => self.pen.plot(screen, a, b),
            Device::Draw => self.pen.draw(screen, a, b),
            Device::Circle => drawing::circle(screen, a, b, c),
            Device::Point => return Some(drawing::point(screen, a, b).into()),
            Device::Sprite => return Some(drawing::sprite(screen, a, b, c as u8).into()),
            Device::Peek => return Some(self.peek(a.into()).unwrap_or(0).into()),
            Device::Poke => {
                let offset = usize::from(a).wrapping_sub(SCREEN_ADDRESS);
                screen.bytes.get_mut(offset).into_iter().for_each(|byte| *byte = b as u8);
            }
            Device::Keys => {
                self.untold = Controls::of(input);
                return Some(self.untold.take_key().into());
            }
            Device::MoreKeys => return Some(self.untold.take_key().into()),
            Device::WaitKey => return Some(input.map_or(END_OF_TEXT, u16::from)),
            Device::Stick => return Some(Controls::of(input).stick.into()),
            Device::Random => return Some(self.random(a)),
            Device::Seed => self.seed = if a == 0 { FIRST_SEED } else { a },
            Device::PortIn if a & PAGING_BITS == 0 => return Some(0xFF),
            Device::PortIn => return Controls::of(input).at_port(a).map(u16::from),
            Device::PortOut if a & PAGING_BITS != 0 && a & 1 == 0 => self.border = b as u8 & 7,
            Device::Tile | Device::Beep | Device::Pause | Device::PortOut => {}
        }
        Some(0)
    }

    fn peek(&self, address: usize) -> Option<u8> {
        match address.checked_sub(SCREEN_ADDRESS) {
            Some(offset) => self.screen.bytes.get(offset).copied(),
            None => Some(self.screen.font[address.checked_sub(FONT_ADDRESS)?]),
        }
    }

    /// A xorshift generator, whose period is 65,535.
    fn random(&mut self, bound: u16) -> u16 {
        self.seed ^= self.seed << 7;
        self.seed ^= self.seed >> 9;
        self.seed ^= self.seed << 8;
        ((u32::from(self.seed) * u32::from(bound)) >> 16) as u16
    }
}
