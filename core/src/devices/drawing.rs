//! Pixels, lines, circles and sprites: the twin of `devices/drawing.asm`. Coordinates wrap at 16
//! bits, so a negative one is off the screen as a large one is.

use super::screen::{ATTRIBUTES, COLUMNS, LINES, ROWS, Screen, offset};

/// The place that holds a pixel, and the byte.
fn find(x: u16, y: u16) -> Option<(usize, usize)> {
    let (column, line) = (usize::from(x) / 8, (ROWS * LINES - 1).checked_sub(y.into())?);
    let place = line / LINES * COLUMNS + column;
    (column < COLUMNS).then(|| (place, offset(place, line % LINES)))
}

/// Draws a pixel as INVERSE and OVER ask, and gives its place the present ink.
fn mark(screen: &mut Screen, x: u16, y: u16) {
    let Some((place, at)) = find(x, y) else { return };
    let bit = 0x80 >> (x % 8);
    let under = screen.bytes[at] & if screen.is_over { 0xFF } else { !bit };
    screen.bytes[at] = under ^ if screen.is_inverse { 0 } else { bit };
    screen.bytes[ATTRIBUTES + place] = screen.bytes[ATTRIBUTES + place] & !7 | screen.attribute & 7;
}

pub(super) fn point(screen: &Screen, x: u16, y: u16) -> bool {
    find(x, y).is_some_and(|(_, at)| screen.bytes[at] & 0x80 >> (x % 8) != 0)
}

/// Where the next line starts.
#[derive(Clone, Default)]
pub(super) struct Pen([u16; 2]);

impl Pen {
    pub fn plot(&mut self, screen: &mut Screen, x: u16, y: u16) {
        self.0 = [x, y];
        mark(screen, x, y);
    }

    /// Bresenham's line, without its first pixel.
    pub fn draw(&mut self, screen: &mut Screen, dx: u16, dy: u16) {
        let [dx, dy] = [dx, dy].map(u16::cast_signed);
        let (diagonal, width, height) =
            ([dx.signum(), dy.signum()], dx.unsigned_abs(), dy.unsigned_abs());
        let straight = if width >= height { [diagonal[0], 0] } else { [0, diagonal[1]] };
        let (long, short) = (width.max(height), width.min(height));
        let mut error = long / 2;
        for _ in 0..long {
            let (rest, turns) = error.overflowing_sub(short);
            error = rest.wrapping_add(if turns { long } else { 0 });
            let ([x, y], [right, up]) = (self.0, if turns { diagonal } else { straight });
            self.plot(screen, x.wrapping_add_signed(right), y.wrapping_add_signed(up));
        }
    }
}

/// It draws no pixel twice, which would rub it out under OVER. A negative radius draws nothing.
pub(super) fn circle(screen: &mut Screen, x: u16, y: u16, radius: u16) {
    if radius == 0 {
        return mark(screen, x, y);
    }
    let mut quarters = |a: i16, b: i16| {
        for (right, up) in [(a, b), (-b, a), (-a, -b), (b, -a)] {
            mark(screen, x.wrapping_add_signed(right), y.wrapping_add_signed(up));
        }
    };
    let (mut far, mut near, mut error) = (radius.cast_signed(), 0, radius.cast_signed() / 2);
    while near <= far {
        quarters(far, near);
        if near != 0 && near != far {
            quarters(near, far);
        }
        near += 1;
        error -= near;
        if error < 0 {
            far -= 1;
            error = error.wrapping_add(far);
        }
    }
}

/// Inverts the pixels of a glyph, and says whether any of them was ink.
pub(super) fn sprite(screen: &mut Screen, x: u16, y: u16, code: u8) -> bool {
    let mut has_hit = false;
    for (line, bits) in (0..).zip(screen.glyph(code)) {
        let halves = (u16::from(bits) << (8 - x % 8)).to_be_bytes();
        for (x, bits) in [x, x.wrapping_add(8)].into_iter().zip(halves) {
            if let Some((_, at)) = find(x, y.wrapping_sub(line)) {
                has_hit |= screen.bytes[at] & bits != 0;
                screen.bytes[at] ^= bits;
            }
        }
    }
    has_hit
}
