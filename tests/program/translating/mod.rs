//! A translator's job: edits that show what was painted and nothing else, many in one build, shared as a patch.

mod checks;
mod emulator;
mod folders;
mod music;
mod patches;
mod real_games;
mod screens;
mod sprites;

use parapara::media::import::{self, Bitmap};
use parapara::nitro::archive::{NameTable, Piece, Rom, RomContent, RomPart};
use parapara::nitro::graphics::Colour;

use crate::support::Desk;

const CLEAR: [u8; 4] = [0; 4];

/// A picture in an editor.
#[derive(Clone)]
struct Canvas(Bitmap);

impl Canvas {
    fn open(desk: &Desk, name: &str) -> Self {
        Self(import::picture(&desk.read(name)).unwrap())
    }

    fn at(&self, x: usize, y: usize) -> [u8; 4] {
        self.0.pixels[y * self.0.width + x]
    }

    fn filled(mut self, [left, top, width, height]: [usize; 4], colour: [u8; 4]) -> Self {
        self.0
            .pixels
            .chunks_mut(self.0.width)
            .skip(top)
            .take(height)
            .for_each(|row| row[left..left + width].fill(colour));
        self
    }

    /// With margins on the left, at the top, on the right and at the bottom.
    fn enlarged(&self, [left, top, right, bottom]: [usize; 4]) -> Self {
        let (width, height) = (left + self.0.width + right, top + self.0.height + bottom);
        let mut pixels = vec![CLEAR; width * height];
        for (row, old) in pixels.chunks_mut(width).skip(top).zip(self.0.pixels.chunks(self.0.width)) {
            row[left..][..old.len()].copy_from_slice(old);
        }
        Self(Bitmap { width, height, pixels })
    }

    fn save(self, desk: &Desk, name: &str) -> Self {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.0.width as u32, self.0.height as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.write_header().unwrap().write_image_data(self.0.pixels.as_flattened()).unwrap();
        desk.put(name, file);
        self
    }

    fn looks_like(&self, other: &Self) -> bool {
        let look = |&pixel: &[u8; 4]| (pixel[3] > 0).then(|| Colour::from_rgba(pixel));
        self.0.width == other.0.width && self.0.pixels.iter().map(look).eq(other.0.pixels.iter().map(look))
    }

    /// `flags` name a picture of the game, which must be this one.
    #[track_caller]
    fn assert_shown(&self, desk: &Desk, flags: &str) {
        desk.run(&format!("convert {flags} --force -o shown.png"));
        assert!(self.looks_like(&Self::open(desk, "shown.png")), "{flags} shows another picture");
    }
}

/// A ROM with these files at its root.
fn rom_of(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (mut header, mut names, mut image) = (vec![0; 0x4000], NameTable::default(), Vec::new());
    header[..18].copy_from_slice(b"PARAPARA\0\0\0\0APRE01");
    header[0x14] = 7;
    files.iter().enumerate().for_each(|(id, (name, _))| _ = names.add_file(0, name.as_bytes(), id).unwrap());
    let (code, files): (_, Vec<_>) =
        (crate::archive::samples::noise(0x5000), files.iter().map(|(_, bytes)| Piece::new(bytes)).collect());
    let parts = &[(RomPart::Arm9, Piece::new(&code)), (RomPart::Arm7, Piece::new(b"second processor"))];
    Rom::write(
        RomContent { header: &header, parts, files: &files, names: &names, overlays: &Default::default() },
        None,
        &mut image,
    )
    .unwrap();
    image
}
