//! The graphics files of one folder, read once, and which of them suit a picture best.
//!
//! Only a fixed number of files is weighed for each question, so the work grows with a folder and not with its square.

use std::collections::HashMap;
use std::ffi::OsString;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::likeness;
use super::profile::{MISFIT, Profile};
use crate::formats::graphics::Graphic;
use crate::model::{Input, Location, Role, Siblings};

/// How many files of a role are weighed on each side, by position and again by name.
const REACH: usize = 12;

/// A file that is known to be part of the picture.
pub(super) struct Subject {
    location: Option<Location>,
    key: String,
    profile: Profile,
}

impl Subject {
    pub fn new(input: &Input, graphic: &Graphic) -> Self {
        let key = input
            .location
            .as_ref()
            .map(|location| likeness::key(input.workspace.formats, &location.name))
            .unwrap_or_default();
        Self { location: input.location.clone(), key, profile: Profile::of(graphic, input.format().is_headerless()) }
    }

    /// From what its folder's catalogue remembers, without opening it.
    pub fn at(location: &Location) -> Option<Self> {
        let catalogue = Catalogue::of(&location.siblings);
        let card = &catalogue.cards[*catalogue.by_name.get(&location.name)?];
        Some(Self { location: Some(location.clone()), key: card.key.clone(), profile: card.profile.clone() })
    }
}

struct Card {
    name: OsString,
    key: String,
    profile: Profile,
    /// Among all files of the folder.
    position: usize,
    /// Archives often hold one picture's files after another's, so a new set starts where a role comes again.
    set: usize,
    /// Others hold all files of one role and then all of the next: the cards round this one that have its role.
    run: Range<usize>,
}

struct Catalogue {
    cards: Vec<Card>,
    by_name: HashMap<OsString, usize>,
    /// For each role, its cards in order of position, and in order of key.
    by_position: [Vec<usize>; 5],
    by_key: [Vec<usize>; 5],
    /// For each role, the folders or archives that are named like this one but for that role.
    parallel: [OnceLock<Vec<Arc<Siblings>>>; 5],
}

impl Catalogue {
    fn of(siblings: &Arc<Siblings>) -> &Self {
        siblings.catalogue(|| {
            let card = |(position, input): (usize, Option<Input>)| {
                let input = input?;
                let Subject { location, key, profile } = Subject::new(&input, &Graphic::open(&input).ok()?);
                Some(Card { name: location?.name, key, profile, position, set: 0, run: 0..0 })
            };
            Self::new(siblings.each().enumerate().filter_map(card).collect())
        })
    }

    fn new(mut cards: Vec<Card>) -> Self {
        let (mut set, mut seen, mut by_position) = (0, 0, <[Vec<usize>; 5]>::default());
        for (at, card) in cards.iter_mut().enumerate() {
            let role = card.profile.role as usize;
            if seen & 1 << role != 0 {
                (set, seen) = (set + 1, 0);
            }
            (card.set, seen) = (set, seen | 1 << role);
            by_position[role].push(at);
        }
        let mut start = 0;
        for run in cards.chunk_by_mut(|a, b| a.profile.role == b.profile.role) {
            let range = start..start + run.len();
            run.iter_mut().for_each(|card| card.run = range.clone());
            start = range.end;
        }
        let mut by_key = by_position.clone();
        by_key.iter_mut().for_each(|list| list.sort_by_key(|&at| &cards[at].key));
        let by_name = cards.iter().enumerate().map(|(at, card)| (card.name.clone(), at)).collect();
        Self { cards, by_name, by_position, by_key, parallel: Default::default() }
    }

    fn named_like(&self, key: &str, role: Role) -> &[usize] {
        let list = &self.by_key[role as usize];
        around(list, list.partition_point(|&at| self.cards[at].key.as_str() < key))
    }

    /// The nearest cards of a role, and those that are as far into a neighbouring run as `own` is into its own.
    fn placed_near(&self, own: usize, role: Role) -> impl Iterator<Item = usize> {
        let (list, offset) = (&self.by_position[role as usize], own - self.cards[own].run.start);
        let near = around(list, list.partition_point(|&at| at < own));
        let twins = near.iter().filter_map(move |&at| self.cards[at].run.clone().nth(offset));
        near.iter().copied().chain(twins)
    }

    /// What the positions of two cards say, in points.
    fn nearness(&self, own: usize, other: usize) -> f32 {
        let (a, b) = (&self.cards[own], &self.cards[other]);
        if a.run.len() > 2 && a.run.len() == b.run.len() && own - a.run.start == other - b.run.start {
            return 8.0;
        }
        let distance = a.position.abs_diff(b.position).max(1) as f32;
        // A palette that many share mostly comes before them.
        -4.0 * distance.log2() + if a.set == b.set { 6.0 } else { 0.0 } + if other < own { 0.5 } else { 0.0 }
    }
}

fn around(list: &[usize], middle: usize) -> &[usize] {
    &list[middle.saturating_sub(REACH)..list.len().min(middle + REACH)]
}

/// The files that could have `role` in a picture with all of `known`, best first.
pub(super) fn ranked(known: &[Subject], role: Role) -> Vec<Location> {
    let mut homes: Vec<(&Arc<Siblings>, bool)> = Vec::new();
    for siblings in known.iter().filter_map(|subject| Some(&subject.location.as_ref()?.siblings)) {
        let beside = |word: &&str| siblings.beside(|name| likeness::with_word(name, word));
        let parallel = Catalogue::of(siblings).parallel[role as usize]
            .get_or_init(|| likeness::words(role).iter().filter_map(beside).collect());
        if !homes.iter().any(|(home, _)| Arc::ptr_eq(home, siblings)) {
            homes.push((siblings, false));
            // The input's own are enough; each companion's would be read all over again.
            let is_first = homes.len() == 1;
            homes.extend(parallel.iter().filter(|_| is_first).map(|home| (home, true)));
        }
    }
    let mut scored: Vec<_> =
        homes.into_iter().flat_map(|(home, parallel)| weigh(known, role, home, parallel)).collect();
    scored.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    scored.into_iter().map(|(_, location)| location).collect()
}

/// In a parallel archive only the same name or number counts.
fn weigh(known: &[Subject], role: Role, home: &Arc<Siblings>, is_parallel: bool) -> Vec<(f32, Location)> {
    let catalogue = Catalogue::of(home);
    let place = |subject: &Subject| {
        let location = subject.location.as_ref().filter(|location| Arc::ptr_eq(&location.siblings, home))?;
        catalogue.by_name.get(&location.name).copied()
    };
    let places: Vec<_> = known.iter().map(place).collect();
    let named = known.iter().flat_map(|subject| catalogue.named_like(&subject.key, role)).copied();
    let placed = places.iter().flatten().flat_map(|&own| catalogue.placed_near(own, role));
    let mut candidates: Vec<_> = named.chain(placed).collect();
    candidates.sort_unstable();
    candidates.dedup();
    let score = |at: usize| {
        let card = &catalogue.cards[at];
        let (mut fit, mut kinship) = (0.0, 0.0);
        for (subject, place) in known.iter().zip(&places) {
            fit += subject.profile.fit(&card.profile);
            kinship += likeness::points(&subject.key, &card.key) + place.map_or(0.0, |own| catalogue.nearness(own, at));
        }
        let is_namesake = known.iter().any(|subject| subject.key == card.key);
        let is_possible = is_namesake || (!is_parallel && fit > MISFIT * 0.75);
        is_possible.then(|| (fit + kinship / known.len() as f32, home.location(&card.name)))
    };
    candidates.into_iter().filter_map(score).collect()
}
