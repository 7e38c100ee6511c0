//! Palettes: NCLR, and raw NTFP.

use parapara_core::{Result, words};
use serde::{Deserialize, Serialize};

use super::{Colour, Depth};
use crate::framing::{Put, Shape, count16, is_default};
use crate::{Framing, Residue};

const SHAPE: Shape<2> = Shape { magics: &[b"RLCN", b"RPCN"], blocks: [b"TTLP", b"PMCP"], data_size_at: Some(8) };
const COLOURS_START: usize = 0x10;
/// Sixteen palettes of 256.
const MAX_COLOURS: usize = 4096;

/// The colours of a picture.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Palette {
    /// It often disagrees with the tiles', which is the one that counts.
    pub depth: Depth,
    /// Whether it is up to 16 palettes of 256 colours.
    #[serde(default)]
    pub extended: bool,
    /// Where each stored palette belongs, if only some are stored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slots: Option<Vec<u16>>,
    /// As stored; see [`Palette::placed`].
    pub colours: Vec<Colour>,
    /// The upper half of the depth field.
    #[serde(default, skip_serializing_if = "is_default")]
    depth_extra: u16,
    /// Whether the size field holds 0x200 less the size.
    #[serde(default, skip_serializing_if = "is_default")]
    size_from_end: bool,
    /// The rest of the file.
    #[serde(default)]
    pub framing: Framing,
}

impl Palette {
    /// A new palette.
    pub fn new(depth: Depth, colours: Vec<Colour>) -> Self {
        Self { depth, extended: colours.len() > 256, colours, ..Self::default() }
    }

    /// Whether a file that starts with `head` is an NCLR.
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    /// Reads an NCLR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let (framing, block, [_, slots]) = SHAPE.read(data)?;
        let reader = &mut block.at(0);
        let (depth, depth_extra, extended) = (Depth::read(reader)?, reader.u16("depth")?, reader.u32("extended")? != 0);
        let (stated, start) = (reader.size("colours' size")?, reader.size("colours' offset")?);
        let room = block.size().saturating_sub(start);
        let size = if slots.is_some() { room } else { stated.min(room) };
        let slots = slots.map(|list| {
            let (count, start) = (list.at(0).u16("slot count")?, list.at(4).size("slots' offset")?);
            list.at(start).bytes(2 * usize::from(count), "slots").map(|slots| words(slots).collect())
        });
        let colours = words(block.at(start).bytes(size, "colours")?).map(Colour).collect();
        let size_from_end = stated != size && stated as u32 == 0x200_u32.wrapping_sub(size as u32);
        let mut palette =
            Self { depth, extended, slots: slots.transpose()?, colours, depth_extra, size_from_end, framing };
        palette.framing.residue = Residue::between(&palette.to_bytes()?, data);
        Ok(palette)
    }

    /// The NCLR.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut body, size) = (Vec::new(), 2 * self.colours.len() as u32);
        body.put16(self.depth.code());
        body.put16(self.depth_extra);
        body.put32(self.extended.into());
        body.put32(if self.size_from_end { 0x200_u32.wrapping_sub(size) } else { size });
        body.put_size(COLOURS_START);
        body.extend(self.to_raw());
        let list = self.slots.as_ref().map(|slots| {
            let head = [count16(slots.len(), "slots")?, 0xBEEF, 8, 0];
            Ok::<_, parapara_core::Error>(head.iter().chain(slots).flat_map(|word| word.to_le_bytes()).collect())
        });
        SHAPE.write(&self.framing, [Some(body), list.transpose()?])
    }

    /// Reads colours with no header.
    pub fn from_raw(data: &[u8]) -> Self {
        Self::new(Depth::Four, words(data).map(Colour).collect())
    }

    /// The colours with no header.
    pub fn to_raw(&self) -> Vec<u8> {
        self.colours.iter().flat_map(|colour| colour.0.to_le_bytes()).collect()
    }

    /// For each colour number that a picture can use, which of [`Palette::colours`] it is, if the file has it.
    pub(crate) fn positions(&self) -> Vec<Option<usize>> {
        let Some(slots) = &self.slots else { return (0..self.colours.len().min(MAX_COLOURS)).map(Some).collect() };
        let (mut positions, size) = (Vec::new(), self.depth.colours());
        for position in 0..self.colours.len().min(slots.len() * size) {
            let number = usize::from(slots[position / size]) * size + position % size;
            if number < MAX_COLOURS {
                positions.resize(positions.len().max(number + 1), None);
                positions[number] = Some(position);
            }
        }
        positions
    }

    /// The palette as a picture sees it if it is loaded so many `rows` of 16 colours further on, or further back.
    #[doc(hidden)]
    pub fn moved(&self, rows: isize) -> Self {
        let placed = self.placed();
        let present = placed.chunks(16).enumerate().filter(|(_, row)| row[0].is_some());
        let kept =
            present.filter_map(|(number, row)| Some((u16::try_from(number.checked_add_signed(rows)?).ok()?, row)));
        let (slots, colours): (Vec<u16>, Vec<_>) = kept.unzip();
        let colours = colours.into_iter().flatten().flatten().copied().collect();
        Self { depth: Depth::Four, extended: self.extended, slots: Some(slots), colours, ..Self::default() }
    }

    /// Changes the colour that pictures know by `number`, if the file has it.
    #[doc(hidden)]
    pub fn set(&mut self, number: usize, colour: Colour) {
        self.positions().get(number).copied().flatten().inspect(|&position| self.colours[position] = colour);
    }

    /// The colours by the numbers that pictures use; `None` where the file has none.
    pub fn placed(&self) -> Vec<Option<Colour>> {
        self.positions().into_iter().map(|position| Some(self.colours[position?])).collect()
    }
}
