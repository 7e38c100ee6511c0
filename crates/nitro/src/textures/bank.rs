//! The TEX0 block.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

use parapara_core::{Error, Reader, Result, Within, limits, words};
use serde::{Deserialize, Serialize};

use super::dictionary::{self, Dictionary};
use super::{Name, TexelFormat, Texture};
use crate::Hex;
use crate::framing::{Put, is_default};
use crate::graphics::Colour;

pub(super) const MAGIC: &[u8; 4] = b"TEX0";
const HEADER: usize = 0x3C;
/// Offsets and sizes are stored in units of so many bytes.
const UNIT: usize = 8;
/// The console finds a palette only on a multiple of so many colours.
pub(super) const PALETTE_STEP: usize = 8;
const CLEARS_ZERO: u32 = 1 << 29;
const OTHER_BITS: u32 = 0xC00F_0000;
const HAS_SOURCE_SIZE: u32 = 1 << 31;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedPalette {
    pub name: Name,
    /// Whether it is marked as that of a texture of 4 colours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_for_four_colours: bool,
    /// Whether it is stored again although an earlier palette has the same colours.
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_stored_again: bool,
    /// No length is stored, so these are all up to the next palette.
    pub colours: Vec<Colour>,
}

/// The search trees of the two lists of names, where they are not the usual ones.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Trees {
    textures: Hex,
    palettes: Hex,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Bank {
    pub textures: Vec<Texture>,
    pub palettes: Vec<NamedPalette>,
    pub trees: Trees,
}

/// The colours of all palettes as they are stored.
pub struct ColourTable {
    colours: Vec<Colour>,
    starts: Vec<usize>,
}

impl ColourTable {
    /// The colours from a palette's start on. As on the console, a texture may run past its palette into the next.
    pub fn from(&self, palette: Option<usize>) -> &[Colour] {
        palette.map_or(&[], |palette| &self.colours[self.starts[palette]..])
    }
}

/// Whether `content` was `seen` before, last at another offset.
fn is_repeated<T: Hash + Eq>(seen: &mut HashMap<T, usize>, content: T, offset: usize) -> bool {
    seen.insert(content, offset).is_some_and(|earlier| earlier != offset)
}

/// The offset of `content`: where it was `placed` before, or else the one that `append` gives.
fn place<T: Hash + Eq>(
    placed: &mut HashMap<T, usize>,
    content: T,
    again: bool,
    append: impl FnOnce() -> usize,
) -> usize {
    let offset = placed.get(&content).copied().filter(|_| !again).unwrap_or_else(append);
    placed.insert(content, offset);
    offset
}

impl Bank {
    /// Reads the block at `start`, which ends where `data` does.
    pub(super) fn read(data: &[u8], start: usize) -> Result<Self> {
        let short = |at: usize, field| Reader::at(data, start + at).u16(field).map(usize::from);
        let offset =
            |at: usize, field| Reader::at(data, start + at).size(field).map(|offset| start.saturating_add(offset));
        let textures = Dictionary::read(data, start + short(14, "textures' offset")?)?;
        let palettes = Dictionary::read(data, offset(52, "palettes' offset")?)?;
        let parts =
            [offset(20, "texels' offset")?, offset(36, "4x4 texels' offset")?, offset(40, "4x4 blocks' offset")?];
        let colours =
            Reader::at(data, offset(56, "colours' offset")?).bytes(UNIT * short(48, "colours' size")?, "colours")?;
        Ok(Self {
            trees: Trees { textures: Hex(textures.unusual_tree()), palettes: Hex(palettes.unusual_tree()) },
            textures: read_textures(data, textures, parts)?,
            palettes: read_palettes(palettes, colours)?,
        })
    }

    pub fn colour_table(&self) -> ColourTable {
        let (mut colours, mut placed) = (Vec::new(), HashMap::new());
        let mut starts = Vec::new();
        for NamedPalette { colours: own, is_stored_again, .. } in &self.palettes {
            starts.push(place(&mut placed, own, *is_stored_again, || {
                let start = colours.len();
                colours.extend(own);
                colours.resize(colours.len().next_multiple_of(UNIT / 2), Colour(0));
                start
            }));
        }
        ColourTable { colours, starts }
    }

    /// The video memory that its texels and its colours take.
    pub fn memory(&self) -> [usize; 2] {
        [self.texel_parts().0.iter().map(Vec::len).sum(), 2 * self.colour_table().colours.len()]
    }

    /// The ordinary texels, those of 4x4 textures and their blocks' words; and each texture's offset in its part.
    fn texel_parts(&self) -> ([Vec<u8>; 3], Vec<usize>) {
        let (mut parts, mut placed) = (<[Vec<u8>; 3]>::default(), HashMap::new());
        let mut offsets = Vec::new();
        for Texture { texels, blocks, is_stored_again, .. } in &self.textures {
            offsets.push(place(&mut placed, (texels, blocks), *is_stored_again, || {
                parts[2].extend(blocks.iter().flat_map(|word| word.to_le_bytes()));
                let part = &mut parts[usize::from(!blocks.is_empty())];
                part.extend(texels);
                part.len() - texels.len()
            }));
        }
        (parts, offsets)
    }

    pub(super) fn write(&self) -> Result<Vec<u8>> {
        let (([plain, compressed, blocks], offsets), table) = (self.texel_parts(), self.colour_table());
        let colours: Vec<u8> = table.colours.iter().flat_map(|colour| colour.0.to_le_bytes()).collect();
        let units = |part: &[u8], what: &str| {
            u16::try_from(part.len() / UNIT).map_err(|_| {
                Error::over_limit(format!("too many bytes of {what} for one file"))
                    .expected(format_args!("at most {}", 0xFFFF * UNIT), part.len())
            })
        };
        let sizes = [units(&plain, "texels")?, units(&compressed, "4x4 texels")?, units(&colours, "colours")?];

        let (mut entries, mut names) = (Vec::new(), Vec::new());
        for (texture, offset) in self.textures.iter().zip(offsets) {
            entry_of(texture, offset).into_iter().for_each(|word| entries.put32(word));
            names.push(texture.name);
        }
        let textures = dictionary::write(&names, 8, &entries, &self.trees.textures.0, "textures")?;
        let (mut entries, mut names) = (Vec::new(), Vec::new());
        for (palette, start) in self.palettes.iter().zip(table.starts) {
            entries.put16((2 * start / UNIT) as u16);
            entries.put16(palette.is_for_four_colours.into());
            names.push(palette.name);
        }
        let palettes = dictionary::write(&names, 4, &entries, &self.trees.palettes.0, "palettes")?;

        let parts = [textures, palettes, plain, compressed, blocks, colours];
        let start = |part: usize| HEADER + parts[..part].iter().map(Vec::len).sum::<usize>();
        let sized = |part: usize, upper: usize| usize::from(sizes[part]) | upper << 16;
        let has_four = self.textures.iter().any(|texture| texture.format == TexelFormat::Palette4);
        let mut out = MAGIC.to_vec();
        let texels = [start(6), 0, sized(0, HEADER), 0, start(2), 0, sized(1, HEADER), 0, start(3), start(4)];
        let colours = [0, sized(2, usize::from(has_four) << 15), start(1), start(5)];
        texels.into_iter().chain(colours).for_each(|word| out.put_size(word));
        out.extend(parts.concat());
        Ok(out)
    }
}

fn entry_of(texture: &Texture, offset: usize) -> [u32; 2] {
    let [width, height] = [texture.width, texture.height].map(|side| side as u32);
    let shape = (width / 8).ilog2() << 20 | (height / 8).ilog2() << 23 | (texture.format as u32) << 26;
    let flags = texture.other_bits & OTHER_BITS | if texture.clears_zero { CLEARS_ZERO } else { 0 };
    let source = match texture.source_size.map(|size| size.map(|side| u32::from(side) & 0x7FF)) {
        Some([width, height]) => width | height << 11,
        None => width | height << 11 | HAS_SOURCE_SIZE,
    };
    [(offset / UNIT) as u32 | shape | flags, source]
}

fn read_textures(data: &[u8], list: Dictionary<'_>, [plain, compressed, blocks]: [usize; 3]) -> Result<Vec<Texture>> {
    let (mut seen, mut total) = (HashMap::new(), 0);
    let mut read = |name: Name, reader: &mut Reader<'_>| {
        let (word, source) = (reader.u32("texture")?, reader.u32("source size")?);
        let [width, height, format] = [20, 23, 26].map(|shift| (word >> shift & 7) as usize);
        let blank = Texture::blank(name, 8 << width, 8 << height, TexelFormat::ALL[format])?;
        let offset = UNIT * (word & 0xFFFF) as usize;
        let part = |start: usize, offset, size, field| match size {
            0 => Ok(&[][..]),
            _ => Reader::at(data, start.saturating_add(offset)).bytes(size, field),
        };
        let texels =
            part(if blank.blocks.is_empty() { plain } else { compressed }, offset, blank.texels.len(), "texels")?;
        let blocks = part(blocks, offset / 2, 2 * blank.blocks.len(), "4x4 blocks")?;
        total += blank.bytes() as u64;
        limits::GRAPHICS_BYTES.check(total)?;
        let size = [source, source >> 11].map(|side| (side & 0x7FF) as u16);
        Ok::<_, Error>(Texture {
            clears_zero: word & CLEARS_ZERO != 0,
            source_size: Some(size).filter(|size| size.map(usize::from) != [blank.width, blank.height]),
            other_bits: word & OTHER_BITS,
            is_stored_again: is_repeated(&mut seen, (texels, blocks), offset),
            texels: texels.into(),
            blocks: words(blocks).collect(),
            ..blank
        })
    };
    list.entries
        .into_iter()
        .map(|(name, mut reader)| read(name, &mut reader).within(format_args!("texture {name}")))
        .collect()
}

fn read_palettes(list: Dictionary<'_>, colours: &[u8]) -> Result<Vec<NamedPalette>> {
    let entry = |(name, mut reader): (Name, Reader<'_>)| {
        let (at, start) = (reader.position(), UNIT * usize::from(reader.u16("palette")?));
        if start > colours.len() {
            let error = Error::malformed(format!("the palette {name} starts past the colours"));
            return Err(error.at("palette", at).expected(format_args!("at most {}", colours.len()), start));
        }
        Ok((name, start, reader.u16("palette flags")? != 0))
    };
    let entries: Vec<_> = list.entries.into_iter().map(entry).collect::<Result<_>>()?;
    let (starts, mut seen, mut total): (BTreeSet<usize>, _, _) =
        (entries.iter().map(|entry| entry.1).collect(), HashMap::new(), 0);
    let palette = |(name, start, is_for_four_colours)| {
        let own = &colours[start..starts.range(start + 1..).next().copied().unwrap_or(colours.len())];
        total += own.len() as u64;
        limits::GRAPHICS_BYTES.check(total)?;
        let is_stored_again = is_repeated(&mut seen, own, start);
        Ok(NamedPalette { name, is_for_four_colours, is_stored_again, colours: words(own).map(Colour).collect() })
    };
    entries.into_iter().map(palette).collect()
}
