//! How often the companions that are found are those of the corpus's sets.
//!
//! The corpus holds only a few files of each game, so all sets of a game go into one folder, one set after another.
//! Within a set, files are in the order of their names and member numbers.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;

use crate::support::{Desk, corpus};

/// The share of sets in which every companion has the expected bytes.
fn share(with_names: bool) -> f64 {
    let folder = corpus().join("nitro/graphics");
    let sets: Vec<Value> = serde_json::from_slice(&fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let (desk, mut placed, mut asked) = (Desk::new(), BTreeMap::new(), Vec::new());
    for (number, set) in sets.iter().enumerate().filter(|(_, set)| set["files"]["ncgr"].is_string()) {
        let files = set["files"].as_object().unwrap();
        let mut names: Vec<_> = files.values().map(|file| file.as_str().unwrap()).collect();
        let own = |name: &str| name.splitn(3, '-').last().unwrap().to_owned();
        names.sort_by_key(|name| own(name));
        for name in names {
            let (game, position) = (name.split('-').next().unwrap(), placed.len());
            let path = match own(name) {
                _ if !with_names => format!("{game}/{position:04}"),
                // Member numbers of different archives must not meet.
                own if own.starts_with(|letter: char| letter.is_ascii_digit()) => format!("{game}/{position:04}"),
                own => format!("{game}/{own}"),
            };
            desk.put(placed.entry(name).or_insert(path), fs::read(folder.join(name)).unwrap());
        }
        asked.push((number, files));
    }
    let right = asked.iter().filter(|(number, files)| {
        let path = |role: &str| files.get(role).map(|name| &placed[name.as_str().unwrap()]);
        let main = path("nscr").or(path("ncer")).or(path("ncgr")).unwrap();
        let said = desk.command(&format!("convert {main} -o out/{number}/")).output().unwrap().stderr;
        let said = String::from_utf8_lossy(&said);
        [("tiles", "ncgr"), ("palette", "nclr")].into_iter().all(|(word, role)| {
            let chosen = said.lines().next().and_then(|line| line.split(&format!("{word} ")).nth(1)?.split(',').next());
            let expected = path(role).unwrap();
            expected == main || chosen.is_some_and(|at| desk.path(at).is_file() && desk.read(at) == desk.read(expected))
        })
    });
    let right = right.count();
    println!("{} names: {right} of {}", if with_names { "with" } else { "without" }, asked.len());
    right as f64 / asked.len() as f64
}

#[test]
#[ignore = "needs the corpus"]
fn most_sets_are_paired_as_expected() {
    let [named, nameless] = [true, false].map(share);
    assert!(named > 0.7 && nameless > 0.7);
}
