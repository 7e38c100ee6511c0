//! `info` and `check`.

use parapara::flipnote::ppm::{Draft, Frame};
use serde_json::json;

use crate::support::{Desk, ID, SAVED, draft, note};

#[test]
fn info_gives_the_documented_keys() {
    let desk = Desk::new();
    let said = desk.put("n.ppm", note(6)).run("info n.ppm --json").json();
    let expected = json!({
        "path": "n.ppm", "format": "ppm", "frame_count": 6, "fps": 12.0, "seconds": 0.5, "loop": true, "locked": false,
        "modified": "2010-01-01T12:00:00", "signature": "absent", "thumbnail_frame": 0,
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&said[key], value, "{key}");
    }
    assert_eq!(said["authors"]["root"]["id"], "5123456000ABCDEF");
    assert_eq!(said["authors"]["current"]["region"], "Americas");
    desk.run("info n.ppm").says("6 frames at 12 fps").says("Tester");
}

#[test]
fn a_name_cannot_steer_the_terminal() {
    let mut draft = Draft::new("\u{1b}[2J\u{9b}\u{E008}", ID, SAVED).unwrap();
    draft.push(Frame::default());
    let desk = Desk::new();
    desk.put("n.ppm", draft.to_bytes().unwrap());
    for line in ["info n.ppm", "info n.ppm --json"] {
        assert!(!desk.run(line).says("😃").text().contains(['\u{1b}', '\u{9b}']));
    }
    assert_eq!(desk.run("info n.ppm --json").json()["authors"]["root"]["name"], "\u{1b}[2J\u{9b}\u{E008}");
}

#[test]
fn check_lists_every_fault_with_its_place() {
    let mut bytes = note(3);
    bytes[0x10] = 7;
    bytes[0x6A8 + 4..][..4].fill(0x7F);
    let desk = Desk::new();
    let said = desk.put("n.ppm", bytes).exits(1, "check n.ppm --json").json();
    let fault = |index: usize| ["severity", "field", "offset"].map(|key| said["faults"][index][key].clone());
    assert_eq!(fault(0), [json!("warning"), json!("lock"), json!(0x10)]);
    assert_eq!(fault(1), [json!("fatal"), json!("frame offset"), json!(0x6AC)]);
    assert_eq!((&said["plays"], &said["console"]["accepts"]), (&json!(false), &json!(false)));
}

#[test]
fn playing_here_and_on_a_console_are_judged_apart() {
    let (desk, draft) = (Desk::new(), draft(1));
    let name = draft.name_on_disk(None);
    desk.put("renamed.ppm", draft.to_bytes().unwrap()).put(&name, draft.to_bytes().unwrap());
    desk.run("check renamed.ppm")
        .says("whole; signature absent; plays here; a console would refuse it")
        .says("name on disk");
    let objections = |flags: &str| {
        desk.run(&format!("check {name} --json {flags}")).json()["console"]["objections"].as_array().unwrap().len()
    };
    assert_eq!(
        [objections(""), objections("--console 5123456000ABCDEF"), objections("--console 5123456000ACCDEF")],
        [1, 1, 2]
    );
}

#[test]
fn what_is_not_a_note_is_called_what_it_is() {
    let cases: [(&str, &[u8], &str); 5] = [
        ("photo.ppm", b"P6 1 1 255 abc", "Netpbm"),
        ("._n.ppm", b"\0\x05\x16\x07", "macOS"),
        ("empty.ppm", b"", "empty"),
        ("wiped.ppm", &[0; 99], "wiped"),
        ("page.ppm", b"<!DOCTYPE html>", "web page"),
    ];
    let desk = Desk::new();
    for (name, bytes, words) in cases {
        desk.put(name, bytes);
        for command in ["info", "check", "convert"] {
            desk.exits(1, &format!("{command} {name}")).says(words);
        }
        assert!(desk.exits(1, &format!("info {name} --json")).json()["error"].is_string());
    }
}

#[test]
fn a_folder_is_listed_in_order() {
    let desk = Desk::new();
    let names: Vec<_> = (0..150).map(|number| format!("{number:03}.ppm")).collect();
    let bytes = note(1);
    names.iter().for_each(|name| _ = desk.put(name, &bytes));
    let listed = desk.run("info . --json").json_lines();
    assert_eq!(listed.iter().map(|line| &line["path"].as_str().unwrap()[2..]).collect::<Vec<_>>(), names);
}

#[test]
fn a_3ds_note_is_found_by_either_id_and_never_named_as_a_dsi_note() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).run("convert n.ppm -o card/n.kwz");
    let own = desk.run("info card/n.kwz --json").json()["authors"]["current"]["id"].as_str().unwrap().to_owned();
    let found = |id: &str| desk.run(&format!("card list card --json --id {id}")).json_lines().len();
    assert_eq!([own.as_str(), "5123456000ABCDEF", "5123456000ABCDE0"].map(found), [1, 1, 0]);
    for command in ["edit card/n.kwz -o x.ppm", "repair card/n.kwz -o x.ppm", "edit n.ppm -o x.kwz"] {
        desk.exits(1, command).says("`parapara convert` turns one into the other");
    }
}
