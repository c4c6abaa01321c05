//! Makes a Spectrum's screen of a picture, which has two colours in each place of 8 by 8 pixels.

use std::{array, io::Cursor};

use crate::{
    Error, Picture,
    display::{END, PIXELS, attribute_address, pixel_address},
    picture::{MARGIN, rgb},
};

const WIDTH: usize = 256;
const HEIGHT: usize = 192;
const MOST_PIXELS: usize = 1 << 25;
/// A Bayer matrix, in sixteenths.
const DITHER: [[u8; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
/// A colour this near to the ink or the paper is not dithered, since palettes differ a little.
const NEAR: f32 = 0.12;
/// What a mixture costs, beside a colour that is simply wrong.
const GRAIN: f32 = 0.15;

type Colour = [f32; 3];

fn colour(pixel: u32) -> Colour {
    let [_, red, green, blue] = pixel.to_be_bytes();
    [red, green, blue].map(f32::from)
}

impl Picture {
    /// Reads a PNG file. What is transparent becomes black.
    ///
    /// # Errors
    /// The file is damaged, or has more than 32 million pixels.
    pub fn from_png(bytes: &[u8]) -> Result<Picture, Error> {
        let damaged = |error: png::DecodingError| Error::Damaged(error.to_string());
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(damaged)?;
        let (width, height) = (reader.info().width as usize, reader.info().height as usize);
        let size =
            reader.output_buffer_size().filter(|_| width.saturating_mul(height) <= MOST_PIXELS);
        let too_large = || Error::Unsuitable(format!("{width} by {height} pixels are too many"));
        let mut samples = vec![0; size.ok_or_else(too_large)?];
        let frame = reader.next_frame(&mut samples).map_err(damaged)?;
        let count = frame.color_type.samples();
        Ok(Picture::from_fn(frame.width as usize, frame.height as usize, |x, y| {
            let pixel = &samples[y * frame.line_size + x * count..][..count];
            let alpha = if count % 2 == 0 { pixel[count - 1] } else { u8::MAX };
            let gun = |index| {
                u32::from(pixel[if count < 3 { 0 } else { index }]) * u32::from(alpha) / 255
            };
            gun(0) << 16 | gun(1) << 8 | gun(2)
        }))
    }

    /// The 6,912 bytes that look most like the picture, once it is scaled to fit between black bars.
    /// A screenshot loses its border, and a picture that a Spectrum can show comes out exactly.
    pub fn to_screen(&self) -> [u8; END - PIXELS] {
        let (source, mut screen) = (self.without_border(), [0; END - PIXELS]);
        for (row, column) in (0..HEIGHT / 8).flat_map(|row| (0..WIDTH / 8).map(move |x| (row, x))) {
            let place: [_; 64] =
                array::from_fn(|n| source.sample(column * 8 + n % 8, row * 8 + n / 8));
            let attributes = (0..0x80u8).filter(|attribute| attribute & 7 <= attribute >> 3 & 7);
            let costs = attributes.map(|it| (place.iter().map(|&c| mix(c, it).1).sum::<f32>(), it));
            let (_, attribute) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are 72");
            screen[attribute_address(column, row * 8) - PIXELS] = attribute;
            for (n, &wanted) in place.iter().enumerate() {
                let share = (mix(wanted, attribute).0 - NEAR) / (1.0 - 2.0 * NEAR);
                let is_ink = share * 16.0 > f32::from(DITHER[n / 8 % 4][n % 4]) + 0.5;
                screen[pixel_address(column, row * 8 + n / 8) - PIXELS] |=
                    u8::from(is_ink) << (7 - n % 8);
            }
        }
        screen
    }

    fn without_border(&self) -> Picture {
        let scale = self.width / (WIDTH + 2 * MARGIN.0);
        let (left, top) = (MARGIN.0 * scale, MARGIN.1 * scale);
        let (width, height) = (WIDTH * scale, HEIGHT * scale);
        let is_inside = |n: usize| {
            (left..left + width).contains(&(n % self.width))
                && (top..top + height).contains(&(n / self.width))
        };
        let is_framed = (self.width, self.height) == (width + 2 * left, height + 2 * top)
            && self.pixels.iter().enumerate().all(|(n, &it)| is_inside(n) || it == self.pixels[0]);
        match is_framed {
            true => Picture::from_fn(width, height, |x, y| {
                self.pixels[(top + y) * self.width + left + x]
            }),
            false => self.clone(),
        }
    }

    /// The mean of the pixels that fall on one of the Spectrum's.
    fn sample(&self, x: usize, y: usize) -> Colour {
        let scale = (self.width as f64 / WIDTH as f64).max(self.height as f64 / HEIGHT as f64);
        let span = |at: usize, whole: usize, own: usize| {
            let edge =
                |at: usize| ((at as f64 - whole as f64 / 2.0) * scale + own as f64 / 2.0).floor();
            let (start, end) = (edge(at), edge(at + 1).max(edge(at) + 1.0));
            start as usize..(end as usize).min(own)
        };
        let (columns, rows) = (span(x, WIDTH, self.width), span(y, HEIGHT, self.height));
        let count = (columns.len() * rows.len()).max(1) as f32;
        let pixels = rows
            .flat_map(|y| columns.clone().map(move |x| colour(self.pixels[y * self.width + x])));
        pixels.fold([0.0; 3], |sum, pixel| array::from_fn(|gun| sum[gun] + pixel[gun] / count))
    }
}

/// The share of ink that comes nearest to `wanted`, and what is lost by it.
fn mix(wanted: Colour, attribute: u8) -> (f32, f32) {
    let [ink, paper] = [attribute, attribute >> 3].map(|it| colour(rgb(it, attribute & 0x40 != 0)));
    let from_paper = |to: Colour| -> Colour { array::from_fn(|gun| to[gun] - paper[gun]) };
    let dot = |a: Colour, b: Colour| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let (axis, offset) = (from_paper(ink), from_paper(wanted));
    let share = (dot(axis, offset) / dot(axis, axis).max(1.0)).clamp(0.0, 1.0);
    let miss: Colour = array::from_fn(|gun| offset[gun] - share * axis[gun]);
    (share, dot(miss, miss) + GRAIN * share * (1.0 - share) * dot(axis, axis))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_screenshot_comes_back_as_it_was_at_any_scale() {
        let mut random = fastrand::Rng::with_seed(1);
        let picture = Picture::of_screen(&array::from_fn(|_| random.u8(..)), 2);
        for scale in [1, 3] {
            let screen = Picture::from_png(&picture.to_png(scale)).unwrap().to_screen();
            assert!(Picture::of_screen(&screen, 2) == picture, "at scale {scale}");
        }
    }

    #[test]
    fn a_grey_square_is_dithered_between_black_bars() {
        let screen = Picture::from_fn(1, 1, |_, _| 0x6B6B6B).to_screen();
        let shown = Picture::of_screen(&screen, 0);
        let light = |x: usize| (24..216).filter(|y| shown.pixels[y * 320 + 32 + x] != 0).count();
        assert_eq!([light(0), light(31), light(224)], [0; 3]);
        assert_eq!((32..224).map(light).sum::<usize>(), 192 * 192 / 2);
    }

    #[test]
    fn a_damaged_file_is_refused() {
        let file = Picture::from_fn(9, 9, |x, y| (x * y) as u32).to_png(1);
        assert!((0..file.len() - 16).all(|length| Picture::from_png(&file[..length]).is_err()));
    }
}
