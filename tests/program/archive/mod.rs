//! Archives as one tree: naming members, unpacking, packing and replacing.

mod hostile;
mod peers;
mod rom;
pub mod samples;

use std::fs;

use parapara::nitro::archive::{Pak, PakVersion};
use parapara::nitro::compression::Codec;
use serde_json::{Value, json};

use crate::support::{Desk, note};
use samples::{layered, narc, noise, pak, squeezed, text};

fn column(desk: &Desk, archive: &str, key: &str) -> Value {
    let info = desk.run(&format!("info --json {archive}")).json();
    info["members"].as_array().unwrap().iter().map(|member| member[key].clone()).collect()
}

fn content(desk: &Desk, stream: &str) -> Vec<u8> {
    desk.run(&format!("decompress {stream} -o -")).0.stdout
}

/// Unpacks `name` to `flat`, and recursively to `deep`.
#[track_caller]
fn survives(desk: &Desk, name: &str) {
    for (folder, flag) in [("flat", ""), ("deep", "--recursive")] {
        desk.run(&format!("unpack {name} {flag} -o {folder}"));
        assert!(desk.run(&format!("pack {folder} -o -")).0.stdout == desk.read(name), "{name} {flag}");
    }
}

#[test]
fn a_member_is_named_as_a_path_at_any_depth() {
    let desk = Desk::new();
    desk.put("game.nds", samples::rom()).put("notes.narc", narc(&[squeezed(Codec::Lz10, &note(2))]));
    assert_eq!(column(&desk, "game.nds/data/a.narc", "format"), json!([null, "lz11", "narc"]));
    assert_eq!(column(&desk, "game.nds/DATA/a.narc", "compression"), json!([null, "lz11", "lz10"]));
    assert_eq!(content(&desk, "game.nds/data/a.narc/2/0"), [7; 99]);
    assert_eq!(content(&desk, "game.nds/1/01.bin"), text("one"));
    desk.exits(1, "info game.nds/data/a.narc/3").says("has no member 3");
    desk.run("convert notes.narc --to gif -o out");
    assert_eq!(desk.files("out"), ["0.gif"]);
}

#[test]
fn an_edit_at_depth_leaves_other_members_as_stored() {
    let desk = Desk::new();
    survives(desk.put("a.narc", layered()), "a.narc");
    assert_eq!(desk.files("flat"), ["0.bin", "1.bin.lz11", "2.narc.lz10", "parapara.json"]);
    desk.put("deep/2.narc/0.bin", [8; 500]).run("pack deep -o b.narc");
    assert_eq!(content(&desk, "b.narc/2/0"), [8; 500]);
    assert_eq!(column(&desk, "b.narc/2", "compression"), json!(["rle", null]));
    desk.run("unpack b.narc -o b");
    assert_eq!(desk.read("b/1.bin.lz11"), desk.read("flat/1.bin.lz11"));

    desk.put("new", [8; 500]).run("replace a.narc 2/0 new -o c.narc");
    assert_eq!(desk.read("c.narc"), desk.read("b.narc"));
    desk.put("same", text("one")).run("replace a.narc 1 same -o d.narc");
    assert_eq!(desk.read("d.narc"), layered());
}

#[test]
fn numbered_members_are_added_removed_and_renamed() {
    let desk = Desk::new();
    desk.put("a.narc", narc(&[text("a"), text("b"), text("c")])).run("unpack a.narc -o a");
    fs::rename(desk.path("a/1.bin"), desk.path("a/1.txt")).unwrap();
    assert!(!desk.put("a/3.bin", "d").run("pack a -o b.narc").messages().contains("warning"));
    assert_eq!(desk.read("b.narc"), narc(&[text("a"), text("b"), text("c"), "d".into()]));
    fs::remove_file(desk.path("a/0.bin")).unwrap();
    desk.run("pack a -o c.narc").says("the ids of 2 members change").says("3.bin becomes member 2");
    assert_eq!(desk.read("c.narc"), narc(&[text("b"), text("c"), "d".into()]));
}

#[test]
fn a_plain_folder_becomes_a_narc() {
    let desk = Desk::new();
    for name in ["z.txt", "a/b/deep.txt", "a/x.txt", "c/y.txt", ".DS_Store"] {
        desk.put(format!("plain/{name}"), name);
    }
    desk.run("pack plain -o a.carc");
    assert_eq!(column(&desk, "a.carc", "path"), json!(["z.txt", "a/x.txt", "a/b/deep.txt", "c/y.txt"]));
    assert_eq!(desk.run("info --json a.carc").json()["compression"], "lz10");

    desk.put("inner.narc", layered()).run("unpack a.carc -o a");
    desk.run("unpack inner.narc -o a/c/inner.narc");
    fs::remove_dir_all(desk.path("a/a")).unwrap();
    desk.put("a/new.txt", "new").run("pack a -o b.carc").says("c/y.txt from 3 to 2");
    assert_eq!(column(&desk, "b.carc", "path"), json!(["z.txt", "new.txt", "c/y.txt", "c/inner.narc"]));
    desk.run("unpack b.carc -o b");
    assert_eq!(desk.read("b/c/inner.narc"), layered());
    assert!(!desk.text("b/parapara.json").contains("[\"a\","));

    let numbered: Vec<Vec<u8>> = (0..11).map(|number| vec![number; 3]).collect();
    (0..11).for_each(|number| _ = desk.put(format!("numbers/{number}.bin"), &numbered[number]));
    assert_eq!(desk.run("pack numbers --to narc -o -").0.stdout, narc(&numbered));
}

#[test]
fn a_201_member_is_unpacked_plain_and_is_a_stream_only_while_that_is_smaller() {
    let desk = Desk::new();
    let members = [squeezed(Codec::Lzss, &text("a")), text("raw"), squeezed(Codec::Lzss, b"grew"), vec![9]];
    survives(desk.put("a.pak", pak(PakVersion::V201, &members, &[0, Pak::FLAG, 0, 0])), "a.pak");
    assert_eq!([desk.read("flat/0.bin"), content(&desk, "a.pak/0")], [text("a"), text("a")]);
    for (new, codec) in [(text("longer"), json!("lzss")), (noise(300), Value::Null)] {
        desk.put("flat/0.bin", &new).run("pack flat -o b.pak --force");
        desk.run("replace a.pak 0 flat/0.bin -o c.pak --force");
        assert_eq!(desk.read("b.pak"), desk.read("c.pak"));
        assert_eq!(column(&desk, "b.pak", "compression")[0], codec);
        assert_eq!(samples::word(&desk.read("b.pak"), 20), new.len());
    }
}

#[test]
fn a_plain_pak_keeps_its_flags_and_its_unpadded_end() {
    let desk = Desk::new();
    let mut file = pak(PakVersion::Plain, &[squeezed(Codec::Rle, &[1; 50]), "DMY!!".into()], &[Pak::FLAG; 2]);
    file.truncate(file.len() - 3);
    survives(desk.put("noname", file), "noname");
    desk.put("deep/0.bin", [2; 900]).put("deep/2.bin", "x").run("pack deep -o b.pak");
    assert_eq!(content(&desk, "b.pak/0"), [2; 900]);
    assert_eq!(Pak::parse(&desk.read("b.pak"), PakVersion::Plain).unwrap().flags, [Pak::FLAG; 3]);
    assert!(desk.read("b.pak").ends_with(b"DMY!!\0\0\0x"));
}
