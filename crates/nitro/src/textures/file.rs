//! An NSBTX or an NSBMD: a header, and blocks.

use parapara_core::{Error, Reader, Result, limits};

use super::{Bank, Model, bank, model};
use crate::Residue;
use crate::framing::{Put, count16};

const HEADER: usize = 16;
const MARK: [u8; 2] = [0xFF, 0xFE];

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct TextureFile {
    /// Whether it is an NSBMD.
    pub is_model: bool,
    pub version: u16,
    /// The whole blocks that are not textures, such as a model's geometry. They come first.
    pub other_blocks: Vec<Vec<u8>>,
    /// `None` for a model that takes its textures from another file.
    pub bank: Option<Bank>,
    pub residue: Residue,
}

fn magic(is_model: bool) -> &'static [u8; 4] {
    if is_model { b"BMD0" } else { b"BTX0" }
}

impl TextureFile {
    pub fn recognises(head: &[u8], is_model: bool) -> bool {
        head.starts_with(magic(is_model)) && head.get(4..6).is_none_or(|mark| mark == MARK)
    }

    /// A new NSBTX.
    pub fn of(bank: Bank) -> Self {
        Self { version: 1, bank: Some(bank), ..Self::default() }
    }

    /// Reads the fields alone. [`TextureFile::to_bytes`] then gives an equivalent file, and not always the same one.
    pub fn read(data: &[u8]) -> Result<Self> {
        let (is_model, reader) = (data.starts_with(magic(true)), &mut Reader::new(data));
        reader.magic(magic(is_model))?;
        reader.magic(&MARK)?;
        let mut file = Self { is_model, version: reader.u16("version")?, ..Self::default() };
        let (count, mut total) = (Reader::at(data, 14).u16("block count")?, 0);
        let offsets = &mut Reader::at(data, HEADER);
        for _ in 0..count {
            let start = offsets.size("block offset")?;
            let size = Reader::at(data, start.saturating_add(4)).size("block size")?.max(8);
            let block = Reader::at(data, start).bytes(size, "block")?;
            total += size as u64;
            limits::GRAPHICS_BYTES.check(total)?;
            if block.starts_with(bank::MAGIC) && file.bank.is_none() {
                file.bank = Some(Bank::read(&data[..start + size], start)?);
            } else {
                file.other_blocks.push(block.into());
            }
        }
        if !is_model && file.bank.is_none() {
            return Err(Error::malformed("it has no TEX0 block").at("block count", 14));
        }
        Ok(file)
    }

    /// Reads a file so that it can be written back byte for byte.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let file = Self::read(data)?;
        Ok(Self { residue: Residue::between(&file.to_bytes()?, data), ..file })
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let textures = self.bank.as_ref().map(Bank::write).transpose()?;
        let blocks: Vec<_> = self.other_blocks.iter().chain(&textures).collect();
        let (mut out, mut body) = ([&magic(self.is_model)[..], &MARK].concat(), Vec::new());
        let (start, mut offsets) = (HEADER + 4 * blocks.len(), Vec::new());
        for block in &blocks {
            offsets.put_size(start + body.len());
            body.extend(*block);
            body.pad(0);
        }
        out.put16(self.version);
        out.put_size(start + body.len());
        out.put16(HEADER as u16);
        out.put16(count16(blocks.len(), "blocks")?);
        self.residue.apply([out, offsets, body].concat())
    }

    /// The names in its geometry; nothing for an NSBTX.
    pub fn models(&self) -> Result<Vec<Model>> {
        let block = self.other_blocks.iter().find(|block| block.starts_with(model::MAGIC));
        block.map_or(Ok(Vec::new()), |block| model::read(block))
    }
}
