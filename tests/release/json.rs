//! The keys of the JSON that commands print or write, and the columns of the CSV.

use serde_json::Value;

use crate::snapshot::Snapshot;
use crate::support::{Desk, argument, samples};

fn add_printed(snapshot: &mut Snapshot, desk: &Desk, line: &str) {
    let output = desk.run(line);
    snapshot.add(line, format!("(exits with {})", output.status.code().unwrap()));
    for object in String::from_utf8(output.stdout).unwrap().lines() {
        snapshot.add_json(line, &serde_json::from_str(object).unwrap());
    }
}

fn compare_on_every_sample(command: &str) {
    let (desk, mut snapshot) = (Desk::new(), Snapshot::default());
    for sample in [samples(""), samples("damaged/")].concat() {
        add_printed(&mut snapshot, &desk, &format!("{command} {} --json", argument(&sample)));
    }
    snapshot.compare(&format!("{command}.txt"));
}

#[test]
fn info_keeps_its_keys() {
    compare_on_every_sample("info");
}

#[test]
fn check_keeps_its_keys() {
    compare_on_every_sample("check");
}

#[test]
fn lists_rescues_atlases_and_galleries_keep_their_keys() {
    let (desk, mut snapshot) = (Desk::new(), Snapshot::default());
    for input in ["card", "public.sav", "note.kwz", "damaged/ruined.ppm"] {
        add_printed(&mut snapshot, &desk, &format!("card list {input} --json"));
    }
    for input in ["card.img", "damaged/no-sound.ppm"] {
        add_printed(&mut snapshot, &desk, &format!("recover {input} --json"));
    }

    let line = "card list card --csv";
    for column in desk.output(line).lines().next().unwrap().split(',') {
        snapshot.add(line, column);
    }

    for (input, name) in [("hero.ncer", "cells"), ("hero.nanr", "animations")] {
        let line = format!("convert {input} --sheet -o {name}.png");
        desk.output(&line);
        snapshot.add_json(&line, &serde_json::from_slice(&desk.read(&format!("{name}.json"))).unwrap());
    }

    std::fs::copy(desk.path("damaged/ruined.ppm"), desk.path("card/ruined.ppm")).unwrap();
    desk.run("gallery card -o site");
    snapshot.add_json("gallery card: window.GALLERY in notes.js", &gallery_data(&desk.read("site/notes.js")));
    snapshot.compare("reports.txt");
}

/// The script sets one global, from a string that holds JSON.
fn gallery_data(script: &[u8]) -> Value {
    let (_, rest) = str::from_utf8(script).unwrap().split_once("window.GALLERY = JSON.parse(").unwrap();
    let text: String = serde_json::from_str(rest.rsplit_once(')').unwrap().0).unwrap();
    serde_json::from_str(&text).unwrap()
}
