//! Gives each tile or object a palette, and each of its pixels an index.

use parapara_core::{Error, Result, Rgba};

use super::block::Block;
use super::cluster::{cluster, total};
use super::options::Options;
use super::packing::pack;
use super::paints::{Paints, Want};
use super::quantise::Count;
use super::shade::{CLEAR, Ink, closest, distance, rgba_of};
use crate::graphics::{Colour, Depth, Palette};

/// Blocks as the console stores them.
pub(super) struct Indexed {
    pub palette: Palette,
    /// Each with the number of its palette.
    pub blocks: Vec<(u8, Block<u8>)>,
    pub is_exact: bool,
}

impl Indexed {
    /// `blocks` in a game's own palette. An error comes with the number of its block, and of the pixel in that.
    pub fn with(paints: &mut Paints, blocks: &[Block<Ink>]) -> Result<Self, (Error, [usize; 2])> {
        let (mut row, mut indexed) = (paints.rows(0).find(|&first| paints.is_present(first)).unwrap_or(0), Vec::new());
        for (number, block) in blocks.iter().enumerate() {
            let wants = block.map(|ink| if ink == CLEAR { Want::Index(0) } else { Want::Colour(rgba_of(ink)) }).pixels;
            let fitted = paints.fit(&wants, row).map_or_else(|| paints.approximate(&wants, row), Ok);
            let pixels;
            (row, pixels) = fitted.map_err(|(error, at)| (error, [number, at]))?;
            indexed.push((paints.row_of(row), Block { width: block.width, pixels }));
        }
        let palette =
            Palette::new(paints.depth(), paints.placed().iter().map(|colour| colour.unwrap_or_default()).collect());
        Ok(Self { palette, blocks: indexed, is_exact: paints.approximated == 0 })
    }
}

/// How many palettes and colours a picture may use.
#[derive(Clone, Copy)]
pub(super) struct PaletteSpace {
    pub depth: Depth,
    palettes: usize,
    backdrop: Option<Colour>,
}

impl PaletteSpace {
    /// The spaces in which to try for an exact fit. Colours are reduced to the first. `usual` is the count at 4 bits.
    pub fn choices(options: &Options, usual: usize) -> Result<Vec<Self>> {
        if let Some(count) = options.palettes.filter(|count| !(1..=usual).contains(count)) {
            let expected = if usual == 1 { "1 for a sheet, which has no map" } else { "1 to 16" };
            return Err(Error::request("not a possible number of palettes").expected(expected, count));
        }
        let space = |depth| {
            let palettes = options.palettes.unwrap_or(if depth == Depth::Four { usual } else { 1 });
            Self { depth, palettes, backdrop: options.transparent }
        };
        let wider = (options.depth.is_none() && options.palettes.is_none()).then_some(Depth::Eight);
        Ok([options.depth.unwrap_or_default()].into_iter().chain(wider).map(space).collect())
    }

    /// The visible colours of one palette.
    pub fn size(self) -> usize {
        self.depth.colours() - 1
    }

    /// Blocks with the indices and `colours` that their file gave them, if each keeps to one palette and none shows a
    /// palette's first colour.
    pub fn as_given(self, blocks: &[Block<Ink>], indices: &[Block<u8>], colours: &[Rgba]) -> Option<Indexed> {
        let size = self.depth.colours();
        let convert = |(block, indices): (&Block<Ink>, &Block<u8>)| {
            let mut own = Block { width: block.width, pixels: vec![0; block.pixels.len()] };
            let mut palette = None;
            for ((pixel, &ink), &index) in own.pixels.iter_mut().zip(&block.pixels).zip(&indices.pixels) {
                let index = usize::from(index);
                if ink != CLEAR {
                    let fits = index % size != 0 && *palette.get_or_insert(index / size) == index / size;
                    let is_same = Colour::from_rgba(*colours.get(index)?).0 == ink;
                    *pixel = (fits && is_same && index / size < self.palettes).then_some((index % size) as u8)?;
                }
            }
            Some((palette.unwrap_or(0) as u8, own))
        };
        let blocks = blocks.iter().zip(indices).map(convert).collect::<Option<_>>()?;
        let mut colours: Vec<_> = colours.iter().take(self.palettes * size).copied().map(Colour::from_rgba).collect();
        colours.resize(colours.len().max(1).next_multiple_of(size), Colour(0));
        colours[0] = self.backdrop.unwrap_or(colours[0]);
        Some(Indexed { palette: Palette::new(self.depth, colours), blocks, is_exact: true })
    }

    /// Every colour kept, or else what that would need. `kind` is what a block is called.
    pub fn exactly(self, blocks: &[Block<Ink>], kind: &str) -> Result<Indexed> {
        let refuse = |what: &str, needed: usize, available: usize| {
            Err(Error::over_limit(format!("too many {what}: {needed} needed, {available} available")))
        };
        let counts: Vec<_> = blocks.iter().map(count).collect();
        let (all, richest) = (total(&counts).len(), counts.iter().map(Vec::len).max().unwrap_or(0));
        if all > self.palettes * self.size() {
            return refuse("colours", all, self.palettes * self.size());
        }
        if richest > self.size() {
            return refuse(&format!("colours in one {kind}"), richest, self.size());
        }
        let mut palettes = pack(&counts, self.palettes, self.size());
        if palettes.len() > self.palettes {
            return refuse("palettes", palettes.len(), self.palettes);
        }
        palettes.iter_mut().for_each(|palette| palette.sort_unstable());
        let holder = |block: &Vec<Count>| {
            let holds = |palette: &Vec<Ink>| block.iter().all(|(ink, _)| palette.binary_search(ink).is_ok());
            palettes.iter().position(holds).unwrap_or(0)
        };
        let choices: Vec<_> = counts.iter().map(holder).collect();
        let palettes = palettes.into_iter().map(|palette| palette.into_iter().map(rgba_of).collect()).collect();
        Ok(self.index(blocks, palettes, &choices))
    }

    /// The colours reduced until they fit.
    pub fn approximately(self, blocks: &[Block<Ink>]) -> Indexed {
        let counts: Vec<_> = blocks.iter().map(count).collect();
        let (palettes, choices) = cluster(&counts, self.palettes, self.size());
        self.index(blocks, palettes, &choices)
    }

    fn index(self, blocks: &[Block<Ink>], mut palettes: Vec<Vec<Rgba>>, choices: &[usize]) -> Indexed {
        let mut colours = Vec::new();
        palettes.resize(palettes.len().max(1), Vec::new());
        for palette in &mut palettes {
            // Dark to light reads well in an editor, and lets tiles that differ only in tint be one.
            palette.sort_by_key(|&colour| distance(colour, [0; 4]));
            colours.push(self.backdrop.unwrap_or_default());
            colours.extend(palette.iter().copied().map(Colour::from_rgba));
            colours.resize(colours.len().next_multiple_of(self.depth.colours()), Colour(0));
        }
        let (mut is_exact, mut known) = (true, vec![vec![0_u8; usize::from(CLEAR) + 1]; palettes.len()]);
        let convert = |(block, &choice): (&Block<Ink>, &usize)| {
            let index_of = |ink: Ink| {
                let index = &mut known[choice][usize::from(ink)];
                if *index == 0 && ink != CLEAR {
                    let (found, away) = closest(&palettes[choice], rgba_of(ink));
                    (*index, is_exact) = (found as u8 + 1, is_exact && away == 0);
                }
                *index
            };
            (choice as u8, block.map(index_of))
        };
        let blocks = blocks.iter().zip(choices).map(convert).collect();
        Indexed { palette: Palette::new(self.depth, colours), blocks, is_exact }
    }
}

/// The first exact fit that `attempt` finds in `spaces`, or else, if that is allowed, what `reduce` makes in the first.
pub(super) fn fit<T>(
    spaces: &[PaletteSpace],
    options: &Options,
    attempt: impl Fn(PaletteSpace) -> Result<T>,
    reduce: impl FnOnce(PaletteSpace) -> Result<T>,
) -> Result<T> {
    let found = spaces[1..].iter().fold(attempt(spaces[0]), |found, &space| found.or_else(|_| attempt(space)));
    found.or_else(|error| if options.exact { Err(error) } else { reduce(spaces[0]) })
}

/// The visible colours of a block, in order.
pub(super) fn count(block: &Block<Ink>) -> Vec<Count> {
    let mut inks = block.pixels.clone();
    inks.sort_unstable();
    inks.chunk_by(|a, b| a == b).filter(|run| run[0] != CLEAR).map(|run| (run[0], run.len() as u32)).collect()
}
