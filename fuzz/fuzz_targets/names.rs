//! What users type: lists of paths, name templates, IDs and colours.

#![no_main]

use std::path::{Component, Path};

use parapara::convert::{self, Event, Options, Target};
use parapara::flipnote::ppm::{Draft, Frame};
use parapara::flipnote::{ConsoleId, Timestamp, kwz};
use parapara::nitro::graphics::Colour;
use parapara::{Inputs, Output};
use parapara_fuzz::files::Scratch;

fn assert_reads_back<T: std::str::FromStr + ToString + PartialEq>(text: &str) {
    if let Ok(value) = text.parse::<T>() {
        assert!(value.to_string().parse::<T>().is_ok_and(|again| again == value));
    }
}

/// With no slash or drive, a listed path leads at most one folder up, and so stays inside `scratch`.
fn walk_list(scratch: &Scratch, data: &[u8]) {
    let confined: Vec<u8> = data.iter().map(|&byte| if b"/\\:".contains(&byte) { b'_' } else { byte }).collect();
    std::fs::create_dir(scratch.path("here")).unwrap();
    let before = std::env::current_dir().unwrap();
    std::env::set_current_dir(scratch.path("here")).unwrap();
    let mut inputs = Inputs::default();
    inputs.list = Some(scratch.put("list.txt", &confined));
    inputs.walk().for_each(drop);
    std::env::set_current_dir(before).unwrap();
}

/// The text is also the author's name, so fields bring in any character.
fn convert_named(scratch: &Scratch, text: &str) {
    let mut options = Options::default();
    let Ok(template) = text.parse() else { return };
    (options.name, options.to) = (Some(template), Some(Target::Ppm));
    let author: String = text.chars().rev().take(5).collect();
    let Ok(mut draft) = Draft::new(&author, ConsoleId(0x5123_4560_00AB_CDEF), Timestamp(0)) else { return };
    draft.push(Frame::default());
    let (inputs, out) = (Inputs::new([scratch.put("note.ppm", &draft.to_bytes().unwrap())]), scratch.path("out"));
    let is_inside = |path: &Path| path.starts_with(&out) && !path.components().any(|step| step == Component::ParentDir);
    let report = |event: Event<'_>| assert!(!matches!(event, Event::Wrote { output, .. } if !is_inside(output)));
    convert::run(&inputs, &Output::at(&out), &options, report).unwrap();
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (scratch, text) = (Scratch::default(), String::from_utf8_lossy(data));
    assert_reads_back::<ConsoleId>(&text);
    assert_reads_back::<kwz::Id>(&text);
    assert_reads_back::<Colour>(&text);
    walk_list(&scratch, data);
    convert_named(&scratch, &text);
});
