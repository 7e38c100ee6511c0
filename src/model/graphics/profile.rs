//! A summary of a graphics file, with just enough to tell whether it fits another.

use parapara_nitro::graphics::{Cells, ColourMode, Depth, Mapping, Palette, Screen, Tiles};

use super::graphic::Graphic;
use super::role::Role;

/// What a file provides to other files, or needs from them.
#[derive(Debug, Clone)]
pub(crate) struct Profile {
    pub role: Role,
    /// The bits per pixel; `None` where the file does not say.
    depth: Option<Depth>,
    /// For tiles, how many pixels they have. For a screen or cells, how many pixels of tiles they need.
    pixels: u64,
    /// For a cell bank, how many cells it has. For animations, how many cells they need.
    cells: usize,
    /// The mapping mode, in the form in which a tile file stores it.
    mapping: Option<u32>,
    /// A bit for each of the first 16 rows of 16 colours that a palette fills, or that a picture uses.
    rows: u16,
}

/// The score for a fit so poor that only an equal name outweighs it.
pub(crate) const MISFIT: f32 = -60.0;

impl Profile {
    pub fn of(graphic: &Graphic, is_raw: bool) -> Self {
        let profile = match graphic {
            Graphic::Palette(palette) => Self::of_palette(palette),
            Graphic::Tiles(tiles) => Self::of_tiles(tiles),
            Graphic::Screen(screen) => Self::of_screen(screen),
            Graphic::Cells(cells) => Self::of_cells(cells),
            Graphic::Animations(bank) => {
                let steps = bank.animations.iter().flat_map(|sequence| &sequence.frames);
                let cells = steps.map(|step| usize::from(step.cell) + 1).max().unwrap_or(0);
                Self { cells, ..Self::blank(Role::Animations) }
            }
        };
        if is_raw && profile.role != Role::Tiles { Self { depth: None, ..profile } } else { profile }
    }

    fn blank(role: Role) -> Self {
        Self { role, depth: None, pixels: 0, cells: 0, mapping: None, rows: 0 }
    }

    fn of_palette(palette: &Palette) -> Self {
        let placed = palette.placed();
        // A row whose colours are all the same is only padding.
        let filled = placed.chunks(16).enumerate().filter(|(_, row)| row.iter().any(|colour| *colour != row[0]));
        Self { depth: Some(palette.depth), rows: mask(filled.map(|(row, _)| row)), ..Self::blank(Role::Palette) }
    }

    fn of_tiles(tiles: &Tiles) -> Self {
        let rows =
            if tiles.depth == Depth::Eight { mask(tiles.pixels.iter().map(|&at| usize::from(at / 16))) } else { 1 };
        let (depth, pixels, mapping) = (Some(tiles.depth), tiles.pixels.len() as u64, Some(tiles.mapping));
        Self { depth, pixels, mapping, rows, ..Self::blank(Role::Tiles) }
    }

    fn of_screen(screen: &Screen) -> Self {
        let is_four = screen.colour_mode == ColourMode::Sixteens;
        let shown = screen.entries.iter().filter(|entry| is_four && entry.tile != 0);
        Self {
            depth: Some(if is_four { Depth::Four } else { Depth::Eight }),
            pixels: screen.entries.iter().map(|entry| 64 * (u64::from(entry.tile) + 1)).max().unwrap_or(0),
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
        Self {
            role: Role::Cells,
            depth,
            pixels: ends.max().unwrap_or(0),
            cells: bank.cells.len(),
            mapping: Some(bank.mapping.for_tiles()),
            rows: mask(objects().filter(|(_, object)| !object.eight_bit).map(|(_, object)| object.palette.into())),
        }
    }

    /// A score for how well two files fit; 0 where nothing can be said.
    pub fn fit(&self, other: &Self) -> f32 {
        let (part, user) = if (self.role as u8) < other.role as u8 { (self, other) } else { (other, self) };
        let penalty = |is_wrong: bool, points: f32| if is_wrong { points } else { 0.0 };
        let depths_differ = part.depth.zip(user.depth).is_some_and(|(one, other)| one != other);
        match (part.role, user.role) {
            (Role::Palette, Role::Tiles | Role::Screen | Role::Cells) => {
                let lacking = (user.rows & !part.rows).count_ones() as f32 / user.rows.count_ones().max(1) as f32;
                // Tiles of 4 bits do not say which row they use.
                let weight = if user.role == Role::Tiles && user.depth == Some(Depth::Four) { 4.0 } else { 16.0 };
                penalty(depths_differ, -2.0) - weight * lacking
            }
            (Role::Tiles, Role::Screen | Role::Cells) => {
                penalty(depths_differ, MISFIT)
                    + penalty(part.mapping != user.mapping, -14.0)
                    + supply_score(part.pixels, user.pixels)
            }
            (Role::Cells, Role::Animations) => supply_score(part.cells as u64, user.cells as u64),
            _ => 0.0,
        }
    }
}

/// A score for a file that `has` so many pixels or cells, where another file `needs` so many. Tools write little more
/// than is used, so having exactly enough is the best sign that the two belong together.
fn supply_score(has: u64, needs: u64) -> f32 {
    let ratio = has.max(1) as f32 / needs.max(1) as f32;
    match has.cmp(&needs) {
        std::cmp::Ordering::Equal => 12.0,
        std::cmp::Ordering::Greater => 6.0 - 3.0 * ratio.log2().min(4.0),
        std::cmp::Ordering::Less => -12.0 - 24.0 * (1.0 - ratio),
    }
}

fn mask(rows: impl Iterator<Item = usize>) -> u16 {
    rows.filter(|&row| row < 16).fold(0, |mask, row| mask | 1 << row)
}
