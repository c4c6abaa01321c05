//! Sinclair's control codes and graphic characters, as they stand in a program's output.

use crate::spec::{Call, Device};

/// Clears the screen to the present colours. It is ASCII's form feed.
pub const CLEAR: u8 = 12;
/// Takes a colour from 0 to 7.
pub const INK: u8 = 16;
/// Takes a colour from 0 to 7.
pub const PAPER: u8 = 17;
/// Takes 0 or 1.
pub const FLASH: u8 = 18;
/// Takes 0 or 1.
pub const BRIGHT: u8 = 19;
/// Takes 0 or 1.
pub const INVERSE: u8 = 20;
/// Takes 0 or 1.
pub const OVER: u8 = 21;
/// Takes a row and a column.
pub const AT: u8 = 22;
/// Takes a column, and a byte that is ignored.
pub const TAB: u8 = 23;

/// The code of `£`, which is a backquote in ASCII.
pub const POUND: u8 = 0x60;
/// The code of `©`.
pub const COPYRIGHT: u8 = 0x7F;
/// The code of the first of the [`BLOCKS`].
pub const FIRST_BLOCK: u8 = 0x80;
/// The block graphics, in the order of their codes.
pub const BLOCKS: [char; 16] =
    [' ', '▝', '▘', '▀', '▗', '▐', '▚', '▜', '▖', '▞', '▌', '▛', '▄', '▟', '▙', '█'];
/// The code of the first graphic that the user may define. Until then it looks like `A`.
pub const FIRST_GRAPHIC: u8 = 0x90;
/// How many there are, as on a 128K. The next code point is that of `£`.
pub const GRAPHICS: u8 = 19;

/// How many bytes belong to the character or the control code that starts with `byte`, after it.
pub fn followers(byte: u8) -> usize {
    match byte {
        INK..=OVER | 0xC0..0xE0 => 1,
        AT | TAB | 0xE0..0xF0 => 2,
        0xF0.. => 3,
        _ => 0,
    }
}

/// The bytes that `call` writes to the console. Only [`Device::Control`] writes any.
pub fn text_of(call: Call) -> impl Iterator<Item = u8> {
    let code = call.operands[0] as u8;
    let is_code = call.device == Device::Control && matches!(code, CLEAR | INK..=TAB);
    let length = if is_code { 1 + followers(code) } else { 0 };
    call.operands.into_iter().take(length).map(|operand| operand as u8)
}
