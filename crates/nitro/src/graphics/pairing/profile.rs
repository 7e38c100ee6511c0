//! A summary of a graphics file, with just enough to tell whether it fits another.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::signals::{Signal, Signals};
use super::{Graphic, Role};
use crate::graphics::{Cells, Colour, ColourMode, Depth, Entry, Mapping, Palette, Screen, Tiles};

/// What a file provides to other files, or needs from them.
#[derive(Debug, Clone)]
pub struct Profile {
    pub role: Role,
    /// The bits per pixel; `None` where the file does not say.
    depth: Option<Depth>,
    /// How many pixels tiles have, or a screen or cells need.
    pixels: u64,
    /// The same without padding: the blank tiles at a file's end, or the part of a screen that lies below the display.
    drawn_pixels: u64,
    /// How many cells a bank has, or animations need.
    cells: u64,
    /// The mapping mode, in the form in which a tile file stores it; `None` where the file does not say.
    mapping: Option<u32>,
    /// A bit for each of the first 16 rows of 16 colours that a palette fills, or that a picture uses.
    pub(super) rows: u16,
}

impl Profile {
    pub fn of(graphic: &Graphic, is_raw: bool) -> Self {
        let profile = match graphic {
            Graphic::Palette(palette) => Self::of_palette(palette),
            Graphic::Tiles(tiles) => Self::of_tiles(tiles),
            Graphic::Screen(screen) => Self::of_screen(screen),
            Graphic::Cells(cells) => Self::of_cells(cells),
            Graphic::Animations(bank) => Self { cells: bank.cells_needed() as u64, ..Self::blank(Role::Animations) },
        };
        match profile.role {
            Role::Tiles if is_raw => Self { mapping: None, ..profile },
            _ if is_raw => Self { depth: None, ..profile },
            _ => profile,
        }
    }

    fn blank(role: Role) -> Self {
        Self { role, depth: None, pixels: 0, drawn_pixels: 0, cells: 0, mapping: None, rows: 0 }
    }

    fn of_palette(palette: &Palette) -> Self {
        Self { rows: mask(filled_rows(&palette.placed())), ..Self::blank(Role::Palette) }
    }

    fn of_tiles(tiles: &Tiles) -> Self {
        let blank = tiles.pixels.chunks(64).rev().take_while(|tile| tile.iter().all(|&pixel| pixel == 0)).count();
        let (pixels, drawn_pixels) = (tiles.pixels.len() as u64, 64 * (tiles.count() - blank) as u64);
        Self {
            depth: Some(tiles.depth),
            pixels,
            drawn_pixels,
            mapping: Some(tiles.mapping),
            ..Self::blank(Role::Tiles)
        }
    }

    fn of_screen(screen: &Screen) -> Self {
        let is_four = screen.colour_mode == ColourMode::Sixteens;
        let shown = screen.entries.iter().filter(|entry| is_four && entry.tile != 0);
        let needs = |entries: &[Entry]| entries.iter().map(|entry| 64 * (u64::from(entry.tile) + 1)).max().unwrap_or(0);
        Self {
            depth: Some(if is_four { Depth::Four } else { Depth::Eight }),
            pixels: needs(&screen.entries),
            drawn_pixels: needs(displayed(screen)),
            mapping: Some(0),
            rows: mask(shown.map(|entry| entry.palette.into())),
            ..Self::blank(Role::Screen)
        }
    }

    fn of_cells(bank: &Cells) -> Self {
        let objects = || bank.cells.iter().flat_map(|cell| cell.objects.iter().map(move |object| (cell, object)));
        let depth = objects().next().map(|(_, object)| if object.eight_bit { Depth::Eight } else { Depth::Four });
        let ends = objects().map(|(cell, object)| {
            let start =
                cell.transfer.map_or(0, |[at, _]| u64::from(at)) + u64::from(object.tile) * bank.mapping.unit() as u64;
            let rows = if bank.mapping == Mapping::Sheet { 8 } else { u64::from(object.size[1]) };
            start * 8 / depth.unwrap_or_default() as u64 + u64::from(object.size[0]) * rows
        });
        let pixels = ends.max().unwrap_or(0);
        Self {
            depth,
            pixels,
            drawn_pixels: pixels,
            cells: bank.cells.len() as u64,
            mapping: Some(bank.mapping.for_tiles()),
            rows: mask(objects().filter(|(_, object)| !object.eight_bit).map(|(_, object)| object.palette.into())),
            ..Self::blank(Role::Cells)
        }
    }

    /// Whether these are tiles that only sprites can use.
    pub(super) fn is_for_sprites(&self) -> bool {
        self.role == Role::Tiles && self.mapping.is_some_and(|mapping| mapping != 0)
    }

    pub(super) fn is_as_large_as(&self, other: &Self) -> bool {
        self.pixels == other.pixels
    }

    /// Whether a screen or cells need more pixels than `tiles` has.
    pub(super) fn needs_more_than(&self, tiles: &Self) -> bool {
        self.drawn_pixels > tiles.pixels
    }

    /// Whether `self` can be drawn with `part` at all.
    pub fn can_use(&self, part: &Self) -> bool {
        self.depth.zip(part.depth).is_none_or(|(own, other)| own == other)
    }

    /// How well `part` supplies what `self` needs, if it is loaded at `first_tile`.
    pub fn signals(&self, part: &Self, first_tile: usize) -> Signals {
        let mut signals = Signals::NONE;
        match (self.role, part.role) {
            (Role::Screen | Role::Cells, Role::Tiles) => {
                let [all, shown] =
                    [self.pixels, self.drawn_pixels].map(|own| own.saturating_sub(64 * first_tile as u64));
                let needs = if all > part.pixels { shown } else { all };
                // Each object starts at a whole unit, so a file may end with the rest of one.
                let unit = self.mapping.filter(|&mapping| mapping != 0).map_or(64, |mapping| 64 << (mapping >> 20 & 3));
                add_supply(&mut signals, part.drawn_pixels.min(part.pixels / unit * unit), part.pixels, needs);
                signals
                    .add(Signal::ExactSize, needs < part.drawn_pixels && needs.next_multiple_of(unit) == part.pixels);
                signals.add(Signal::OtherMapping, part.mapping.is_some_and(|mapping| Some(mapping) != self.mapping));
                signals.add(Signal::Moved, first_tile > 0);
            }
            (Role::Animations, Role::Cells) => add_supply(&mut signals, part.cells, part.cells, self.cells),
            (Role::Screen | Role::Cells, Role::Palette) => {
                let lacking = (self.rows & !part.rows).count_ones() as f32;
                signals.add(Signal::MissingColours, lacking / self.rows.count_ones().max(1) as f32);
            }
            _ => {}
        }
        signals
    }
}

/// Tools write little more than is used, so having just enough is a good sign. What a file `has` may end with padding,
/// and `least` is the rest.
fn add_supply(signals: &mut Signals, least: u64, has: u64, needs: u64) {
    if needs > has {
        signals.add(Signal::TooSmall, 2.0 - has as f32 / needs as f32);
    } else if needs == has || needs == least {
        signals.add(Signal::ExactSize, true);
    } else if needs < least {
        signals.add(Signal::Spare, (least as f32 / needs.max(1) as f32).ln().min(3.0));
    } else {
        // It would show tiles that are only padding.
        signals.add(Signal::TooSmall, 1.0 - least as f32 / needs as f32);
    }
}

pub(super) fn mask(rows: impl Iterator<Item = usize>) -> u16 {
    rows.filter(|&row| row < 16).fold(0, |mask, row| mask | 1 << row)
}

pub(super) fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// The rows of 16 colours that are not padding. Padding has one colour throughout, but for the transparent one.
pub fn filled_rows(placed: &[Option<Colour>]) -> impl Iterator<Item = usize> {
    let is_filled = |row: &[Option<Colour>]| {
        let mut shown = row.iter().skip(1).flatten();
        // A row that is cut short holds only what is used.
        shown.next().is_some_and(|first| row.len() < 16 || shown.any(|other| other != first))
    };
    placed.chunks(16).enumerate().filter(move |(_, row)| is_filled(row)).map(|(number, _)| number)
}

/// The entries that the console's display shows. The smallest screen in video memory is 256 pixels square, and games
/// leave anything in its last 64 lines.
pub fn displayed(screen: &Screen) -> &[Entry] {
    let is_smallest = [screen.width, screen.height] == [256; 2];
    screen.entries.get(..32 * 24).filter(|_| is_smallest).unwrap_or(&screen.entries)
}
