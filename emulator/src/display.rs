//! Where the picture comes from: the display file, and the border.

pub(crate) const PIXELS: usize = 0x4000;
pub(crate) const ATTRIBUTES: usize = 0x5800;
pub(crate) const END: usize = 0x5B00;
/// The most lines that a frame has.
const LINES: usize = 312;

/// The address of the eight pixels in column `x` (0 to 31) of line `y` (0 to 191).
pub(crate) fn pixel_address(x: usize, y: usize) -> usize {
    PIXELS | (y & 0xC0) << 5 | (y & 7) << 8 | (y & 0x38) << 2 | x
}

/// The address of their colours.
pub(crate) fn attribute_address(x: usize, y: usize) -> usize {
    ATTRIBUTES + y / 8 * 32 + x
}

/// The colour that each line of the border had when the beam last drew it.
pub(crate) struct Border {
    pub colour: u8,
    lines: [u8; LINES],
    /// The first line that the beam has not drawn in this frame.
    beam: usize,
}

impl Border {
    pub fn new() -> Self {
        Border { colour: 7, lines: [7; LINES], beam: 0 }
    }

    /// Colours all of it at once.
    pub fn paint(&mut self, colour: u8) {
        self.colour = colour & 7;
        self.lines.fill(self.colour);
    }

    /// Changes the colour from this line of the frame on.
    pub fn change(&mut self, colour: u8, line: usize) {
        let line = line.clamp(self.beam, LINES);
        self.lines[self.beam..line].fill(self.colour);
        (self.colour, self.beam) = (colour & 7, line);
    }

    pub fn end_frame(&mut self) {
        self.change(self.colour, LINES);
        self.beam = 0;
    }

    /// A frame that has not ended is shown as it will end, if nothing changes.
    pub fn line(&self, line: usize) -> u8 {
        if self.beam > 0 && line >= self.beam { self.colour } else { self.lines[line] }
    }
}
