//! One hardware sprite of a cell.

use parapara_core::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::framing::{is_default, within_range};

/// One rectangle of a cell.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Object {
    /// From the cell's origin, -256 to 255.
    pub x: i16,
    /// From the cell's origin, downwards.
    pub y: i8,
    /// Width and height: one of [`Object::SIZES`].
    pub size: [u8; 2],
    /// 0 to 1023, in the unit of the cells' mapping.
    pub tile: u16,
    /// 0 to 15.
    #[serde(default)]
    pub palette: u8,
    /// Whether it is mirrored from left to right, and from top to bottom. Not with a matrix.
    #[serde(default, skip_serializing_if = "is_default")]
    pub flips: [bool; 2],
    /// The matrix, 0 to 31, with which the game transforms it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub matrix: Option<u8>,
    /// With a matrix, whether it covers twice its size, with the picture in the middle; without, whether it is hidden.
    #[serde(default, skip_serializing_if = "is_default")]
    pub double_or_hidden: bool,
    /// 0 to 3.
    #[serde(default, skip_serializing_if = "is_default")]
    pub priority: u8,
    /// 0 normal, 1 blended, 2 window, 3 bitmap.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mode: u8,
    /// Whether the mosaic effect applies.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mosaic: bool,
    /// Whether it has 256 colours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub eight_bit: bool,
}

impl Object {
    /// The sizes that the console has.
    pub const SIZES: [[u8; 2]; 12] = [
        [8, 8],
        [16, 16],
        [32, 32],
        [64, 64],
        [16, 8],
        [32, 8],
        [32, 16],
        [64, 32],
        [8, 16],
        [8, 32],
        [16, 32],
        [32, 64],
    ];

    pub(super) fn from_words([a, b, c]: [u16; 3]) -> Self {
        let matrix = (a & 0x100 != 0).then_some((b >> 9 & 31) as u8);
        Self {
            x: (b << 7) as i16 >> 7,
            y: a as i8,
            size: Self::SIZES.get(usize::from(a >> 14 << 2 | b >> 14)).copied().unwrap_or(Self::SIZES[0]),
            tile: c & 0x3FF,
            palette: (c >> 12) as u8,
            flips: [0x1000, 0x2000].map(|flag| matrix.is_none() && b & flag != 0),
            matrix,
            double_or_hidden: a & 0x200 != 0,
            priority: (c >> 10 & 3) as u8,
            mode: (a >> 10 & 3) as u8,
            mosaic: a & 0x1000 != 0,
            eight_bit: a & 0x2000 != 0,
        }
    }

    pub(super) fn to_words(self) -> Result<[u16; 3]> {
        within_range("x", self.x.into(), -256, 255)?;
        within_range("tile", self.tile.into(), 0, 1023)?;
        for (field, value, most) in [
            ("palette", self.palette, 15),
            ("priority", self.priority, 3),
            ("mode", self.mode, 3),
            ("matrix", self.matrix.unwrap_or(0), 31),
        ] {
            within_range(field, value.into(), 0, most)?;
        }
        let shape = Self::SIZES.iter().position(|&size| size == self.size).ok_or_else(|| {
            Error::request("the console has no such size")
                .expected(format!("one of {:?}", Self::SIZES), format!("{:?}", self.size))
        })? as u16;
        if self.matrix.is_some() && self.flips != [false; 2] {
            return Err(Error::request("an object with a matrix has no flips"));
        }
        let flag = |is_set: bool, bit: u32| u16::from(is_set) << bit;
        let turning =
            self.matrix.map_or(flag(self.flips[0], 12) | flag(self.flips[1], 13), |matrix| u16::from(matrix) << 9);
        let flags = flag(self.matrix.is_some(), 8)
            | flag(self.double_or_hidden, 9)
            | flag(self.mosaic, 12)
            | flag(self.eight_bit, 13);
        Ok([
            u16::from(self.y as u8) | flags | u16::from(self.mode) << 10 | shape >> 2 << 14,
            self.x as u16 & 0x1FF | turning | (shape & 3) << 14,
            self.tile | u16::from(self.priority) << 10 | u16::from(self.palette) << 12,
        ])
    }

    /// The left, top, width and height of what it covers.
    pub fn area(&self) -> [i32; 4] {
        let factor = if self.matrix.is_some() && self.double_or_hidden { 2 } else { 1 };
        [self.x.into(), self.y.into(), factor * i32::from(self.size[0]), factor * i32::from(self.size[1])]
    }
}
