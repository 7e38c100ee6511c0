//! The animation section: its flags, and the table that says where each frame is.

use parapara_core::{Error, Faults, Reader, Result, Severity};

use super::header::{self, Header};

pub(super) const LOOP: u16 = 0x02;
pub(super) const HIDE_LAYER: [u16; 2] = [0x10, 0x20];
pub(super) const TABLE_START: usize = header::SIZE + 8;

pub(super) struct FrameTable<'a> {
    /// The file up to the end of this section, so that offsets in errors are the file's.
    data: &'a [u8],
    pub unknown: u32,
    pub flags: u16,
    /// Longer than the note if the table has spare entries.
    pub entries: &'a [[u8; 4]],
    /// Where offsets count from.
    pub frames_start: usize,
}

impl<'a> FrameTable<'a> {
    /// A section that is cut short is a fatal fault, but its table is still returned if it is whole.
    pub fn parse(data: &'a [u8], header: &Header, faults: &mut Faults) -> Option<Self> {
        let end = header.animation_end();
        if end > data.len() {
            let error = Error::malformed("the file is cut short, or this size is wrong")
                .at("animation size", 4)
                .expected(format_args!("a file of more than {} bytes", header.stated_animation_end()), data.len());
            faults.add(Severity::Fatal, error);
        }
        let table = faults.require(Self::read(&data[..end.min(data.len())], header.frame_count))?;
        if table.unknown != 0 {
            faults.warn(Error::malformed("not empty").at("padding", header::SIZE + 2).expected(0, table.unknown));
        }
        if table.frames_start != TABLE_START + 4 * header.frame_count {
            faults.warn(Self::size_error(
                "more entries than frames",
                header.frame_count,
                table.frames_start - TABLE_START,
            ));
        }
        Some(table)
    }

    fn read(data: &'a [u8], frame_count: usize) -> Result<Self> {
        let mut reader = Reader::at(data, header::SIZE);
        let size = usize::from(reader.u16("frame table size")?);
        let unknown = reader.u32("animation header")?;
        let flags = reader.u16("animation flags")?;
        if size < 4 * frame_count {
            return Err(Self::size_error("too small for the frame count at 0xC", frame_count, size));
        }
        let entries = reader.bytes(size, "frame table")?.as_chunks().0;
        Ok(Self { data, unknown, flags, entries, frames_start: reader.position() })
    }

    fn size_error(problem: &str, frame_count: usize, size: usize) -> Error {
        Error::malformed(problem).at("frame table size", header::SIZE).expected(4 * frame_count, size)
    }

    /// The bytes of all frames, with whatever lies between them.
    pub fn frame_area(&self) -> &'a [u8] {
        &self.data[self.frames_start..]
    }

    pub fn offset(&self, index: usize) -> usize {
        u32::from_le_bytes(self.entries[index]) as usize
    }

    /// A reader at the start of a frame.
    pub fn frame(&self, index: usize) -> Result<Reader<'a>> {
        let (offset, size) = (self.offset(index), self.frame_area().len());
        if offset >= size {
            return Err(Error::malformed("points past the end of the frames")
                .at("frame offset", TABLE_START + 4 * index)
                .expected(format_args!("less than {size}"), offset));
        }
        Ok(Reader::at(self.data, self.frames_start + offset))
    }
}
