//! Puts a picture into a texture, so that no other texture changes.

use std::collections::{BTreeMap, HashMap};

use parapara_core::{Error, Result, Rgba, words};

use super::bank::{ColourTable, PALETTE_STEP};
use super::compression::{self, MAX_PAIRS, keep_used, pairs_read};
use super::texture::{OPAQUE_BIT, split_word};
use super::{Bank, Basis, Pair, TexelFormat, Texture};
use crate::graphics::Colour;
use crate::graphics::import::quantise::quantise;
use crate::graphics::import::shade::closest;

/// What is done about colours that a palette lacks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shortage {
    /// They take its free entries. It is an error if those are too few.
    Refuse,
    /// They are reduced to its free entries.
    Reduce,
    /// The palette stays as it is.
    Approximate,
}

#[derive(Debug, Clone, Copy)]
pub struct Repaint<'a> {
    pub texture: usize,
    /// The palette of every texture.
    pub pairs: &'a [Option<Pair>],
    /// They must be as many as the texture has.
    pub pixels: &'a [Rgba],
    /// Set to encode all of the picture anew in this format. Otherwise what was not edited keeps its texels.
    pub format: Option<TexelFormat>,
    pub shortage: Shortage,
    /// The most colours for the palette of a 4x4 texture.
    pub most_colours: Option<usize>,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Repainted {
    pub changed_pixels: usize,
    pub new_colours: usize,
    /// The pixels that have another colour than the picture's.
    pub approximated: usize,
    /// The translucent pixels that became opaque or transparent.
    pub hardened: usize,
    /// Whether the texture had transparent or translucent pixels, and the picture has none.
    pub lost_transparency: bool,
}

/// A pixel as far as a format can tell it: its degree of opacity, and its colour unless it is transparent.
type Texel = (u8, Colour);

fn texel_of(pixel: Rgba, format: TexelFormat) -> Texel {
    let opacity = match format.opacities() {
        1 => pixel[3] >> 7,
        most => ((u32::from(pixel[3]) * u32::from(most) + 127) / 255) as u8,
    };
    (opacity, if opacity == 0 { Colour(0) } else { Colour::from_rgba(pixel) })
}

fn is_translucent(pixel: &Rgba) -> bool {
    (1..31).contains(&(pixel[3] >> 3))
}

impl TexelFormat {
    /// The smallest format that holds `pixels` exactly. Translucent ones get the format that loses least.
    #[doc(hidden)]
    pub fn suiting(pixels: &[Rgba]) -> Self {
        let has_translucency = pixels.iter().any(is_translucent);
        let mut seen = vec![false; 1 << 15];
        let texels = pixels.iter().map(|&pixel| texel_of(pixel, Self::A5i3));
        texels.clone().filter(|texel| texel.0 > 0).for_each(|(_, colour)| seen[usize::from(colour.0)] = true);
        let colours = seen.into_iter().filter(|&is_seen| is_seen).count();
        match colours + usize::from(!has_translucency && texels.into_iter().any(|texel| texel.0 == 0)) {
            ..=8 if has_translucency => Self::A5i3,
            _ if has_translucency => Self::A3i5,
            ..=4 => Self::Palette4,
            5..=16 => Self::Palette16,
            17..=256 => Self::Palette256,
            _ => Self::Direct,
        }
    }
}

/// One texture's edit, apart from the rest of its file.
struct Work<'a> {
    request: Repaint<'a>,
    texture: Texture,
    new: Vec<Texel>,
    is_edited: Vec<bool>,
    colours: Vec<Colour>,
    /// The colours that other textures show.
    locked: Vec<bool>,
}

impl Bank {
    pub fn repaint(&mut self, request: Repaint<'_>) -> Result<Repainted> {
        let (old, own, table) = (&self.textures[request.texture], request.pairs[request.texture], self.colour_table());
        let format = request.format.unwrap_or(old.format);
        if format == TexelFormat::None || (format.has_palette() && own.is_none()) {
            return Err(Error::request(format!("as {} it has no palette or no texels to paint with", format.name())));
        }
        let palette = own.map(|own| own.palette);
        let texels = |pixels: &[Rgba]| pixels.iter().map(|&pixel| texel_of(pixel, format)).collect::<Vec<_>>();
        let (before, new) = (texels(&old.draw(table.from(palette)).into_rgba()), texels(request.pixels));
        let is_edited: Vec<_> =
            before.iter().zip(&new).map(|(old, new)| request.format.is_some() || old != new).collect();
        let has_holes = |texels: &[Texel]| texels.iter().any(|texel| texel.0 < format.opacities());
        let mut result = Repainted {
            changed_pixels: is_edited.iter().filter(|&&is_edited| is_edited).count(),
            hardened: request.pixels.iter().filter(|pixel| format.opacities() == 1 && is_translucent(pixel)).count(),
            lost_transparency: has_holes(&before) && !has_holes(&new),
            ..Repainted::default()
        };
        if result.changed_pixels == 0 {
            return Ok(result);
        }
        let texture = match request.format {
            Some(format) => Texture {
                source_size: old.source_size,
                other_bits: old.other_bits,
                ..Texture::blank(old.name, old.width, old.height, format)?
            },
            None => old.clone(),
        };
        let mut whole = self.whole_palettes(&table, request.pairs);
        let colours = palette.map(|palette| whole[palette].clone()).unwrap_or_default();
        let mut work = Work { request, texture, new, is_edited, colours, locked: self.colours_of_others(&request) };
        match format {
            TexelFormat::Direct => work.paint_directly(),
            TexelFormat::Tex4x4 => work.compress()?,
            _ => result.new_colours = work.paint_indices()?,
        }
        let after = texels(&work.texture.draw(&work.colours).into_rgba());
        result.approximated = after.iter().zip(&work.new).filter(|(got, wanted)| got != wanted).count();
        if let Some(palette) = palette.filter(|_| format.has_palette()) {
            if request.format.is_some() && work.locked.is_empty() {
                self.palettes[palette].is_for_four_colours = format == TexelFormat::Palette4;
            }
            if work.colours != whole[palette] || work.colours.is_empty() {
                work.colours.resize(work.colours.len().max(1).next_multiple_of(PALETTE_STEP), Colour(0));
                whole[palette] = work.colours;
                self.palettes.iter_mut().zip(whole).for_each(|(palette, colours)| palette.colours = colours);
            }
        }
        self.textures[request.texture] = work.texture;
        Ok(result)
    }

    /// Each palette with the colours past its end that its textures show, so that it no longer depends on what follows it.
    fn whole_palettes(&self, table: &ColourTable, pairs: &[Option<Pair>]) -> Vec<Vec<Colour>> {
        let mut whole: Vec<_> = self.palettes.iter().map(|own| own.colours.clone()).collect();
        for (texture, pair) in self.textures.iter().zip(pairs).filter_map(|(texture, pair)| Some((texture, (*pair)?))) {
            let (all, needed) = (table.from(Some(pair.palette)), texture.colours_needed());
            if needed.min(all.len()) > whole[pair.palette].len() {
                whole[pair.palette] = all[..needed.next_multiple_of(PALETTE_STEP).min(all.len())].into();
            }
        }
        whole
    }

    /// The other textures that may be drawn with the palette of `texture`.
    pub fn sharing_palette(&self, texture: usize, pairs: &[Option<Pair>]) -> impl Iterator<Item = &Texture> {
        let is_open = |pair: Pair| matches!(pair.basis, Basis::Guess | Basis::Chosen);
        let shares = move |&(number, _): &(usize, &Texture)| {
            let both = pairs[texture].zip(pairs[number]).filter(|_| number != texture);
            both.is_some_and(|(own, other)| own.palette == other.palette || (is_open(own) && is_open(other)))
        };
        self.textures.iter().enumerate().filter(shares).map(|(_, other)| other)
    }

    fn colours_of_others(&self, request: &Repaint<'_>) -> Vec<bool> {
        let mut locked = Vec::new();
        for used in self.sharing_palette(request.texture, request.pairs).map(Texture::used_colours) {
            locked.resize(locked.len().max(used.len()), false);
            locked.iter_mut().zip(used).for_each(|(locked, is_used)| *locked |= is_used);
        }
        locked
    }
}

impl Work<'_> {
    fn paint_directly(&mut self) {
        let word = |(at, old): (usize, u16)| match (self.is_edited[at], self.new[at]) {
            (true, (0, _)) => Colour::from_rgba(self.request.pixels[at]).0,
            (true, (_, colour)) => colour.0 | OPAQUE_BIT,
            _ => old,
        };
        self.texture.texels = words(&self.texture.texels).enumerate().map(word).flat_map(u16::to_le_bytes).collect();
    }

    /// Gives how many colours the palette gains.
    fn paint_indices(&mut self) -> Result<usize> {
        let (format, mut values) = (self.texture.format, self.texture.values());
        let (count, has_opacity) = (format.colours().unwrap_or(1), format.opacities() > 1);
        if !has_opacity && !self.texture.clears_zero && self.new.iter().any(|texel| texel.0 == 0) {
            // Index 0 turns transparent, so what it showed needs another.
            self.texture.clears_zero = true;
            self.is_edited.iter_mut().zip(&values).for_each(|(is_edited, &value)| *is_edited |= value == 0);
        }
        let usable = usize::from(!has_opacity && self.texture.clears_zero)..count;
        let mut is_taken: Vec<bool> = (0..count).map(|index| self.locked.get(index) == Some(&true)).collect();
        let mut wanted = BTreeMap::new();
        for (at, &(_, colour)) in self.new.iter().enumerate().filter(|(_, texel)| texel.0 > 0) {
            match self.is_edited[at] {
                true => *wanted.entry(colour.0).or_insert(0) += 1,
                false => is_taken[usize::from(values[at]) % count] = true,
            }
        }
        let added = self.make_room(&wanted, &mut is_taken, usable.clone())?;

        let present: Vec<Rgba> =
            self.colours.iter().take(count).skip(usable.start).map(|colour| colour.to_rgba()).collect();
        let index_of = |&colour: &u16| (colour, (usable.start + closest(&present, Colour(colour).to_rgba()).0) as u8);
        let indices: HashMap<u16, u8> = wanted.keys().map(index_of).collect();
        for ((value, &(opacity, colour)), _) in
            values.iter_mut().zip(&self.new).zip(&self.is_edited).filter(|(_, edited)| **edited)
        {
            let index = if opacity == 0 { 0 } else { indices[&colour.0] };
            *value = if has_opacity { opacity << count.ilog2() | index } else { index };
        }
        self.texture.set_values(&values);
        Ok(added)
    }

    /// Puts the `wanted` colours that the palette lacks into its `usable` entries that are not taken. Gives how many.
    fn make_room(
        &mut self,
        wanted: &BTreeMap<u16, u32>,
        is_taken: &mut [bool],
        usable: std::ops::Range<usize>,
    ) -> Result<usize> {
        if self.request.shortage == Shortage::Approximate {
            return Ok(0);
        }
        let holding = |colour: u16| {
            let entries = usable
                .clone()
                .filter(|&index| self.colours.get(index).is_some_and(|own| own.0 & !OPAQUE_BIT == colour));
            entries.min_by_key(|&index| !is_taken[index])
        };
        let places: Vec<_> = wanted.iter().map(|(&colour, &count)| ((colour, count), holding(colour))).collect();
        let free = |is_taken: &[bool]| usable.clone().filter(|&index| !is_taken[index]).collect::<Vec<_>>();
        let unkept = places.iter().filter(|(_, place)| place.is_none_or(|index| !is_taken[index]));
        let unkept: Vec<_> = unkept.map(|(colour, _)| *colour).collect();
        let room = free(is_taken).len();
        let colours: Vec<Colour> = if unkept.len() <= room {
            places.iter().filter_map(|(_, place)| *place).for_each(|index| is_taken[index] = true);
            places.iter().filter(|(_, place)| place.is_none()).map(|((colour, _), _)| Colour(*colour)).collect()
        } else if self.request.shortage == Shortage::Refuse {
            let (format, count) = (self.texture.format.name(), unkept.len());
            return Err(Error::over_limit(format!(
                "as {format}, it has room for {room} more colours, and needs {count}"
            )));
        } else {
            quantise(&unkept, room).into_iter().take(room).map(Colour::from_rgba).collect()
        };
        for (index, &colour) in free(is_taken).into_iter().zip(&colours) {
            self.colours.resize(self.colours.len().max(index + 1), Colour(0));
            self.colours[index] = colour;
        }
        Ok(colours.len())
    }

    /// Encodes the edited blocks again. The others keep their codes and their colours.
    fn compress(&mut self) -> Result<()> {
        /// So many pairs let a small edit be exact. A large one gets a pair for every 4 blocks, up to `MAX_NEW_PAIRS`.
        const AMPLE_PAIRS: usize = 128;
        const MAX_NEW_PAIRS: usize = 2048;
        let texture = &mut self.texture;
        let positions = |block| -> [usize; 16] {
            let rows = texture.block_rows(block);
            std::array::from_fn(|at| rows[at / 4] + at % 4)
        };
        let (edited, kept): (Vec<usize>, Vec<usize>) =
            (0..texture.blocks.len()).partition(|&block| positions(block).iter().any(|&at| self.is_edited[at]));
        let pictures: Vec<_> = edited.iter().map(|&block| positions(block).map(|at| self.request.pixels[at])).collect();

        let old_pairs = self.colours.len() / 2;
        let read = |block: usize| {
            let (mode, pair) = split_word(texture.blocks[block]);
            pairs_read(mode, pair)
        };
        let mut is_used: Vec<bool> = vec![true; self.locked.len().div_ceil(2)];
        for pair in kept.iter().flat_map(|&block| read(block)) {
            is_used.resize(is_used.len().max(pair + 1), false);
            is_used[pair] = true;
        }
        self.colours.resize(2 * is_used.len(), Colour(0));
        let mut pairs = self.colours.as_chunks().0.to_vec();
        let places = keep_used(&mut pairs, &is_used);
        for &block in &kept {
            let (mode, pair) = split_word(texture.blocks[block]);
            texture.blocks[block] = mode << 14 | places[pair];
        }
        let usual = old_pairs.saturating_sub(pairs.len()).max(AMPLE_PAIRS).max((edited.len() / 4).min(MAX_NEW_PAIRS));
        let room = self.request.most_colours.map_or(usual, |most| (most / 2).saturating_sub(pairs.len()));
        let room = room.min(MAX_PAIRS.saturating_sub(pairs.len()));
        if pairs.len() + room == 0 || pairs.len() > MAX_PAIRS {
            return Err(Error::request("4x4 compression needs from 2 to 32768 colours"));
        }
        for (block, (rows, word)) in edited.into_iter().zip(compression::compress(&pictures, &mut pairs, room)) {
            texture.texels[4 * block..][..4].copy_from_slice(&rows);
            texture.blocks[block] = word;
        }
        self.colours = pairs.concat();
        Ok(())
    }
}
