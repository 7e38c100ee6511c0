//! Fits the weights of the signals to labelled pictures of whole games, and checks that they hold for a game that was
//! left out. `docs/graphics.md` has the results.

#![cfg(test)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parapara_nitro::graphics::pairing::chain::{self, User};
use parapara_nitro::graphics::pairing::{File, Link, Name, Signal, Signals, UNMOVED, WEIGHTS, pair_by};
use rayon::prelude::*;
use serde_json::Value;

use super::group::files_with;
use crate::model::{Role, Workspace};

/// How strongly a weight is held to its starting value.
const STIFFNESS: f32 = 1.0;
/// How many users on each side of the labelled ones stay in a chain.
const CONTEXT: usize = 8;

/// The files that are paired together, and the right answers for some of them.
#[derive(Clone)]
struct Group {
    game: String,
    files: Vec<File>,
    labels: BTreeMap<usize, Vec<Answer>>,
    /// Whether it is a copy without names, which shows how far places and pictures alone lead.
    is_nameless_copy: bool,
}

#[derive(Clone)]
struct Answer {
    tiles: Option<usize>,
    palette: Option<usize>,
    row: usize,
}

fn groups(games: &Path) -> Vec<Group> {
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(games.join("expected.json")).unwrap()).unwrap();
    let (workspace, mut groups) = (Workspace::on_disk(), BTreeMap::<PathBuf, (Group, Vec<PathBuf>)>::new());
    for case in &cases {
        let game = case["game"].as_str().unwrap();
        let open =
            |name: &Value| Some(workspace.open(games.join(game).join(name.as_str()?)).unwrap().location.unwrap());
        let own = open(&case["file"]).unwrap();
        let (group, paths) = groups.entry(own.siblings.path()).or_insert_with(|| {
            let (files, places) = files_with(&own.siblings);
            let group = Group { game: game.into(), files, labels: BTreeMap::new(), is_nameless_copy: false };
            (group, places.iter().map(|(folder, name)| folder.location(name).path()).collect())
        });
        let number =
            |name: &Value| open(name).and_then(|location| paths.iter().position(|path| *path == location.path()));
        let answer = |of: &Value| {
            let [row, at] = ["row", "palette_at_row"].map(|key| of[key].as_u64().unwrap_or(0) as usize);
            Answer { tiles: number(&of["tiles"]), palette: number(&of["palette"]), row: UNMOVED + at - row }
        };
        let answers = [case].into_iter().chain(case["also"].as_array().into_iter().flatten()).map(answer).collect();
        group.labels.insert(number(&case["file"]).unwrap(), answers);
    }
    let mut groups: Vec<Group> = groups.into_values().map(|(group, _)| group).collect();
    let mut copies: Vec<Group> = groups.iter().filter(|group| !group.files[0].name.is_number()).cloned().collect();
    for copy in &mut copies {
        copy.is_nameless_copy = true;
        copy.files.iter_mut().enumerate().for_each(|(number, file)| file.name = Name::new(number.to_string()));
    }
    groups.append(&mut copies);
    groups
}

/// A chain, with the looks that are right for some of its users.
struct Example {
    users: Vec<User>,
    right: Vec<(usize, Vec<u64>)>,
}

fn examples(group: &Group, weights: &Signals) -> Vec<Example> {
    let mut chains = Vec::new();
    let pairings = pair_by(&group.files, weights, Some(&mut chains));
    let example = |(link, users): (Link, Vec<User>)| {
        let looks = |user: &User| {
            let choice = |answer: &Answer| match link {
                Link::File(Role::Tiles) => answer.tiles,
                Link::File(Role::Palette) => answer.palette,
                Link::File(_) => None,
                Link::Row => Some(answer.row).filter(|_| answer.palette == pairings[user.file].palette.file()),
            };
            let choices: Vec<_> = group.labels.get(&user.file)?.iter().filter_map(choice).collect();
            Some(
                user.candidates
                    .iter()
                    .filter(|own| choices.contains(&own.choice))
                    .map(|own| own.look)
                    .collect::<Vec<_>>(),
            )
        };
        let right: Vec<_> = users
            .iter()
            .enumerate()
            .filter_map(|(at, user)| Some((at, looks(user)?)))
            .filter(|(_, looks)| !looks.is_empty())
            .collect();
        let (first, end) = (right.first()?.0.saturating_sub(CONTEXT), users.len().min(right.last()?.0 + CONTEXT + 1));
        Some(Example {
            users: users[first..end].to_vec(),
            right: right.into_iter().map(|(at, looks)| (at - first, looks)).collect(),
        })
    };
    chains.into_iter().filter_map(example).collect()
}

impl Example {
    fn expected_signals(&mut self, weights: &Signals) -> Signals {
        let mut sum = chain::solve(&mut self.users, weights);
        for candidate in self.users.iter().flat_map(|user| &user.candidates).filter(|own| own.chance > 1e-5) {
            sum.add_all(candidate.signals.as_ref().unwrap(), candidate.chance);
        }
        sum
    }

    /// The slope of the logarithm of the chance of the right answers.
    fn gradient(&mut self, weights: &Signals) -> Signals {
        for candidate in self.users.iter_mut().flat_map(|user| &mut user.candidates) {
            candidate.score = candidate.signals.as_ref().unwrap().score(weights);
        }
        let free = self.expected_signals(weights);
        for (at, looks) in &self.right {
            self.users[*at]
                .candidates
                .iter_mut()
                .filter(|own| !looks.contains(&own.look))
                .for_each(|wrong| wrong.score -= 60.0);
        }
        let mut held = self.expected_signals(weights);
        held.add_all(&free, -1.0);
        held
    }
}

/// Climbs from `start` with Adam. No weight may change its sign.
fn fit(groups: &[&Group], start: &Signals) -> Signals {
    const STEPS: i32 = 40;
    let mut weights = *start;
    // Later choices depend on earlier ones, so the examples are made again with better weights.
    for _ in 0..2 {
        let of_group = |group: &&Group| {
            let share = if group.is_nameless_copy { 0.5 } else { 1.0 };
            examples(group, &weights).into_iter().map(move |example| (share, example))
        };
        let mut all: Vec<_> = groups.iter().flat_map(of_group).collect();
        let (mut mean, mut square) = (Signals::NONE.0, Signals::NONE.0);
        for step in 1..=STEPS {
            let mut slope = Signals::NONE;
            all.iter_mut().for_each(|(share, example)| slope.add_all(&example.gradient(&weights), *share));
            for (at, weight) in weights.0.iter_mut().enumerate() {
                let slope = slope.0[at] + STIFFNESS * (start.0[at] - *weight);
                (mean[at], square[at]) = (0.8 * mean[at] + 0.2 * slope, 0.95 * square[at] + 0.05 * slope * slope);
                let direction =
                    mean[at] / (1.0 - 0.8_f32.powi(step)) / ((square[at] / (1.0 - 0.95_f32.powi(step))).sqrt() + 1e-3);
                let moved = *weight + 0.25 * (1.0 - (step - 1) as f32 / STEPS as f32) * direction;
                *weight = if moved * start.0[at] < 0.0 { 0.0 } else { moved };
            }
        }
    }
    weights
}

/// How many labelled pictures get the right tiles, palette and row, and how many there are.
fn score(groups: &[&Group], weights: &Signals) -> (usize, usize) {
    let of_group = |group: &&Group| {
        let mut chains = Vec::new();
        pair_by(&group.files, weights, Some(&mut chains));
        let is_right = |(&file, answers): (&usize, &Vec<Answer>)| {
            let users = || {
                chains.iter().flat_map(|(link, users)| {
                    users.iter().filter(|user| user.file == file).map(move |user| (*link, user))
                })
            };
            let holds = |answer: &Answer, (link, user): (Link, &User)| {
                let choice = match link {
                    Link::File(Role::Tiles) => answer.tiles,
                    Link::File(_) => answer.palette,
                    Link::Row => Some(answer.row),
                };
                user.candidates.iter().any(|own| Some(own.choice) == choice && own.look == user.best().look)
            };
            users().next().is_some() && answers.iter().any(|answer| users().all(|user| holds(answer, user)))
        };
        group.labels.iter().map(is_right).collect::<Vec<_>>()
    };
    let results: Vec<bool> = groups.iter().filter(|group| !group.is_nameless_copy).flat_map(of_group).collect();
    (results.iter().filter(|&&is_right| is_right).count(), results.len())
}

#[test]
#[ignore = "needs the corpus"]
fn the_weights_hold_for_a_game_that_is_left_out() {
    let corpus = PathBuf::from(std::env::var_os("PARAPARA_CORPUS").expect("PARAPARA_CORPUS names the corpus"));
    let groups = groups(&corpus.join("nitro/games"));
    let all: Vec<&Group> = groups.iter().collect();
    let mut games: Vec<&str> = groups.iter().map(|group| &*group.game).collect();
    games.sort_unstable();
    games.dedup();
    let held_out = |game: &&str| {
        let (own, others): (Vec<&Group>, Vec<&Group>) = all.iter().partition(|group| group.game == *game);
        let (right, total) = score(&own, &fit(&others, &Signals::JUDGED));
        println!("{game}: {right} of {total} with the weights of the other games");
        right
    };
    let right: usize = games.par_iter().map(held_out).sum();
    let fitted = fit(&all, &Signals::JUDGED);
    Signal::ALL.iter().for_each(|&signal| println!("{signal:?} = {:.1}", fitted[signal]));
    println!(
        "left out: {right}; unfitted: {:?}; fitted: {:?}; in use: {:?}",
        score(&all, &Signals::JUDGED),
        score(&all, &fitted),
        score(&all, &WEIGHTS)
    );
    assert!(right >= 265, "{right}");
}
