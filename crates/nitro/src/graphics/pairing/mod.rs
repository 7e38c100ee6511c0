//! Works out which graphics files belong together, and what they do not say. No file names its companions.
//!
//! Every candidate gets [`Signals`] from its name, its place, its size and the picture that it gives. The choices of a
//! whole folder are then made together: first the tiles, then the palettes, then the rows of sheets.

pub mod chain;
mod colours;
mod layouts;
mod links;
mod names;
mod order;
mod palettes;
mod profile;
mod sample;
mod signals;
mod width;

use std::collections::HashMap;

use crate::graphics::{Animations, Cells, Depth, Palette, Screen, Tiles};
use chain::User;
use colours::Usage;
use links::Scene;
pub use names::{LANGUAGES, Name};
use order::Order;
pub use palettes::UNMOVED;
use palettes::{Palettes, Picture};
pub use profile::{Profile, filled_rows};
use sample::{Sample, Samples};
pub use signals::{Signal, Signals, WEIGHTS};
pub use width::{columns_of_cells, likely_columns};

/// How many candidates are remembered for each choice.
const MAX_RANKED: usize = 12;

/// The part that a file plays in a picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Palette,
    Tiles,
    Screen,
    Cells,
    Animations,
}

impl Role {
    pub const COUNT: usize = Self::Animations as usize + 1;

    pub fn name(self) -> &'static str {
        ["palette", "tiles", "screen", "cells", "animations"][self as usize]
    }
}

/// Any graphics file, parsed.
#[derive(Debug, Clone)]
pub enum Graphic {
    Palette(Palette),
    Tiles(Tiles),
    Screen(Screen),
    Cells(Cells),
    Animations(Animations),
}

/// One of the files that are paired.
#[derive(Debug, Clone)]
pub struct File {
    /// The number of its folder.
    pub folder: usize,
    /// Its index among all files of that folder, graphics or not.
    pub position: usize,
    pub name: Name,
    pub profile: Profile,
    /// Tiles may have been emptied to save memory, and are then judged by their profile alone.
    pub graphic: Graphic,
}

impl File {
    pub fn role(&self) -> Role {
        self.profile.role
    }
}

/// One companion.
#[derive(Debug, Clone, Default)]
pub struct Choice {
    /// The indices of the likeliest files, the chosen one first; empty if none could fit.
    pub ranked: Vec<usize>,
    /// The chance that the chosen one gives the right picture, if any of the files does.
    pub certainty: f32,
    /// Its score. It is low if the chosen one is only the least bad.
    pub support: f32,
}

impl Choice {
    pub fn file(&self) -> Option<usize> {
        self.ranked.first().copied()
    }

    fn of(user: &User) -> Self {
        let mut candidates: Vec<_> = user.candidates.iter().collect();
        candidates.sort_by(|a, b| b.chance.total_cmp(&a.chance));
        Self {
            ranked: candidates.iter().take(MAX_RANKED).map(|own| own.choice).collect(),
            certainty: user.certainty(),
            support: user.best().score,
        }
    }
}

/// What one file is drawn with. Animations have only `cells`, and are otherwise drawn as those are.
#[derive(Debug, Clone, Default)]
pub struct Pairing {
    pub tiles: Choice,
    pub palette: Choice,
    /// For tiles, the bank that uses them or that they share with others.
    pub cells: Choice,
    /// For tiles, the screens and cells that are drawn with them.
    pub users: Vec<usize>,
    /// The number that a screen gives to the first of its tiles.
    pub first_tile: usize,
    /// The row at which the palette is loaded.
    pub palette_at: usize,
    /// The row of the palette that a sheet of 16 colours is drawn with.
    pub row: usize,
    /// The chance that this row is right.
    pub row_certainty: f32,
    /// Whether the tiles continue across their edges no better than wrong ones would.
    pub is_jumbled: bool,
}

/// What a chain chooses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    File(Role),
    Row,
}

/// A pairing for each of `files`, which must be sorted by folder and position.
pub fn pair(files: &[File]) -> Vec<Pairing> {
    pair_by(files, &WEIGHTS, None)
}

/// As [`pair`], for fitting the weights. `chains` gets every choice with its signals.
pub fn pair_by(files: &[File], weights: &Signals, mut chains: Option<&mut Vec<(Link, Vec<User>)>>) -> Vec<Pairing> {
    let scene = Scene { files, order: Order::new(files), weights, keeps_signals: chains.is_some() };
    let mut pairings = vec![Pairing { row_certainty: 1.0, ..Pairing::default() }; files.len()];
    let mut record = |pairings: &mut [Pairing], link: Link, solved: Vec<Vec<User>>| {
        for user in solved.iter().flatten() {
            let pairing = &mut pairings[user.file];
            match link {
                Link::File(Role::Tiles) => pairing.tiles = Choice::of(user),
                Link::File(Role::Palette) => pairing.palette = Choice::of(user),
                Link::File(_) => pairing.cells = Choice::of(user),
                Link::Row => {
                    let choice = user.best().choice;
                    (pairing.row, pairing.palette_at) =
                        (UNMOVED.saturating_sub(choice), choice.saturating_sub(UNMOVED));
                    pairing.row_certainty = user.certainty();
                }
            }
        }
        chains.iter_mut().for_each(|all| all.extend(solved.iter().map(|users| (link, users.clone()))));
    };
    record(&mut pairings, Link::File(Role::Cells), scene.choose(&[Role::Animations], Role::Cells));
    record(&mut pairings, Link::File(Role::Tiles), scene.choose(&[Role::Screen, Role::Cells], Role::Tiles));

    let (pictures, palettes) = (pictures(&scene, &mut pairings), Palettes::new(&scene));
    record(&mut pairings, Link::File(Role::Palette), palettes.choose(&pictures));
    let coloured: Vec<_> =
        pictures.iter().filter_map(|picture| Some((picture, pairings[picture.file].palette.file()?))).collect();
    record(&mut pairings, Link::Row, vec![palettes.choose_rows(&coloured)]);

    // The user may name tiles for what has none, and it then needs a palette too.
    for (file, pairing) in
        pairings.iter_mut().enumerate().filter(|(file, _)| matches!(files[*file].role(), Role::Screen | Role::Cells))
    {
        if pairing.tiles.ranked.is_empty() {
            pairing.palette.ranked = palettes.unjudged(file).into_iter().take(MAX_RANKED).collect();
        }
    }
    // Tiles that others use are coloured as the surest of those is.
    for same in coloured.chunk_by(|a, b| a.0.tiles == b.0.tiles).filter(|same| same[0].0.file != same[0].0.tiles) {
        let certainty =
            |picture: &Picture| pairings[picture.file].tiles.certainty * pairings[picture.file].palette.certainty;
        let surest =
            same.iter().map(|(picture, _)| *picture).reduce(|a, b| if certainty(b) > certainty(a) { b } else { a });
        let Some(picture) = surest else { continue };
        let Pairing { palette, palette_at, .. } = pairings[picture.file].clone();
        let sheet = &mut pairings[picture.tiles];
        sheet.palette = palette;
        match picture.usage.main_row() {
            Some(row) => sheet.row = row.saturating_sub(palette_at),
            None => sheet.palette_at = palette_at,
        }
    }
    pairings
}

/// Every picture that needs a palette, in the order of their tiles. It also completes what `pairings` say of tiles.
fn pictures(scene: &Scene<'_>, pairings: &mut [Pairing]) -> Vec<Picture> {
    for file in 0..pairings.len() {
        pairings[file].tiles.file().inspect(|&tiles| pairings[tiles].users.push(file));
    }
    let (mut pictures, mut shared) = (Vec::new(), HashMap::new());
    for (number, file) in scene.files.iter().enumerate() {
        let Graphic::Tiles(tiles) = &file.graphic else { continue };
        let users = pairings[number].users.clone();
        for &user in &users {
            let (layout, mut samples) = (&scene.files[user], Samples::default());
            let (first_tile, continuity) = scene.load(user, number, &mut samples);
            pairings[user].first_tile = first_tile;
            pairings[user].is_jumbled = continuity.is_some_and(|own| own.is_jumbled());
            let usage = Usage::of(samples.get(&layout.graphic, tiles, first_tile), tiles);
            pictures.push(Picture {
                file: user,
                tiles: number,
                is_sprite: layout.role() == Role::Cells,
                has_free_row: false,
                usage,
            });
        }
        let own_bank = users.iter().copied().find(|&user| scene.files[user].role() == Role::Cells);
        let bank = if users.is_empty() { scene.shared_cells(number, &mut shared) } else { own_bank };
        pairings[number].cells = Choice { ranked: bank.into_iter().collect(), certainty: 1.0, support: 0.0 };
        if users.is_empty() {
            let usage = Usage::of(&Sample::of(&file.graphic, tiles, 0), tiles);
            let (is_sprite, has_free_row) = (file.profile.is_for_sprites(), tiles.depth == Depth::Four);
            pictures.push(Picture { file: number, tiles: number, is_sprite, has_free_row, usage });
        }
    }
    pictures
}
