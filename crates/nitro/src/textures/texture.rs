//! One texture, and its picture.

use std::str::FromStr;

use parapara_core::{Error, Picture, Result, Rgba, names, words};
use serde::{Deserialize, Serialize};

use super::Name;
use crate::graphics::Colour;

pub(super) const OPAQUE_BIT: u16 = 0x8000;

/// How a texture stores its pixels. The values are the console's.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TexelFormat {
    /// No pixels at all.
    None = 0,
    /// 32 colours and 8 degrees of opacity.
    A3i5 = 1,
    /// 4 colours.
    Palette4 = 2,
    /// 16 colours.
    Palette16 = 3,
    /// 256 colours.
    Palette256 = 4,
    /// Blocks of 4x4 pixels, with 4 colours each.
    Tex4x4 = 5,
    /// 8 colours and 32 degrees of opacity.
    A5i3 = 6,
    /// Any colour, with no palette.
    Direct = 7,
}

impl TexelFormat {
    pub(super) const ALL: [Self; 8] = [
        Self::None,
        Self::A3i5,
        Self::Palette4,
        Self::Palette16,
        Self::Palette256,
        Self::Tex4x4,
        Self::A5i3,
        Self::Direct,
    ];

    /// Its name, such as `palette16`.
    pub fn name(self) -> &'static str {
        ["none", "a3i5", "palette4", "palette16", "palette256", "tex4x4", "a5i3", "direct"][self as usize]
    }

    pub(super) fn bits(self) -> usize {
        [0, 8, 2, 4, 8, 2, 8, 16][self as usize]
    }

    /// How many colours a texel can choose among, if it is an index.
    pub(super) fn colours(self) -> Option<usize> {
        Some([0, 32, 4, 16, 256, 0, 8, 0][self as usize]).filter(|&count| count > 0)
    }

    /// The highest degree of opacity.
    pub(super) fn opacities(self) -> u8 {
        [1, 7, 1, 1, 1, 1, 31, 1][self as usize]
    }

    /// Whether a texture of this format is drawn with a palette.
    pub fn has_palette(self) -> bool {
        !matches!(self, Self::None | Self::Direct)
    }
}

impl FromStr for TexelFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(text, "no such texture format", Self::ALL[1..].iter().map(|&format| (format.name(), format)))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Texture {
    pub name: Name,
    pub width: usize,
    pub height: usize,
    pub format: TexelFormat,
    /// Whether index 0 is transparent, in the three formats that have only an index.
    pub clears_zero: bool,
    /// The size of the artist's picture, if that was another.
    pub source_size: Option<[u16; 2]>,
    /// Bits for repeating and mirroring, which are normally the material's.
    pub other_bits: u32,
    /// Whether its texels are stored again although an earlier texture has the same.
    pub is_stored_again: bool,
    pub texels: Vec<u8>,
    /// With 4x4 compression, each block's mode and place in the palette.
    pub blocks: Vec<u16>,
}

/// A texture's picture. Unlike other pictures' palettes, this one's may be translucent.
pub enum Drawn {
    Indexed(Picture),
    Direct(Vec<Rgba>),
}

impl Drawn {
    pub fn into_rgba(self) -> Vec<Rgba> {
        match self {
            Self::Indexed(picture) => picture.pixels.iter().map(|&index| picture.palette[usize::from(index)]).collect(),
            Self::Direct(pixels) => pixels,
        }
    }
}

/// `own` eighths of `first`, and the rest of `second`, rounded down.
fn mixed(first: Colour, second: Colour, own: u16) -> Colour {
    let channel = |shift: u16| ((own * (first.0 >> shift & 31) + (8 - own) * (second.0 >> shift & 31)) / 8) << shift;
    Colour(channel(0) | channel(5) | channel(10))
}

/// The colours of the four codes of a block in `mode`; `None` is transparent.
pub(super) fn block_colours(mode: u16, [c0, c1, c2, c3]: [Colour; 4]) -> [Option<Colour>; 4] {
    let [third, fourth] = match mode {
        0 => [Some(c2), None],
        1 => [Some(mixed(c0, c1, 4)), None],
        2 => [Some(c2), Some(c3)],
        _ => [Some(mixed(c0, c1, 5)), Some(mixed(c0, c1, 3))],
    };
    [Some(c0), Some(c1), third, fourth]
}

/// A block's mode, and the number of its first pair of colours.
pub(super) fn split_word(word: u16) -> (u16, usize) {
    (word >> 14, usize::from(word & 0x3FFF))
}

impl Texture {
    /// A texture whose texels are all zeros.
    pub fn blank(name: Name, width: usize, height: usize, format: TexelFormat) -> Result<Self> {
        if ![width, height].iter().all(|side| side.is_power_of_two() && (8..=1024).contains(side)) {
            let sides = "sides of 8, 16, 32, 64, 128, 256, 512 or 1024";
            return Err(Error::request("not a possible size").expected(sides, format_args!("{width}x{height}")));
        }
        Ok(Self {
            name,
            width,
            height,
            format,
            clears_zero: false,
            source_size: None,
            other_bits: 0,
            is_stored_again: false,
            texels: vec![0; width * height * format.bits() / 8],
            blocks: vec![0; if format == TexelFormat::Tex4x4 { width * height / 16 } else { 0 }],
        })
    }

    /// The video memory that it takes, without its palette.
    pub fn bytes(&self) -> usize {
        self.texels.len() + 2 * self.blocks.len()
    }

    /// Each texel as a byte, in a format of up to 8 bits. With 4x4 compression they come block by block.
    pub(super) fn values(&self) -> Vec<u8> {
        match self.format.bits() {
            2 => self.texels.iter().flat_map(|byte| [0, 2, 4, 6].map(|shift| byte >> shift & 3)).collect(),
            4 => self.texels.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect(),
            _ => self.texels.clone(),
        }
    }

    /// Sets the texels of a format with indices. It gives `false`, and changes nothing, if `values` do not suit it.
    pub fn set_values(&mut self, values: &[u8]) -> bool {
        let bits = self.format.bits();
        let fits = self.format.colours().is_some()
            && values.len() == self.width * self.height
            && values.iter().all(|&value| u32::from(value) >> bits == 0);
        if fits {
            let byte = |group: &[u8]| group.iter().rfold(0_u16, |byte, &value| byte << bits | u16::from(value)) as u8;
            self.texels = values.chunks(8 / bits).map(byte).collect();
        }
        fits
    }

    /// For each colour of its palette up to the last that shows, whether it shows.
    pub(super) fn used_colours(&self) -> Vec<bool> {
        let mut used = Vec::new();
        let mut mark = |index: usize| {
            used.resize(used.len().max(index + 1), false);
            used[index] = true;
        };
        if let Some(count) = self.format.colours() {
            let mut seen = [false; 256];
            self.values().into_iter().for_each(|value| seen[usize::from(value)] = true);
            (0..=255)
                .filter(|&value| seen[usize::from(value)] && self.opacity(value) > 0)
                .for_each(|value| mark(usize::from(value) % count));
        } else if self.format == TexelFormat::Tex4x4 {
            for (codes, &word) in self.values().chunks(16).zip(&self.blocks) {
                let (mode, pair) = split_word(word);
                for code in (0..4).filter(|code| codes.contains(code)) {
                    match (mode, code) {
                        (0 | 1, 3) => {}
                        (1 | 3, 2 | 3) => (0..2).for_each(|at| mark(2 * pair + at)),
                        _ => mark(2 * pair + usize::from(code)),
                    }
                }
            }
        }
        used
    }

    /// Whether it shows a colour past the last of `colours`.
    pub fn lacks_colours(&self, colours: &[Colour]) -> bool {
        self.format.colours().is_none_or(|count| colours.len() < count) && self.colours_needed() > colours.len()
    }

    /// How many colours its palette needs.
    pub(super) fn colours_needed(&self) -> usize {
        self.used_colours().len()
    }

    fn opacity(&self, value: u8) -> u8 {
        let five_bits = match self.format {
            TexelFormat::A3i5 => (value >> 5) << 2 | value >> 6,
            TexelFormat::A5i3 => value >> 3,
            _ if self.clears_zero && value == 0 => 0,
            _ => 31,
        };
        five_bits << 3 | five_bits >> 2
    }

    /// Its picture. A colour that `colours` lack is a grey.
    pub fn draw(&self, colours: &[Colour]) -> Drawn {
        let Self { width, height, format, .. } = *self;
        let Some(count) = format.colours() else {
            let direct = |word: u16| with_opacity(Colour(word), if word & OPAQUE_BIT == 0 { 0 } else { 0xFF });
            return Drawn::Direct(match format {
                TexelFormat::Tex4x4 => self.draw_blocks(colours),
                TexelFormat::Direct => words(&self.texels).map(direct).collect(),
                _ => vec![[0; 4]; width * height],
            });
        };
        let shade = |value: usize| {
            let grey = || Colour((value % count * 31 / (count - 1)) as u16 * 0x421);
            with_opacity(colours.get(value % count).copied().unwrap_or_else(grey), self.opacity(value as u8))
        };
        let pixels = self.values();
        let highest = usize::from(pixels.iter().copied().fold(0, u8::max));
        let entries = if format.opacities() > 1 { 256 } else { colours.len().clamp(highest + 1, count) };
        Drawn::Indexed(Picture { width, height, pixels, palette: (0..entries).map(shade).collect() })
    }

    fn draw_blocks(&self, colours: &[Colour]) -> Vec<Rgba> {
        const GREY: Colour = Colour(16 * 0x421);
        let mut pixels = vec![[0; 4]; self.width * self.height];
        for (number, (rows, &word)) in self.texels.chunks(4).zip(&self.blocks).enumerate() {
            let (mode, pair) = split_word(word);
            let own = std::array::from_fn(|at| colours.get(2 * pair + at).copied().unwrap_or(GREY));
            let shades = block_colours(mode, own).map(|colour| colour.map_or([0; 4], Colour::to_rgba));
            for (start, row) in self.block_rows(number).into_iter().zip(rows) {
                pixels[start..start + 4]
                    .copy_from_slice(&[0, 2, 4, 6].map(|shift| shades[usize::from(row >> shift & 3)]));
            }
        }
        pixels
    }

    /// Where in the picture each row of a block starts.
    pub(super) fn block_rows(&self, block: usize) -> [usize; 4] {
        let across = self.width / 4;
        [0, 1, 2, 3].map(|row| (block / across * 4 + row) * self.width + block % across * 4)
    }
}

fn with_opacity(colour: Colour, opacity: u8) -> Rgba {
    let [red, green, blue, _] = colour.to_rgba();
    [red, green, blue, opacity]
}
