//! Pixel data: NCGR and NCBR, and raw NTFT.

use parapara_core::{Error, Result};
use serde::{Deserialize, Serialize};

use super::Depth;
use super::pixels::{self, TILE};
use crate::framing::{Put, Shape, is_default};
use crate::{Framing, Residue};

const SHAPE: Shape<2> = Shape { magics: &[b"RGCN"], blocks: [b"RAHC", b"SOPC"], data_size_at: Some(16) };
const PIXELS_START: usize = 0x18;
const NO_SIZE: u16 = 0xFFFF;
const LINEAR: u32 = 1;
const TRANSFERRED: u32 = 0x100;

/// The pixels of pictures.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tiles {
    /// The bits of a pixel.
    pub depth: Depth,
    /// Width and height in tiles. Data that only cells give a shape has none.
    pub size: Option<[u16; 2]>,
    /// 0 for 2D or a background; 0x10, 0x100010, 0x200010 or 0x300010 for 1D in units of 32 to 256 bytes.
    #[serde(default)]
    pub mapping: u32,
    /// Whether it is a bitmap and not tiles.
    #[serde(default)]
    pub linear: bool,
    /// Whether the game copies one cell's part at a time to video memory.
    #[serde(default, skip_serializing_if = "is_default")]
    pub transferred: bool,
    /// The SOPC block: x, y, width and height in tiles.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub position: Option<[u16; 4]>,
    /// One index for each pixel, in stored order.
    #[serde(skip)]
    pub pixels: Vec<u8>,
    /// The rest of the file.
    #[serde(default)]
    pub framing: Framing,
}

impl Tiles {
    /// New tiles, with no size of their own.
    pub fn new(depth: Depth, pixels: Vec<u8>) -> Self {
        let mut tiles = Self { depth, pixels, ..Self::default() };
        tiles.framing.version = 0x0101;
        tiles
    }

    /// Whether a file that starts with `head` is an NCGR.
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    /// Reads an NCGR or NCBR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let (framing, block, [_, position]) = SHAPE.read(data)?;
        let reader = &mut block.at(0);
        let (height, width, depth) = (reader.u16("height")?, reader.u16("width")?, Depth::read(reader)?);
        let reader = &mut block.at(8);
        let (mapping, flags) = (reader.u32("mapping")?, reader.u32("layout")?);
        let (size, start) = (reader.size("pixels' size")?, reader.size("pixels' offset")?);
        let position = position.map(|block| block.at(0).array::<8>("position"));
        let mut tiles = Self {
            size: (width != NO_SIZE || height != NO_SIZE).then_some([width, height]),
            mapping,
            linear: flags & LINEAR != 0,
            transferred: flags & TRANSFERRED != 0,
            position: position
                .transpose()?
                .map(|bytes| std::array::from_fn(|n| u16::from_le_bytes([bytes[2 * n], bytes[2 * n + 1]]))),
            framing,
            ..Self::from_raw(block.at(start).bytes(size, "pixels")?, depth)
        };
        tiles.framing.residue = Residue::between(&tiles.to_bytes()?, data);
        Ok(tiles)
    }

    /// The NCGR.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut body, [width, height], raw) = (Vec::new(), self.size.unwrap_or([NO_SIZE; 2]), self.to_raw()?);
        [height, width, self.depth.code(), 0].into_iter().for_each(|word| body.put16(word));
        body.put32(self.mapping);
        body.put32((u32::from(self.linear) * LINEAR) | (u32::from(self.transferred) * TRANSFERRED));
        body.put_size(raw.len());
        body.put_size(PIXELS_START);
        body.extend(raw);
        SHAPE.write(&self.framing, [Some(body), self.position.map(|words| words.map(u16::to_le_bytes).concat())])
    }

    /// Reads tiles with no header.
    pub fn from_raw(data: &[u8], depth: Depth) -> Self {
        Self::new(depth, if depth == Depth::Four { pixels::from_nibbles(data) } else { data.to_vec() })
    }

    /// The pixels with no header.
    pub fn to_raw(&self) -> Result<Vec<u8>> {
        match (self.depth, self.pixels.iter().copied().fold(0, u8::max)) {
            (Depth::Eight, _) => Ok(self.pixels.clone()),
            (_, index @ 16..) => Err(Error::request("a pixel does not fit 4 bits").expected("0 to 15", index)),
            _ => Ok(pixels::to_nibbles(&self.pixels)),
        }
    }

    /// How many tiles there are, a partial last one included.
    pub fn count(&self) -> usize {
        self.pixels.len().div_ceil(TILE)
    }

    /// Its own width in tiles, if it has a usable one.
    pub fn columns(&self) -> Option<usize> {
        self.size.map(|[width, _]| usize::from(width)).filter(|&width| width > 0 && width < NO_SIZE.into())
    }
}
