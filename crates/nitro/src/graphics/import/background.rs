//! A picture as a sheet of tiles, or as a screen.

use parapara_core::{Error, Result, limits};

use super::block::{Block, Store};
use super::options::{Artwork, Made, Options};
use super::paints::Paints;
use super::palettes::{Indexed, PaletteSpace, fit};
use super::shade::{CLEAR, Ink};
use super::similar;
use crate::graphics::{ColourMode, Depth, Entry, Screen, ScreenKind, Tiles};

/// What an entry's 10 bits can name.
const MAX_TILES: usize = 1024;
/// What a screen's 16 bits of size can state.
const LONGEST_SIDE: usize = 0xFFF8;

/// Every tile of `artwork` in order, with one palette. The last column and row are filled up with transparency.
pub fn sheet(artwork: &Artwork<'_>, options: &Options) -> Result<Made> {
    let (size, blocks) = cut(artwork, options)?;
    let Indexed { palette, blocks, is_exact } = index(artwork, &blocks, &PaletteSpace::choices(options, 1)?, options)?;
    let mut tiles = Tiles::new(palette.depth, blocks.into_iter().flat_map(|(_, block)| block.pixels).collect());
    tiles.size = Some(size);
    Ok(Made { palette, tiles, is_exact })
}

/// As [`sheet`], with one row of `paints` instead of a new palette. It also gives that row.
#[doc(hidden)]
pub fn sheet_with(artwork: &Artwork<'_>, options: &Options, paints: &mut Paints) -> Result<(Made, u8)> {
    let (size, blocks) = cut(artwork, options)?;
    let all = Block { width: 8, pixels: blocks.into_iter().flat_map(|block| block.pixels).collect() };
    let indexed =
        Indexed::with(paints, &[all]).map_err(|(error, [_, at])| error.within(place(size, [at / 64, at % 64])));
    let Indexed { palette, mut blocks, is_exact } = indexed?;
    let (row, block) = blocks.swap_remove(0);
    let mut tiles = Tiles::new(palette.depth, block.pixels);
    tiles.size = Some(size);
    Ok((Made { palette, tiles, is_exact }, row))
}

/// Where a pixel of a tile lies, in a picture of this size in tiles.
fn place([columns, _]: [u16; 2], [tile, pixel]: [usize; 2]) -> String {
    format!("x {}, y {}", tile % usize::from(columns) * 8 + pixel % 8, tile / usize::from(columns) * 8 + pixel / 8)
}

/// `artwork` as a map of tiles, of which repeated and flipped ones are stored once.
pub fn screen(artwork: &Artwork<'_>, options: &Options) -> Result<(Made, Screen)> {
    screen_with(artwork, options, None)
}

/// As [`screen`], with `paints` instead of a new palette.
#[doc(hidden)]
pub fn screen_with(
    artwork: &Artwork<'_>,
    options: &Options,
    mut paints: Option<&mut Paints>,
) -> Result<(Made, Screen)> {
    let ([columns, rows], mut blocks) = cut(artwork, options)?;
    let (spaces, most) = (PaletteSpace::choices(options, 16)?, options.most_tiles.unwrap_or(MAX_TILES));
    if !(1..=MAX_TILES).contains(&most) {
        return Err(Error::request("not a possible number of tiles").expected("1 to 1024", most));
    }
    let mut index = |artwork: &Artwork<'_>, blocks: &[Block<Ink>]| match &mut paints {
        Some(paints) => Indexed::with(paints, blocks).map_err(|(error, at)| error.within(place([columns, rows], at))),
        None => index(artwork, blocks, &spaces, options),
    };
    let mut indexed = index(artwork, &blocks)?;
    let needed = |indexed: &Indexed| stored(indexed).0.len();
    let unindexed = Artwork { indexed: None, ..*artwork };
    // Entries of one colour in the picture's own palette can keep apart tiles that look the same.
    if artwork.indexed.is_some() && needed(&indexed) > most {
        indexed = index(&unindexed, &blocks)?;
    }
    if options.merge_similar && !options.exact && needed(&indexed) > most {
        similar::merge(&mut blocks, most);
        indexed = Indexed { is_exact: false, ..index(&unindexed, &blocks)? };
    }
    let (tiles, places) = stored(&indexed);
    if tiles.len() > most {
        return Err(Error::over_limit(format!("too many tiles: {} needed, {most} available", tiles.len())));
    }

    let Indexed { palette, is_exact, .. } = indexed;
    let mode = match palette.depth {
        Depth::Four => ColourMode::Sixteens,
        Depth::Eight if palette.extended => ColourMode::Extended,
        Depth::Eight => ColourMode::Single,
    };
    let kind = if options.plain_rows { ScreenKind::Extended } else { ScreenKind::Text };
    let mut screen = Screen::new(8 * columns, 8 * rows, mode, kind);
    for (place, entry) in places.into_iter().enumerate() {
        let index = screen.index_of(place % usize::from(columns), place / usize::from(columns));
        screen.entries[index] = entry;
    }
    // Other tools want whole rows.
    let width = tiles.len().min(32);
    let height = tiles.len().div_ceil(width);
    let size = if width * height <= most { [width, height] } else { [tiles.len(), 1] };
    let mut tiles = Tiles::new(palette.depth, tiles.into_iter().flat_map(|tile| tile.pixels).collect());
    tiles.pixels.resize(64 * size[0] * size[1], 0);
    tiles.size = Some(size.map(|side| side as u16));
    Ok((Made { palette, tiles, is_exact }, screen))
}

/// The picture's size in tiles, and its tiles.
fn cut(artwork: &Artwork<'_>, options: &Options) -> Result<([u16; 2], Vec<Block<Ink>>)> {
    let sides = [artwork.width, artwork.height];
    if sides.iter().any(|&side| side > LONGEST_SIDE) {
        return Err(Error::over_limit("the picture is too large").expected(
            format_args!("at most {LONGEST_SIDE} pixels a side"),
            format_args!("{}x{}", sides[0], sides[1]),
        ));
    }
    limits::OUTPUT_PIXELS.check(artwork.pixels.len() as u64)?;
    Ok((sides.map(|side| side.div_ceil(8) as u16), artwork.inks(options)?.tiles(CLEAR)))
}

fn index(artwork: &Artwork<'_>, blocks: &[Block<Ink>], spaces: &[PaletteSpace], options: &Options) -> Result<Indexed> {
    let own = artwork.indexed.filter(|own| (own.width, own.pixels.len()) == (artwork.width, artwork.pixels.len()));
    let own = own.map(|own| (Block { width: own.width, pixels: own.pixels.clone() }.tiles(0), &own.palette));
    let attempt = |space: PaletteSpace| {
        let given = own.as_ref().and_then(|(indices, colours)| space.as_given(blocks, indices, colours));
        given.map_or_else(|| space.exactly(blocks, "tile"), Ok)
    };
    fit(spaces, options, attempt, |space| Ok(space.approximately(blocks)))
}

/// The different tiles, and the entry for each place. A blank tile comes first, since games clear a map with zeros.
fn stored(indexed: &Indexed) -> (Vec<Block<u8>>, Vec<Entry>) {
    let mut store = Store::new();
    if let Some((_, blank)) = indexed.blocks.iter().find(|(_, tile)| tile.pixels.iter().all(|&index| index == 0)) {
        store.add(blank);
    }
    let entry = |(palette, tile): &(u8, Block<u8>)| {
        let (number, flips) = store.add(tile);
        Entry { tile: number as u16, flips, palette: *palette }
    };
    let entries = indexed.blocks.iter().map(entry).collect();
    (store.blocks, entries)
}
