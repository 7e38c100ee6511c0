//! The KMI section, which says for each frame how large its layers are and how they are coloured.

use parapara_core::{Error, Reader, Result};

use super::container::{CRC, Container, Section};
use super::names::Id;

pub(super) const SIZE: usize = 28;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct FrameInfo {
    /// The paper, which layers are stored whole, and the layers' colours.
    pub flags: u32,
    pub sizes: [u16; 3],
    pub author: Id,
    /// 0 is nearest.
    pub depths: [u8; 3],
    pub effects: u8,
    /// Zero, then which layers came from the camera.
    pub unknown: u32,
}

impl FrameInfo {
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        Ok(Self {
            flags: reader.u32("frame flags")?,
            sizes: [reader.u16("layer size")?, reader.u16("layer size")?, reader.u16("layer size")?],
            author: Id(reader.array("frame's author")?),
            depths: reader.array("depths")?,
            effects: reader.u8("effect flags")?,
            unknown: reader.u32("camera flags")?,
        })
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let sizes = self.sizes.map(u16::to_le_bytes);
        let (flags, unknown) = (self.flags.to_le_bytes(), self.unknown.to_le_bytes());
        [&flags, sizes.as_flattened(), &self.author.0, &self.depths, &[self.effects], &unknown].concat()
    }

    /// A copy without what can be worked out from the frame: its sizes, depths, effects and known colours.
    pub fn without_derived_fields(&self) -> Self {
        let named = [0, 8, 12, 16, 20, 24, 28].into_iter().filter(|shift| self.flags >> shift & 0xF <= 6);
        let flags = named.fold(self.flags, |flags, shift| flags & !(0xF << shift));
        Self { flags, sizes: [0; 3], depths: [0; 3], effects: self.effects & 0xF0, ..*self }
    }

    /// The flag of a layer that owes nothing to the frame before.
    pub fn whole_flag(layer: usize) -> u32 {
        0x10 << layer
    }

    /// A colour from 6 up means none.
    pub fn paper(&self) -> u8 {
        self.flags as u8 & 0xF
    }

    pub fn pens(&self, layer: usize) -> [u8; 2] {
        let both = (self.flags >> (8 + 8 * layer)) as u8;
        [both & 0xF, both >> 4]
    }
}

pub(super) struct FrameTable<'a> {
    /// The file up to the end of the layers, so that offsets in errors are the file's.
    data: &'a [u8],
    pub infos: Vec<FrameInfo>,
    starts: Vec<usize>,
}

impl<'a> FrameTable<'a> {
    pub fn read(data: &'a [u8], container: &Container, count: usize) -> Result<Self> {
        let (layers, table) = (container.require(Section::Layers)?, container.require(Section::FrameInfos)?);
        if table.len() < SIZE * count {
            let error =
                Error::malformed("too small for the frame count").at(Section::FrameInfos.name(), table.start - 4);
            return Err(error.expected(SIZE * count, table.len()));
        }
        let reader = &mut Reader::at(data, table.start);
        let infos: Vec<_> = (0..count).map(|_| FrameInfo::read(reader)).collect::<Result<_>>()?;
        let advance = |next: &mut usize, info: &FrameInfo| {
            Some(std::mem::replace(next, next.saturating_add(info.sizes.map(usize::from).iter().sum())))
        };
        Ok(Self { data: &data[..layers.end], starts: infos.iter().scan(layers.start + CRC, advance).collect(), infos })
    }

    /// The bits of one layer, and their offset in the file.
    pub fn layer(&self, frame: usize, layer: usize) -> Result<(&'a [u8], usize)> {
        let sizes = self.infos[frame].sizes.map(usize::from);
        let start = self.starts[frame].saturating_add(sizes[..layer].iter().sum());
        Ok((Reader::at(self.data, start).bytes(sizes[layer], "layer")?, start))
    }
}
