//! Chooses each picture's palette, and where in it the picture's colours lie.

use std::collections::HashMap;

use super::chain::User;
use super::colours::{Shades, Usage};
use super::links::Scene;
use super::profile::mask;
use super::signals::{Signal, Signals};
use super::{Graphic, Role};

/// A palette may be loaded at a later row only if that gives this much more of the picture its colours.
const MIN_GAIN: f32 = 0.02;

/// See [`Palettes::choose_rows`].
pub const UNMOVED: usize = 16;

/// A screen, a bank of cells, or a sheet that neither uses.
pub(super) struct Picture {
    pub file: usize,
    pub tiles: usize,
    pub is_sprite: bool,
    /// Whether it is a sheet of 16 colours, which could be those of any row.
    pub has_free_row: bool,
    pub usage: Usage,
}

pub(super) struct Palettes<'a> {
    scene: &'a Scene<'a>,
    shades: HashMap<usize, Shades>,
}

impl<'a> Palettes<'a> {
    pub fn new(scene: &'a Scene<'a>) -> Self {
        let shades = scene.files.iter().enumerate().filter_map(|(number, file)| match &file.graphic {
            Graphic::Palette(palette) => Some((number, Shades::of(palette))),
            _ => None,
        });
        Self { scene, shades: shades.collect() }
    }

    /// The ways in which `picture` could use `palette`: how many rows it is moved down, and how that looks. For a sheet,
    /// moving it up by a number of rows gives the colours of that row.
    fn placements(&self, picture: &Picture, palette: usize) -> Vec<(isize, Signals)> {
        let (shades, usage) = (&self.shades[&palette], &picture.usage);
        let mut moves: Vec<isize> = Vec::new();
        if picture.has_free_row {
            moves.extend(shades.filled_rows().take_while(|&row| row < 16).map(|row| -(row as isize)));
        } else if picture.file != picture.tiles || usage.rows() & 1 == 0 {
            let most = usage.missing(shades, 0) - MIN_GAIN;
            let missing: Vec<_> =
                (1..16).filter(|_| most >= 0.0).map(|rows| (rows, usage.missing(shades, rows))).collect();
            let least = missing.iter().map(|&(_, share)| share).fold(most, f32::min);
            moves.push(0);
            moves.extend(missing.iter().filter(|&&(_, share)| share <= least + 0.001).map(|&(rows, _)| rows));
        }
        if moves.is_empty() {
            moves.push(0);
        }
        let first = moves[0];
        let judged = |rows: isize| {
            let mut signals = usage.signals(shades, rows);
            signals.add(Signal::Moved, rows > 0);
            signals.add(Signal::Flush, rows > 0 && shades.is_filled.len() as isize + rows == 16);
            signals.add(Signal::FirstRow, picture.has_free_row && rows == first);
            signals
                .add(Signal::Flush, if rows > 0 && usage.rows().trailing_zeros() as isize == rows { 0.5 } else { 0.0 });
            (rows, signals)
        };
        moves.into_iter().map(judged).collect()
    }

    /// The best of the placements.
    fn placement(&self, picture: &Picture, palette: usize) -> (isize, Signals) {
        let score = |(_, signals): &(isize, Signals)| signals.score(self.scene.weights);
        let best = self
            .placements(picture, palette)
            .into_iter()
            .reduce(|best, other| if score(&other) > score(&best) { other } else { best });
        best.expect("there is always one")
    }

    /// `rows` are those that all pictures of the same tiles use.
    fn user(&self, picture: &Picture, rows: u16, sharing: Signal) -> Option<User> {
        let scene = self.scene;
        let anchors = if picture.file == picture.tiles { &[picture.tiles][..] } else { &[picture.tiles, picture.file] };
        let mut found = scene.candidates(anchors, Role::Palette, picture.is_sprite);
        scene.drop_hopeless(&mut found);
        let candidate = |(palette, mut signals): (usize, Signals)| {
            let (shades, (moved, look)) = (&self.shades[&palette], self.placement(picture, palette));
            let filled = mask(shades.filled_rows().filter_map(|row| row.checked_add_signed(moved.max(0))));
            let unused = if picture.has_free_row {
                filled.count_ones().saturating_sub(1)
            } else {
                (filled & !rows).count_ones()
            };
            signals.add_all(&look, 1.0);
            signals
                .add(Signal::ExactRows, if picture.has_free_row { filled.count_ones() == 1 } else { filled == rows });
            signals.add(Signal::UnusedRows, (unused as f32).ln_1p());
            scene.candidate(palette, scene.order.rank(palette), picture.usage.look(shades, moved), signals)
        };
        let candidates: Vec<_> = found.into_iter().map(candidate).collect();
        (!candidates.is_empty()).then_some(User { file: picture.file, candidates, sharing: Some(sharing) })
    }

    /// The candidates of a screen or cells that have no tiles, best first.
    pub fn unjudged(&self, layout: usize) -> Vec<usize> {
        let (scene, own) = (self.scene, &self.scene.files[layout]);
        let score = |(palette, signals): (usize, Signals)| {
            (
                palette,
                signals.score(scene.weights)
                    + own.profile.signals(&scene.files[palette].profile, 0).score(scene.weights),
            )
        };
        let mut scored: Vec<_> =
            scene.candidates(&[layout], Role::Palette, own.role() == Role::Cells).into_iter().map(score).collect();
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored.into_iter().map(|(palette, _)| palette).collect()
    }

    /// The solved chains for backgrounds and for sprites. `pictures` must be sorted by their tiles.
    pub fn choose(&self, pictures: &[Picture]) -> Vec<Vec<User>> {
        let mut chains = vec![Vec::new(), Vec::new()];
        for same in pictures.chunk_by(|a, b| a.tiles == b.tiles) {
            let rows = same.iter().fold(0, |rows, picture| rows | picture.usage.rows());
            let mut is_first = [true; 2];
            for picture in same {
                let kind = usize::from(picture.is_sprite);
                let sharing =
                    if std::mem::take(&mut is_first[kind]) { Signal::Shared } else { Signal::SharedWithTiles };
                chains[kind].extend(self.user(picture, rows, sharing));
            }
        }
        let tiles: HashMap<usize, usize> = pictures.iter().map(|picture| (picture.file, picture.tiles)).collect();
        self.scene.solve(&mut chains, |file| tiles[&file]);
        chains
    }

    /// The solved chain of where `pictures` lie in their palettes. A choice is [`UNMOVED`] plus the rows by which the
    /// palette is moved down.
    pub fn choose_rows(&self, pictures: &[(&Picture, usize)]) -> Vec<User> {
        let files = self.scene.files;
        let user = |at: usize| {
            let (picture, palette) = pictures[at];
            let shades = &self.shades[&palette];
            let candidate = |(moved, mut signals): (isize, Signals)| {
                let (row, choice) = (shades.row(moved.unsigned_abs()), UNMOVED.saturating_add_signed(moved));
                if picture.has_free_row {
                    let others = self
                        .scene
                        .order
                        .neighbours(palette)
                        .filter(|other| self.shades[other].row(moved.unsigned_abs()) == row);
                    signals.add(Signal::CommonRow, others.count().min(4) as f32 / 4.0);
                }
                self.scene.candidate(choice, choice, picture.usage.look(shades, moved), signals)
            };
            // Sheets that share a palette of several rows do so because they need different ones.
            let is_alike = |&(other, own): &(&Picture, usize)| match (picture.has_free_row, other.has_free_row) {
                (true, true) => {
                    own != palette && files[other.file].profile.is_as_large_as(&files[picture.file].profile)
                }
                (false, false) => own == palette,
                _ => false,
            };
            let sharing = at.checked_sub(1).filter(|&before| is_alike(&pictures[before])).map(|_| Signal::SharedRow);
            let mut candidates: Vec<_> = self.placements(picture, palette).into_iter().map(candidate).collect();
            candidates.sort_by_key(|candidate| candidate.rank);
            User { file: picture.file, candidates, sharing }
        };
        let mut users: Vec<User> = (0..pictures.len()).map(user).collect();
        super::chain::solve(&mut users, self.scene.weights);
        users
    }
}
