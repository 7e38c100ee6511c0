//! Chooses the tiles of screens and cells, and the cells of animations and of sheets that share a bank.

use super::chain::User;
use super::links::Scene;
use super::profile::{displayed, hash_of};
use super::sample::{Continuity, Samples};
use super::signals::{Signal, Signals};
use super::{Graphic, Role};
use crate::graphics::{Screen, Tiles};

/// Tiles or cells with another name are refused if they have less than a quarter of what is needed.
const MAX_SHORTAGE: f32 = 1.75;

const ADDRESSABLE_TILES: usize = 1024;

/// The tiles at which a game may load `tiles` for `screen`, which needs more than they have.
fn first_tiles(screen: &Screen, tiles: &Tiles) -> Vec<usize> {
    // Tile 0 is blank in nearly every game, wherever the others are loaded.
    let used = || displayed(screen).iter().map(|entry| usize::from(entry.tile)).filter(|&tile| tile > 0);
    let (Some(lowest), Some(highest)) = (used().min(), used().max()) else { return Vec::new() };
    let at_the_end = ADDRESSABLE_TILES.saturating_sub(tiles.count());
    let mut firsts = vec![at_the_end, lowest / 256 * 256, lowest / 32 * 32, lowest - 1, lowest];
    firsts.retain(|&first| first > 0 && first <= lowest && highest < first + tiles.count());
    firsts.dedup();
    firsts
}

impl Scene<'_> {
    fn tiles_of(&self, file: usize) -> Option<&Tiles> {
        if let Graphic::Tiles(tiles) = &self.files[file].graphic { Some(tiles) } else { None }
    }

    /// The number of the first of `tiles` in `layout`, and how well they continue when they are loaded there.
    pub fn load(&self, layout: usize, tiles: usize, samples: &mut Samples) -> (usize, Option<Continuity>) {
        let (own, Some(pixels)) = (&self.files[layout], self.tiles_of(tiles)) else { return (0, None) };
        let firsts = match &own.graphic {
            Graphic::Screen(screen) if own.profile.needs_more_than(&self.files[tiles].profile) && !pixels.linear => {
                first_tiles(screen, pixels)
            }
            _ => Vec::new(),
        };
        let mut judged = |first: usize| (first, samples.get(&own.graphic, pixels, first).continuity(pixels));
        let evidence = |(_, continuity): &(usize, Option<Continuity>)| continuity.map_or(0.0, Continuity::evidence);
        // Some odd number fits almost any tiles, so it needs the picture to speak for it.
        let is_round = |first: usize| first.is_multiple_of(32) || first + pixels.count() == ADDRESSABLE_TILES;
        let plausible = firsts.into_iter().map(&mut judged).filter(|own| is_round(own.0) || evidence(own) > 0.0);
        // The roundest number comes first, and gives way only to a clearly better one.
        let best = plausible.reduce(|best, other| if evidence(&other) > evidence(&best) + 0.5 { other } else { best });
        best.unwrap_or_else(|| judged(0))
    }

    /// Adds how well the tiles suit the layout.
    fn judge(&self, layout: usize, tiles: usize, samples: &mut Samples, signals: &mut Signals) {
        let (first_tile, continuity) = self.load(layout, tiles, samples);
        signals.add_all(&self.files[layout].profile.signals(&self.files[tiles].profile, first_tile), 1.0);
        signals.add(Signal::Seams, continuity.map_or(0.0, Continuity::evidence));
    }

    /// The choice of tiles for a screen or cells, or of cells for animations; `None` if nothing could fit.
    fn user(&self, file: usize, role: Role, looks: &[u64]) -> Option<User> {
        let (own, mut samples) = (&self.files[file], Samples::default());
        let mut found = self.candidates(&[file], role, own.role() != Role::Screen);
        let is_namesake = |signals: &Signals| signals[Signal::SameName] > 0.0;
        found.retain(|(other, signals)| is_namesake(signals) || own.profile.can_use(&self.files[*other].profile));
        let is_plain_fit = |(other, signals): &(usize, Signals)| {
            let fit = own.profile.signals(&self.files[*other].profile, 0);
            is_namesake(signals)
                && fit[Signal::OtherMapping] + fit[Signal::TooSmall] == 0.0
                && own.profile.can_use(&self.files[*other].profile)
        };
        if found.iter().any(is_plain_fit) {
            self.drop_hopeless(&mut found);
        }
        let has_no_rival = matches!(&found[..], [only] if is_plain_fit(only));
        for (other, signals) in &mut found {
            if has_no_rival {
                signals.add_all(&own.profile.signals(&self.files[*other].profile, 0), 1.0);
                continue;
            }
            self.judge(file, *other, &mut samples, signals);
            signals.add(Signal::OtherMapping, 2.0 * f32::from(!own.profile.can_use(&self.files[*other].profile)));
        }
        found.retain(|(_, signals)| is_namesake(signals) || signals[Signal::TooSmall] < MAX_SHORTAGE);
        let candidate =
            |(other, signals): (usize, Signals)| self.candidate(other, self.order.rank(other), looks[other], signals);
        let candidates: Vec<_> = found.into_iter().map(candidate).collect();
        (!candidates.is_empty()).then_some(User { file, candidates, sharing: Some(Signal::Shared) })
    }

    /// A solved chain for each of the roles `users`, whose files choose among those of `role`.
    pub fn choose(&self, users: &[Role], role: Role) -> Vec<Vec<User>> {
        let look = |(number, file): (usize, &super::File)| match &file.graphic {
            Graphic::Tiles(tiles) if role == Role::Tiles && !tiles.pixels.is_empty() => hash_of(&tiles.pixels),
            _ => number as u64,
        };
        let looks: Vec<u64> = self.files.iter().enumerate().map(look).collect();
        let chain = |&own: &Role| {
            let files = (0..self.files.len()).filter(|&file| self.files[file].role() == own);
            files.filter_map(|file| self.user(file, role, &looks)).collect()
        };
        let mut chains: Vec<_> = users.iter().map(chain).collect();
        self.solve(&mut chains, |file| file);
        chains
    }

    /// The bank that another sheet's cells could share with these tiles. It must need exactly as many as they have.
    pub fn shared_cells(&self, tiles: usize, samples: &mut std::collections::HashMap<usize, Samples>) -> Option<usize> {
        let own = &self.files[tiles];
        let judged = |(bank, mut signals): (usize, Signals)| {
            let profile = &self.files[bank].profile;
            let fit = profile.signals(&own.profile, 0);
            (profile.can_use(&own.profile) && fit[Signal::ExactSize] > 0.0 && fit[Signal::OtherMapping] == 0.0)
                .then_some(())?;
            self.judge(bank, tiles, samples.entry(bank).or_default(), &mut signals);
            (signals[Signal::Seams] >= 0.0).then(|| (bank, signals.score(self.weights)))
        };
        let is_shapeless = own.profile.is_for_sprites() || self.tiles_of(tiles)?.columns().is_none();
        let banks = if is_shapeless { self.candidates(&[tiles], Role::Cells, true) } else { Vec::new() };
        banks.into_iter().filter_map(judged).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(bank, _)| bank)
    }
}
