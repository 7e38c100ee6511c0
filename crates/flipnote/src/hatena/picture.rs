//! Hatena's pictures. None states its size, and each row is padded to a power of two.

use std::collections::HashMap;

use parapara_core::{Error, Result, Rgba, words};

use super::container;

const OPAQUE: u16 = 0x8000;

/// The three formats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageKind {
    /// Bare 16-bit colours, with one bit of opacity.
    Ntft,
    /// 15 colours and transparency.
    Npf,
    /// 256 opaque colours.
    Nbf,
}

/// Every stored pixel of a picture, padding included.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Image {
    kind: ImageKind,
    pixels: Vec<Rgba>,
}

fn widened(word: u16) -> Rgba {
    let [red, green, blue] = [0, 5, 10].map(|shift| (word >> shift & 31) as u8).map(|v| v << 3 | v >> 2);
    [red, green, blue, if word & OPAQUE == 0 { 0 } else { 0xFF }]
}

fn narrowed([red, green, blue, opacity]: Rgba) -> u16 {
    u16::from(red >> 3) | u16::from(green >> 3) << 5 | u16::from(blue >> 3) << 10 | u16::from(opacity >> 7) << 15
}

impl Image {
    /// Reads a picture.
    pub fn parse(data: &[u8], kind: ImageKind) -> Result<Self> {
        if kind == ImageKind::Ntft {
            return Ok(Self { kind, pixels: words(data).map(widened).collect() });
        }
        let [palette, stored] = container::read(data)?[..] else {
            return Err(Error::malformed("a picture has a palette and pixels").at("section count", 4).expected(2, 1));
        };
        let palette: Vec<Rgba> = words(palette).map(|word| widened(word | OPAQUE)).collect();
        // A few small backgrounds have the nibbles of an NPF.
        let has_nibbles = kind == ImageKind::Npf
            || (palette.len() <= 16 && stored.iter().any(|&index| usize::from(index) >= palette.len()));
        let indices: Vec<u8> =
            if has_nibbles { stored.iter().flat_map(|byte| [byte & 15, byte >> 4]).collect() } else { stored.into() };
        let colour = |(at, index): (usize, u8)| match palette.get(usize::from(index)) {
            _ if index == 0 && kind == ImageKind::Npf => Ok([0; 4]),
            Some(&colour) => Ok(colour),
            None => Err(Error::malformed(format!("pixel {at} has no colour"))
                .expected(format_args!("less than {}", palette.len()), index)),
        };
        Ok(Self { kind, pixels: indices.into_iter().enumerate().map(colour).collect::<Result<_>>()? })
    }

    /// How many pixels are stored.
    pub fn stored_pixels(&self) -> usize {
        self.pixels.len()
    }

    /// The width and height that a picture of this length usually has: Hatena's own sizes, or else all of it, as
    /// nearly square as its rows allow. Where one side is given, the other follows from it.
    pub fn size(&self, width: Option<usize>, height: Option<usize>) -> (usize, usize) {
        let count = self.pixels.len();
        let squarest = || {
            (0..usize::BITS)
                .map(|power| 1 << power)
                .find(|side: &usize| side.saturating_mul(*side) >= count)
                .unwrap_or(1)
        };
        let usual = [(256, 192), (64, 48), (128, 84)].into_iter().find(|(width, height)| width * height == count);
        let rows = |height: usize| {
            if self.kind == ImageKind::Ntft { height.checked_next_power_of_two() } else { Some(height) }
        };
        let by_height =
            height.and_then(|height| count.checked_div(rows(height)?)).filter(|width| width.is_power_of_two());
        let width = width.or(by_height).or(usual.map(|(width, _)| width)).unwrap_or_else(squarest);
        (width, height.unwrap_or(count / width.checked_next_power_of_two().unwrap_or(usize::MAX)))
    }

    /// The rows of a picture of this size, without their padding.
    pub fn cropped(&self, width: usize, height: usize) -> Result<Vec<Rgba>> {
        let stride = width.checked_next_power_of_two().unwrap_or(usize::MAX);
        if width == 0 || height == 0 || stride.saturating_mul(height) > self.pixels.len() {
            let error = Error::request(format!("the file does not hold a picture of {width}x{height}"));
            return Err(error
                .expected(format_args!("{} stored pixels", stride.saturating_mul(height).max(1)), self.pixels.len()));
        }
        Ok(self.pixels.chunks(stride).take(height).flat_map(|row| &row[..width]).copied().collect())
    }

    /// The file for rows of `width` pixels. Colours keep their top 5 bits, and it fails if too many are left.
    pub fn encode(kind: ImageKind, width: usize, pixels: &[Rgba]) -> Result<Vec<u8>> {
        let stride = width.next_power_of_two();
        let pad = |row: &[Rgba]| -> Vec<u16> { (0..stride).map(|x| narrowed(row[x.min(row.len() - 1)])).collect() };
        let mut stored: Vec<u16> = pixels.chunks(width.max(1)).flat_map(pad).collect();
        if kind == ImageKind::Ntft {
            stored.resize((stored.len() / stride).next_power_of_two() * stride, 0);
            return Ok(stored.into_iter().flat_map(u16::to_le_bytes).collect());
        }
        let (mut palette, most) = if kind == ImageKind::Npf { (vec![0], 16) } else { (Vec::new(), 256) };
        let mut known = HashMap::new();
        let mut index_of = |word: u16| match word {
            ..OPAQUE if kind == ImageKind::Npf => 0,
            _ => *known.entry(word | OPAQUE).or_insert_with(|| {
                palette.push(word | OPAQUE);
                palette.len() - 1
            }),
        };
        let indices: Vec<u8> = stored.into_iter().map(|word| index_of(word) as u8).collect();
        if palette.len() > most {
            let spare = palette.len() - known.len();
            return Err(
                Error::over_limit("too many colours").expected(format_args!("at most {}", most - spare), known.len())
            );
        }
        palette.resize(most, 0);
        let nibbles = || indices.chunks(2).map(|pair| pair[0] | pair[pair.len() - 1] << 4).collect();
        let data = if kind == ImageKind::Npf { nibbles() } else { indices.clone() };
        Ok(container::write(&[&palette.into_iter().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), &data], &[]))
    }
}
