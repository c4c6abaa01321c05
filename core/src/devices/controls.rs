//! The keys and the stick, when a host's input stands in for a player.

use crate::spec::{Call, Device};

/// What is marked on each key, by half-row. 28 is CAPS SHIFT, and 29 is SYMBOL SHIFT.
const LABELS: [&[u8; 5]; 8] =
    [b"\x1Czxcv", b"asdfg", b"qwert", b"12345", b"09876", b"poiuy", b"\nlkjh", b" \x1Dmnb"];
const CAPS_SHIFT: u64 = 1;
/// The letters for the stick's bits.
const DIRECTIONS: &[u8] = b"RLDUF";
const KEMPSTON: u8 = 0x1F;

/// What is held down during one look at the keys or the stick.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Controls {
    /// The keys. Byte n is the half-row that address line 8 + n selects.
    pub matrix: u64,
    /// Bits 0 to 4 are right, left, down, up and fire.
    pub stick: u8,
}

impl Controls {
    /// Whether `call` takes a byte of the host's input.
    pub fn are_read_by(call: Call) -> bool {
        match call.device {
            Device::Keys | Device::WaitKey | Device::Stick => true,
            Device::PortIn => Controls::default().at_port(call.operands[0]).is_some(),
            _ => false,
        }
    }

    /// What a byte of input holds down: the key that has that label, with CAPS SHIFT for a capital.
    /// `R`, `L`, `D`, `U` and `F` also move the stick. Any other byte holds nothing.
    pub fn of(input: Option<u8>) -> Controls {
        let Some(byte) = input else { return Controls::default() };
        let mut labels = LABELS.into_iter().flatten();
        let key = labels.position(|&label| label == byte.to_ascii_lowercase());
        let shift = if byte.is_ascii_uppercase() { CAPS_SHIFT } else { 0 };
        Controls {
            matrix: key.map_or(0, |key| 1 << (key / 5 * 8 + key % 5) | shift),
            stick: DIRECTIONS.iter().position(|&letter| letter == byte).map_or(0, |bit| 1 << bit),
        }
    }

    /// Lets go of the first key, and gives its label, or 0 if none is down.
    pub(super) fn take_key(&mut self) -> u8 {
        let bit = self.matrix.trailing_zeros() as usize;
        self.matrix &= self.matrix.wrapping_sub(1);
        LABELS.get(bit / 8).map_or(0, |row| row[bit % 8])
    }

    /// The byte at `port`, if that is the keyboard's or the stick's.
    pub(super) fn at_port(self, port: u16) -> Option<u8> {
        let ([high, low], rows) = (port.to_be_bytes(), self.matrix.to_le_bytes());
        let selected = (0..8).filter(|row| high >> row & 1 == 0);
        match low {
            KEMPSTON => Some(self.stick),
            _ => (low & 1 == 0).then(|| selected.fold(0xFF, |bits, row| bits & !rows[row])),
        }
    }
}
