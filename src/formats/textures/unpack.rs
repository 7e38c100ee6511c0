//! Textures as a folder: a PNG for each, and their palettes in the manifest.

use parapara_core::{Error, Result, Within, limits, words};
use parapara_nitro::Residue;
use parapara_nitro::textures::{
    Bank, Basis, Name, NamedPalette, Pair, Repaint, Shortage, TexelFormat, Texture, TextureFile, Trees,
};
use serde::{Deserialize, Serialize};

use super::{choosing, convert, describe, import};
use crate::model::{Input, Packing, STORED_FOLDER, Still, Unpacking};
use crate::text::json::is_default;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    file_version: u16,
    /// The files with the other blocks, such as a model's geometry.
    #[serde(default)]
    blocks: Vec<String>,
    /// `None` for a model that takes its textures from another file.
    textures: Option<Vec<TextureEntry>>,
    #[serde(default)]
    palettes: Vec<NamedPalette>,
    #[serde(default, skip_serializing_if = "is_default")]
    trees: Trees,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TextureEntry {
    name: Name,
    file: String,
    format: TexelFormat,
    /// The name of the palette that its picture is drawn with.
    #[serde(default, skip_serializing_if = "is_default")]
    palette: Option<Name>,
    /// Which of the palettes of that name it is, from 0.
    #[serde(default, skip_serializing_if = "is_default")]
    twin: usize,
    #[serde(default, skip_serializing_if = "is_default")]
    clears_zero: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    source_size: Option<[u16; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    other_bits: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    is_stored_again: bool,
    /// With 4x4 compression, the file with the texels and the blocks' words, which no picture gives back.
    #[serde(default, skip_serializing_if = "is_default")]
    stored: Option<String>,
    /// See [`stamp_of`].
    #[serde(default, skip_serializing_if = "is_default")]
    stamp: Option<u32>,
}

/// A checksum of the picture's palette, or else of its pixels. While it holds, the picture's indices or the stored blocks are
/// taken as they are, so that editing the manifest's colours recolours the texture. Otherwise the picture's colours count.
fn stamp_of(still: &Still, format: TexelFormat) -> u32 {
    let mut hasher = crc32fast::Hasher::new();
    hasher.update(format.name().as_bytes());
    match still.indexed.as_ref().filter(|_| format != TexelFormat::Tex4x4) {
        Some(picture) => hasher.update(picture.palette.as_flattened()),
        None => hasher.update(still.bitmap.pixels.as_flattened()),
    }
    hasher.finalize()
}

pub(super) fn unpack(input: &Input, file: TextureFile, folder: &Unpacking<'_>) -> Result<()> {
    let (pairs, mut blocks, mut entries) = (choosing::pairs(input, &file).0, Vec::new(), Vec::new());
    for (number, block) in file.other_blocks.iter().enumerate() {
        blocks.push(if number == 0 && file.is_model { "model.bin".into() } else { format!("block{number}.bin") });
        folder.bytes(&blocks[number], block)?;
    }
    let (has_bank, bank) = (file.bank.is_some(), file.bank.unwrap_or_default());
    let table = bank.colour_table();
    for ((texture, pair), stem) in bank.textures.iter().zip(pairs).zip(choosing::stems(&bank)) {
        let Texture { name, format, clears_zero, source_size, other_bits, is_stored_again, .. } = *texture;
        let (number, file, mut png) = (pair.map(|pair| pair.palette), format!("textures/{stem}.png"), Vec::new());
        convert::write(&mut png, texture, table.from(number), 1)?;
        folder.bytes(&file, &png)?;
        let stored = (format == TexelFormat::Tex4x4).then(|| format!("{STORED_FOLDER}/{stem}.4x4"));
        if let Some(stored) = &stored {
            let blocks = texture.blocks.iter().flat_map(|word| word.to_le_bytes());
            folder.bytes(stored, &texture.texels.iter().copied().chain(blocks).collect::<Vec<_>>())?;
        }
        let stamp = format.has_palette().then(|| Still::decode(&png, &|_| {}).map(|still| stamp_of(&still, format)));
        let (stamp, palette) = (stamp.transpose()?, number.map(|number| bank.palettes[number].name));
        let twin = bank.palettes[..number.unwrap_or(0)].iter().filter(|other| Some(other.name) == palette).count();
        entries.push(TextureEntry {
            name,
            file,
            format,
            palette,
            twin,
            clears_zero,
            source_size,
            other_bits,
            is_stored_again,
            stored,
            stamp,
        });
    }
    let Bank { palettes, trees, .. } = bank;
    let (file_version, textures, residue) = (file.version, has_bank.then_some(entries), file.residue);
    folder.manifest(input.format(), &Manifest { file_version, blocks, textures, palettes, trees, residue })
}

/// The texture of `entry`, and its picture if that is still to be painted into it.
fn read_texture(folder: &Packing<'_>, entry: &TextureEntry) -> Result<(Texture, Option<Still>)> {
    let &TextureEntry { name, format, clears_zero, source_size, other_bits, is_stored_again, .. } = entry;
    let (still, blank) = folder.read(&entry.file, limits::IMPORTED_BYTES, |data| {
        let still = Still::decode(data, &|warning| folder.warn(&warning.clone().within(&entry.file)))?;
        Texture::blank(name, still.bitmap.width, still.bitmap.height, format).map(|blank| (still, blank))
    })?;
    let mut texture = Texture { clears_zero, source_size, other_bits, is_stored_again, ..blank };
    let is_stamped = entry.stamp == Some(stamp_of(&still, format));
    let is_done = match (entry.stored.as_ref().filter(|_| format == TexelFormat::Tex4x4), &still.indexed) {
        (Some(stored), _) => folder.read(stored, limits::GRAPHICS_BYTES, |data| {
            let fits = data.len() == texture.bytes();
            if let Some((texels, blocks)) = data.split_at_checked(texture.texels.len()).filter(|_| fits) {
                (texture.texels, texture.blocks) = (texels.into(), words(blocks).collect());
            }
            Ok(fits && is_stamped)
        })?,
        (None, Some(picture)) if is_stamped => texture.set_values(&picture.pixels),
        _ => format == TexelFormat::None,
    };
    Ok((texture, (!is_done).then_some(still)))
}

fn pair_of(entry: &TextureEntry, palettes: &[NamedPalette]) -> Result<Option<Pair>> {
    let Some(name) = entry.palette.filter(|_| entry.format.has_palette()) else { return Ok(None) };
    let palette = (0..palettes.len()).filter(|&number| palettes[number].name == name).nth(entry.twin);
    let missing =
        || Error::request(format!("the texture {} names the palette {name}, which is not listed", entry.name));
    Ok(Some(Pair { palette: palette.ok_or_else(missing)?, basis: Basis::Name }))
}

fn pack_bank(folder: &Packing<'_>, entries: &[TextureEntry], mut bank: Bank) -> Result<Bank> {
    let pairs: Vec<_> = folder.in_manifest(entries.iter().map(|entry| pair_of(entry, &bank.palettes)).collect())?;
    let (mut unpainted, mut total) = (Vec::new(), 0);
    for (number, entry) in entries.iter().enumerate() {
        let (texture, still) = read_texture(folder, entry)?;
        total += (texture.width * texture.height) as u64;
        folder.in_manifest(limits::OUTPUT_PIXELS.check(total))?;
        bank.textures.push(texture);
        unpainted.extend(still.map(|still| (number, entry, still.bitmap.pixels)));
    }
    let edit = |(texture, entry, pixels): &'_ (usize, &TextureEntry, Vec<_>), shortage| {
        // Direct colours are all written anew, so that even transparent pixels keep theirs.
        let is_new =
            entry.format == TexelFormat::Direct || (entry.format == TexelFormat::Tex4x4 && entry.stored.is_none());
        (*texture, pixels.clone(), is_new.then_some(entry.format), shortage)
    };
    // Each picture first takes the colours that its palette has, so that no other gives those entries away.
    let indexed =
        unpainted.iter().filter(|(_, entry, _)| entry.format.has_palette() && entry.format != TexelFormat::Tex4x4);
    let edits = indexed
        .map(|own| edit(own, Shortage::Approximate))
        .chain(unpainted.iter().map(|own| edit(own, Shortage::Reduce)));
    for (texture, pixels, format, shortage) in edits {
        let path = folder.path(&entries[texture].file)?;
        let warn =
            |warning: Error| _ = (shortage == Shortage::Reduce).then(|| folder.warn(&warning.within(path.display())));
        let edit = Repaint { texture, pairs: &pairs, pixels: &pixels, format, shortage, most_colours: None };
        import::repaint(&mut bank, edit, &warn).within(path.display())?;
    }
    Ok(bank)
}

pub(super) fn pack(folder: &Packing<'_>, is_model: bool) -> Result<Vec<u8>> {
    let Manifest { file_version, blocks, textures, palettes, trees, residue } = folder.manifest()?;
    let read_block = |name: &String| folder.read(name, limits::GRAPHICS_BYTES, |data| Ok(data.to_vec()));
    let other_blocks = blocks.iter().map(read_block).collect::<Result<_>>()?;
    let bank = textures
        .map(|entries| pack_bank(folder, &entries, Bank { textures: Vec::new(), palettes, trees }))
        .transpose()?;
    let bytes =
        folder.in_manifest(TextureFile { is_model, version: file_version, other_blocks, bank, residue }.to_bytes())?;
    // A block that was replaced may be no block at all.
    let packed = TextureFile::read(&bytes).within(folder.folder().display())?;
    describe::unmet_materials(&packed).iter().for_each(|warning| folder.warn(warning));
    Ok(bytes)
}
