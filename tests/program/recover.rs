//! Getting notes back from images and dumps.

use serde_json::Value;

use crate::images::{Image, long_note, partitioned, tool};
use crate::support::Desk;

/// Recovers `card.img`, and gives each finding with the bytes of its file.
fn recover(desk: &Desk) -> Vec<(Value, Vec<u8>)> {
    let with_bytes = |found: Value| {
        let bytes = found["path"].as_str().map(|path| desk.read(path)).unwrap_or_default();
        (found, bytes)
    };
    desk.run("recover card.img -o out --json").json_lines().into_iter().map(with_bytes).collect()
}

fn noise(length: usize) -> Vec<u8> {
    (0..length as u64)
        .map(|index| ((index + 9).wrapping_pow(5).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8)
        .collect()
}

#[test]
fn a_fragmented_note_comes_back_however_much_of_the_file_system_is_left() {
    let note = long_note(1);
    let split = || Image::fragmented(&note);
    let entry = split().find(b"SPLIT   PPM");
    let cases = [
        (split().0, "file"),
        (partitioned(false, &[&split().0]), "file"),
        (split().wipe_tables(1).0, "file"),
        (split().link(3, 2).0, "file"),
        (split().without("split.ppm").0, "deleted"),
        (split().set_word(entry, 0).0, "carved"),
    ];
    for (image, method) in cases {
        let found = recover(Desk::new().put("card.img", image));
        let [(found, bytes)] = &found[..] else { panic!("{method}: {} notes", found.len()) };
        assert!(found["found"] == method && found["state"] == "unsigned" && found["fragments"] == 2, "{found}");
        assert!(*bytes == note);
    }
}

#[test]
fn a_ruined_file_system_falls_back_to_carving() {
    let card = || Image::new(16).with("a/b.ppm", long_note(1));
    for image in [card().wipe_tables(2), card().set_word(0xD, 0)] {
        let found = recover(Desk::new().put("card.img", image.0));
        assert!(found.len() == 1 && found[0].1 == long_note(1));
    }
}

#[test]
fn carving_rejects_false_hits_drops_copies_and_replaces_nothing() {
    let (desk, a, b) = (Desk::new(), long_note(1), long_note(2));
    let start = (256 << 10) - 2;
    let false_hit = [&a[..16], &noise(3000)].concat();
    desk.put("card.img", [&noise(start), &a, &b"PARAGRAPH"[..], &false_hit, &a, &a[..30_000], &noise(99), &b].concat());
    let found = recover(&desk);
    assert!(found.len() == 2 && found[0].1 == a && found[1].1 == b && found[0].0["offset"] == start);
    let path = found[0].0["path"].as_str().unwrap();
    let header_name = desk.run(&format!("info {path} --json")).json()["filename"].clone();
    assert_eq!(found[0].0["name"], header_name);

    desk.run("recover card.img -o out").says("duplicates dropped: 2; already there: 2");
    assert_eq!(desk.files("out").len(), 2);
    desk.put(path, "mine");
    assert!(recover(&desk)[0].1 == a && desk.text(path) == "mine" && desk.files("out").len() == 3);
}

#[test]
fn partial_and_lost_notes_are_told_apart() {
    let (desk, cut) = (Desk::new(), long_note(2));
    let image = Image::new(16).with("d/x", "").with("d/An old note.ppm", long_note(1)).without("d/An old note.ppm");
    desk.put("card.img", image.with("over", noise(9000)).with("cut.ppm", &cut[..30_000]).0);
    let found = recover(&desk);
    assert_eq!(found.len(), 2);
    assert!(found[0].0["state"] == "partial" && found[0].1 == cut[..30_000]);
    assert!(found[1].0["state"] == "lost" && found[1].0["name"] == "An old note");
    desk.run(&format!("repair {} -o fixed.ppm", found[0].0["path"].as_str().unwrap())).says("of 8 frames were saved");

    let found = recover(desk.put("card.img", [&cut[..cut.len() - 999], &noise(2000)].concat()));
    assert_eq!(found[0].0["state"], "partial");
}

#[test]
fn a_3ds_note_comment_and_icon_get_their_own_extensions() {
    use parapara::flipnote::{NoteKind, kwz};

    let files = [NoteKind::Kwz, NoteKind::Comment, NoteKind::Icon].map(|kind| {
        let mut draft = kwz::Draft::new("Tester", kwz::Id::default(), crate::support::SAVED).unwrap();
        draft.push(kwz::Frame::default());
        draft.set_kind(kind).and_then(|()| draft.to_bytes(parapara::media::jpeg::encode)).unwrap()
    });
    let card = Image::new(16).with("a.kwz", &files[0]).with("b.kwc", &files[1]).with("c.ico", &files[2]);
    let card = card.with("windows.ico", noise(900)).with("false", [&b"KIC\x03"[..], &noise(900)].concat());
    for image in [card.0, [noise(77), files.concat(), noise(999)].concat()] {
        let mut found = recover(Desk::new().put("card.img", image));
        found.sort_by_key(|(found, _)| found["offset"].as_u64());
        assert!(found.iter().map(|(_, bytes)| bytes).eq(&files));
        let extension =
            |(found, _): &(Value, _)| found["path"].as_str().unwrap().rsplit('.').next().unwrap().to_owned();
        assert_eq!(found.iter().map(extension).collect::<Vec<_>>(), ["kwz", "kwc", "ico"]);
    }
}

#[test]
fn an_image_without_notes_leaves_nothing() {
    let desk = Desk::new();
    desk.put("card.img", noise(9999)).exits(1, "recover card.img -o out").says("no note could be recovered");
    desk.exits(1, "recover card.img -o card.img").says("not a folder");
    assert!(!desk.path("out").exists());
}

#[test]
#[ignore = "needs dosfstools and mtools"]
fn a_deleted_tree_comes_back_from_every_kind_of_volume() {
    for (bits, kib) in [(12, 8000), (16, 20_000), (32, 40_000)] {
        let desk = Desk::new();
        desk.put("gap", noise(20_000)).put("wall", noise(20_000));
        desk.put("private/001/First note.ppm", long_note(1)).put("private/001/Second note.ppm", long_note(2));
        tool(&desk, &format!("mkfs.fat -C -F {bits} card.img {kib}"));
        for step in ["mcopy gap wall ::", "mdel ::gap", "mcopy -s private ::", "mdeltree ::private"] {
            tool(&desk, &step.replacen(' ', " -i card.img ", 1));
        }
        let mut found = recover(&desk);
        found.sort_by_key(|(found, _)| found["source"].to_string());
        assert!(found.len() == 2 && found[0].1 == long_note(1) && found[1].1 == long_note(2));
        assert_eq!(found[0].0["source"], "_rivate/_01/First note.ppm");
        assert!(bits == 32 || found.iter().any(|(found, _)| found["fragments"] == 2));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn a_signature_proves_a_deleted_fragmented_note_intact() {
    use parapara::flipnote::{Note, Signature};

    let files =
        walkdir::WalkDir::new(crate::support::corpus().join("flipnote")).sort_by_file_name().into_iter().flatten();
    let is_signed = |note: &Vec<u8>| Note::parse(note).is_ok_and(|note| note.signature(None) == Signature::Valid);
    let notes = files.filter_map(|file| std::fs::read(file.path()).ok()).filter(is_signed);
    // The 3DS's comment, icons and notes come first, and then the DSi's.
    let notes: Vec<_> = notes.take(40).collect();
    assert!(notes[0].starts_with(b"K") && notes[39].starts_with(b"PARA"));
    for note in notes {
        let found = recover(Desk::new().put("card.img", Image::fragmented(&note).without("split.ppm").0));
        assert!(found.len() == 1 && found[0].0["state"] == "intact" && found[0].1 == note);
    }
}
