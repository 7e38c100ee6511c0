//! Pictures that a test paints and compares.

use parapara::media::import::{self, Bitmap};
use parapara::nitro::graphics::Colour;

use crate::support::Desk;

pub const CLEAR: [u8; 4] = [0; 4];

/// A picture in an editor.
#[derive(Clone)]
pub struct Canvas(pub Bitmap);

impl Canvas {
    pub fn drawn(width: usize, height: usize, pixel: impl Fn(usize, usize) -> [u8; 4]) -> Self {
        Self(Bitmap { width, height, pixels: (0..width * height).map(|at| pixel(at % width, at / width)).collect() })
    }

    pub fn open(desk: &Desk, name: &str) -> Self {
        Self(import::picture(&desk.read(name)).unwrap())
    }

    pub fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.0.pixels[y * self.0.width + x]
    }

    pub fn filled(mut self, [left, top, width, height]: [usize; 4], colour: [u8; 4]) -> Self {
        self.0
            .pixels
            .chunks_mut(self.0.width)
            .skip(top)
            .take(height)
            .for_each(|row| row[left..left + width].fill(colour));
        self
    }

    /// With margins on the left, at the top, on the right and at the bottom.
    pub fn enlarged(&self, [left, top, right, bottom]: [usize; 4]) -> Self {
        let (width, height) = (left + self.0.width + right, top + self.0.height + bottom);
        let mut pixels = vec![CLEAR; width * height];
        for (row, old) in pixels.chunks_mut(width).skip(top).zip(self.0.pixels.chunks(self.0.width)) {
            row[left..][..old.len()].copy_from_slice(old);
        }
        Self(Bitmap { width, height, pixels })
    }

    pub fn save(self, desk: &Desk, name: &str) -> Self {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.0.width as u32, self.0.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(self.0.pixels.as_flattened()).unwrap();
        desk.put(name, file);
        self
    }

    pub fn looks_like(&self, other: &Self) -> bool {
        let look = |&pixel: &[u8; 4]| (pixel[3] > 0).then(|| Colour::from_rgba(pixel));
        self.0.width == other.0.width && self.0.pixels.iter().map(look).eq(other.0.pixels.iter().map(look))
    }

    /// `flags` name a picture of the game, which must be this one.
    #[track_caller]
    pub fn assert_shown(&self, desk: &Desk, flags: &str) {
        desk.run(&format!("convert {flags} --force -o shown.png"));
        assert!(self.looks_like(&Self::open(desk, "shown.png")), "{flags} shows another picture");
    }
}
