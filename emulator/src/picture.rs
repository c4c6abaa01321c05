//! What the television shows: the screen in its border, or CP/M's terminal.

use crate::{
    FONT, Machine, Model,
    display::{END, PIXELS, attribute_address, pixel_address},
    terminal,
};

/// The border's width at the sides, and its height above and below.
pub(crate) const MARGIN: (usize, usize) = (32, 24);
/// Frames between changes of a flashing cell.
const FLASH: u64 = 16;
const GREEN_PHOSPHOR: u32 = 0x40_FF_70;

/// A picture, row by row from the top.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// Colours, as `0xRRGGBB`.
    pub pixels: Vec<u32>,
}

impl Picture {
    pub(crate) fn from_fn(
        width: usize,
        height: usize,
        pixel: impl Fn(usize, usize) -> u32,
    ) -> Picture {
        let mut pixels = Vec::with_capacity(width * height);
        (0..height).for_each(|y| pixels.extend((0..width).map(|x| pixel(x, y))));
        Picture { width, height, pixels }
    }

    /// A screen of 6,912 bytes, in a border of one colour.
    pub fn of_screen(screen: &[u8; END - PIXELS], border: u8) -> Picture {
        Picture::of_display(screen, |_| border, false)
    }

    /// `border` gives the colour beside each line of the picture.
    fn of_display(screen: &[u8], border: impl Fn(usize) -> u8, flash: bool) -> Picture {
        Picture::from_fn(256 + 2 * MARGIN.0, 192 + 2 * MARGIN.1, |x, line| {
            let (x, y) = (x.wrapping_sub(MARGIN.0), line.wrapping_sub(MARGIN.1));
            if x >= 256 || y >= 192 {
                return rgb(border(line), false);
            }
            let attribute = screen[attribute_address(x / 8, y) - PIXELS];
            let is_set = screen[pixel_address(x / 8, y) - PIXELS] << (x % 8) & 0x80 != 0;
            let is_ink = is_set != (flash && attribute & 0x80 != 0);
            rgb(if is_ink { attribute } else { attribute >> 3 }, attribute & 0x40 != 0)
        })
    }

    pub(crate) fn magnified(&self, scale: u8) -> Picture {
        let scale = usize::from(scale.max(1));
        Picture::from_fn(self.width * scale, self.height * scale, |x, y| {
            self.pixels[y / scale * self.width + x / scale]
        })
    }

    /// The picture as a PNG file, with each pixel `scale` wide and high.
    pub fn to_png(&self, scale: u8) -> Vec<u8> {
        let large = self.magnified(scale);
        let rgb = large.pixels.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1));
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, large.width as u32, large.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&rgb.collect::<Vec<_>>())?;
            writer.finish()
        });
        written.expect("a picture has the pixels that its size calls for");
        file
    }
}

/// Bits 0, 1 and 2 of a colour are blue, red and green.
pub(crate) fn rgb(colour: u8, bright: bool) -> u32 {
    let guns = [0, 0x1, 0x1_00_00, 0x1_00_01, 0x1_00, 0x1_01, 0x1_01_00, 0x1_01_01];
    guns[usize::from(colour & 7)] * if bright { 0xFF } else { 0xD7 }
}

/// Every colour that a picture can have.
pub(crate) fn palette() -> impl Iterator<Item = u32> {
    (0..8).map(|n| rgb(n, false)).chain((1..8).map(|n| rgb(n, true))).chain([GREEN_PHOSPHOR])
}

impl Machine {
    /// What is on show: 320 by 240 pixels for a Spectrum, and 656 by 400 for CP/M.
    pub fn picture(&self) -> Picture {
        let flash = self.bus.clock.frames / FLASH % 2 == 1;
        if self.model() == Model::Cpm {
            return self.terminal_picture(flash);
        }
        let first_line = self.bus.clock.ula.top_line - MARGIN.1;
        Picture::of_display(self.screen(), |line| self.bus.border.line(first_line + line), flash)
    }

    /// The pixels and the attributes that a Spectrum shows, whichever bank they are in.
    pub fn screen(&self) -> &[u8; END - PIXELS] {
        self.bus.memory.screen().first_chunk().expect("a bank holds a screen")
    }

    /// The colour that a Spectrum's border was last given.
    pub fn border(&self) -> u8 {
        self.bus.border.colour
    }

    /// Characters are 8 pixels by 16, inside a margin of 8.
    fn terminal_picture(&self, flash: bool) -> Picture {
        let terminal = &self.cpm.terminal;
        Picture::from_fn(terminal::COLUMNS * 8 + 16, terminal::ROWS * 16 + 16, |x, y| {
            let (x, y) = (x.wrapping_sub(8), y.wrapping_sub(8) / 2);
            let Some(code) = terminal.rows.get(y / 8).and_then(|row| row.get(x / 8)) else {
                return 0;
            };
            let is_set = FONT[usize::from(code - b' ') * 8 + y % 8] << (x % 8) & 0x80 != 0;
            let is_cursor = !flash && (x / 8, y / 8) == (terminal.column, terminal.row);
            if is_set != is_cursor { GREEN_PHOSPHOR } else { 0 }
        })
    }
}
