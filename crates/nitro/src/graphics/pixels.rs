//! Pixels as the console stores them: two to a byte at 4 bits, and in tiles of 8x8.

use parapara_core::{Error, Reader, Result};
use serde::{Deserialize, Serialize};

/// The pixels of one tile.
pub(crate) const TILE: usize = 64;

/// The bits of one pixel. As text it is 4 or 8.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub enum Depth {
    /// 16 colours.
    #[default]
    Four = 4,
    /// 256 colours.
    Eight = 8,
}

impl Depth {
    /// The colours of one palette.
    pub fn colours(self) -> usize {
        1 << self as usize
    }

    /// How many pixels lie in `bytes`.
    pub(super) fn pixels_in(self, bytes: usize) -> usize {
        bytes * 8 / self as usize
    }

    pub(crate) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let offset = reader.position();
        match reader.u16("depth")? {
            3 => Ok(Self::Four),
            4 => Ok(Self::Eight),
            other => Err(Error::unsupported("not 4 or 8 bits a pixel").at("depth", offset).expected("3 or 4", other)),
        }
    }

    pub(crate) fn code(self) -> u16 {
        if self == Self::Four { 3 } else { 4 }
    }
}

impl TryFrom<u8> for Depth {
    type Error = Error;

    fn try_from(bits: u8) -> Result<Self> {
        let found = [Self::Four, Self::Eight].into_iter().find(|&depth| depth as u8 == bits);
        found.ok_or_else(|| Error::request("no such depth").expected("4 or 8", bits))
    }
}

impl From<Depth> for u8 {
    fn from(depth: Depth) -> Self {
        depth as u8
    }
}

/// One index for each pixel. The low nibble is the left one.
pub(crate) fn from_nibbles(stored: &[u8]) -> Vec<u8> {
    stored.iter().map(|byte| [byte & 15, byte >> 4]).collect::<Vec<_>>().into_flattened()
}

pub(crate) fn to_nibbles(pixels: &[u8]) -> Vec<u8> {
    pixels
        .as_chunks()
        .0
        .iter()
        .map(|&pair| u16::from_le_bytes(pair) & 0x0F0F)
        .map(|pair| (pair | pair >> 4) as u8)
        .collect()
}

/// Where in tile order the pixel at `position` in row order lies, in a picture `width` pixels wide.
pub(crate) fn tiled_position(position: usize, width: usize) -> usize {
    let (x, y) = (position % width, position / width);
    (y / 8 * (width / 8) + x / 8) * 64 + y % 8 * 8 + x % 8
}
