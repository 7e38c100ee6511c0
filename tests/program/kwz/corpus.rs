//! Real notes.

use std::fs;

use serde_json::Value;

use super::*;
use crate::support::{Desk, corpus};

fn real(name: &str) -> Vec<u8> {
    fs::read(corpus().join("flipnote").join(name)).unwrap()
}

fn entries() -> Vec<(String, Value)> {
    let all: Vec<Value> = serde_json::from_slice(&real("expected.json")).unwrap();
    let named = all.into_iter().map(|entry| (entry["file"].as_str().unwrap().to_owned(), entry));
    let found: Vec<_> = named.filter(|(name, _)| name.starts_with("kwz/")).collect();
    assert!(!found.is_empty());
    found
}

#[test]
#[ignore = "needs the corpus"]
fn real_notes_keep_their_bytes_through_edit() {
    for (name, _) in entries() {
        let desk = Desk::new();
        desk.put(&name, real(&name)).run(&format!("edit {name} -o edited"));
        assert!(desk.read("edited") == real(&name), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn short_real_notes_keep_their_bytes_through_pack() {
    // Each frame is three pictures, which takes minutes for all notes in a test build.
    for (name, _) in entries().into_iter().filter(|(_, entry)| entry["frame_count"].as_u64() <= Some(12)) {
        let desk = Desk::new();
        desk.put(&name, real(&name)).run(&format!("unpack {name} -o parts"));
        desk.run("pack parts -o packed");
        assert!(desk.read("packed") == real(&name), "{name}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn real_conversions_agree_with_nintendo() {
    let (desk, ppm, kwz) = (Desk::new(), real("ppm/pekira-beach.ppm"), real("kwz/pekira-beach.kwz"));
    desk.put("a.ppm", &ppm).put("b.kwz", &kwz).run("convert a.ppm -o a.kwz");
    desk.run("convert b.kwz -o b.ppm");
    assert!(shown(&desk.read("a.kwz")) == shown(&kwz));
    assert!(shown(&desk.read("b.ppm")) == shown(&ppm));
    let id = |file: &[u8]| Note::parse(file).unwrap().metadata().authors.parent.id.clone();
    assert_eq!((id(&desk.read("a.kwz")), id(&desk.read("b.ppm"))), (id(&kwz), id(&ppm)));
}
