//! Every text input, in every ordinary way of saving it.

use parapara::flipnote::card::ListKind;
use parapara::flipnote::hatena::{Field, Menu};

use crate::archive::samples::{layered, rom};
use crate::support::{Desk, note};
use crate::{banner, card_files, graphics, images, midi, signing, sound_files};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` as editors and shells save it.
fn savings(text: &str) -> [(&'static str, Vec<u8>); 6] {
    let windows = text.replace('\n', "\r\n");
    [
        ("CR, with no last line end", text.trim_end().replace('\n', "\r").into()),
        ("UTF-8 with a mark, CRLF and a blank line", format!("\u{FEFF}{windows}\r\n").into()),
        ("UTF-16 LE with a mark, and CRLF", utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes)),
        ("UTF-16 BE with a mark", utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes)),
        ("UTF-16 LE", utf16(text, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(text, u16::to_be_bytes)),
    ]
}

/// `line` prints the same however the file `name` is saved.
#[track_caller]
fn reads_alike(desk: &Desk, name: &str, line: &str) {
    let (text, expected) = (desk.text(name), desk.run(line).0.stdout);
    for (way, bytes) in savings(&text) {
        let ran = desk.put(name, bytes).command(line).output().unwrap();
        assert!(ran.status.success() && ran.stdout == expected, "{name} as {way}: {}", ran.stderr.escape_ascii());
    }
    desk.put(name, text);
}

/// A file of each kind of manifest, each unpacked as `NAME.d`.
fn unpacked() -> (Desk, Vec<&'static str>) {
    let (desk, game, song) = (graphics::sprites(), sound_files::game(), midi::desk());
    let rows = vec![vec![
        Field::Plain("4".into()),
        Field::Plain("a".into()),
        Field::Plain("3".into()),
        Field::Label("うご".into()),
    ]];
    let files = [
        ("a.ppm", note(1)),
        ("mark0.pls", card_files::list(ListKind::Recent, &["a.ppm", "うご.ppm"])),
        ("option.bin", card_files::options()),
        ("a.ugo", Menu { rows, ..Menu::default() }.to_bytes().unwrap()),
        ("a.narc", layered()),
        ("a.nds", rom()),
        ("a.sav", images::Image::new(12).0),
        ("banner", banner::banner().to_bytes().unwrap()),
        ("a.sdat", game.read("game.sdat")),
        ("a.swar", game.read("game/b")),
        ("a.sseq", song.read("song.sseq")),
        ("a.sbnk", song.read("bank.sbnk")),
    ];
    let mut names = vec!["in/a.nclr", "in/a.ncgr", "in/a.ncer", "in/a.nanr"];
    for (name, bytes) in files {
        desk.put(name, bytes);
        names.push(name);
    }
    names.iter().for_each(|name| drop(desk.run(&format!("unpack {name} -o {name}.d"))));
    (desk, names)
}

#[test]
fn an_unpacked_folder_is_read_however_it_is_saved() {
    let (desk, names) = unpacked();
    for (name, text) in [("a.ugo", "parapara.json"), ("mark0.pls", "entries.txt"), ("a.sseq", "sequence.txt")] {
        reads_alike(&desk, &format!("{name}.d/{text}"), &format!("pack {name}.d -o -"));
    }
    // All manifests go through one reader, so for the rest the way that differs most will do.
    for name in names {
        let manifest = format!("{name}.d/parapara.json");
        desk.put(&manifest, &savings(&desk.text(&manifest))[2].1);
        assert!(desk.run(&format!("pack {name}.d -o -")).0.stdout == desk.read(name), "{name}");
    }
}

#[test]
fn letter_case_counts_only_in_names_that_are_stored() {
    let (desk, _) = unpacked();
    let cases = [
        (
            "a.ppm",
            "parapara.json",
            &["\"ppm\"", "\"white\"", "\"inverse\"", "\"bgm\"", "frames/000-layer1.png", "layout.bin"][..],
        ),
        ("option.bin", "parapara.json", &["\"right\""]),
        ("a.sseq", "sequence.txt", &["note", "jump"]),
        ("a.sbnk", "parapara.json", &["\"square\""]),
        ("a.swar", "parapara.json", &["\"adpcm\""]),
        ("in/a.ncer", "parapara.json", &["\"1d-32\""]),
        ("in/a.nanr", "parapara.json", &["\"loop\""]),
    ];
    for (name, text, words) in cases {
        for word in words {
            desk.replace(&format!("{name}.d/{text}"), word, &word.to_uppercase());
        }
        assert!(desk.run(&format!("pack {name}.d -o -")).0.stdout == desk.read(name), "{name}");
    }
}

#[test]
fn lists_of_paths_and_keys_are_read_however_they_are_saved() {
    let desk = Desk::new();
    desk.put("うご メモ.ppm", note(1)).put("b.ppm", note(2)).put("list", "うご メモ.ppm\nb.ppm\n");
    desk.put("key.pem", signing::key(1024, 1));
    reads_alike(&desk, "list", "info --json --files-from list");
    reads_alike(&desk, "key.pem", "edit b.ppm --key key.pem --date 2010-01-02 -o -");
}

#[test]
fn a_palette_for_editors_is_never_taken_for_raw_colours() {
    let desk = graphics::sprites();
    for target in ["pal", "gpl"] {
        let text = desk.run(&format!("convert in/a.nclr --to {target} -o -")).text().replace('\r', "");
        for (_, bytes) in savings(&text).into_iter().chain([("lower case", text.to_lowercase().into())]) {
            desk.put("colours", bytes).exits(1, "convert in/a.ncgr --palette colours -o -").says("picture editors");
        }
    }
}

#[test]
fn a_bank_takes_no_value_out_of_range_but_those_that_it_came_with() {
    let (desk, manifest) = (midi::desk(), "parts/parapara.json");
    desk.run("unpack bank.sbnk -o parts");
    let sound = r#"{"tone": "sample", "wave": 9, "slot": 3, "root_key": 127, "envelope": [1, 2, 3, 255], "pan": 127}"#;
    let good = format!(
        r#"{{"version": 1, "format": "sbnk", "programs": [{{"single": {sound}}},
        {{"drums": {{"lowest_key": 126, "keys": [{sound}, {sound}]}}}},
        {{"split": [{{"up_to": 40, "instrument": {sound}}}, {{"up_to": 90, "instrument": {sound}}}]}}]}}"#
    );
    desk.put(manifest, &good).run("pack parts -o -");
    let cases = [
        ("\"slot\": 3", "\"slot\": 4", "programs[0].single.slot is out of range (expected 0 to 3, found 4"),
        ("sample", "square", "single.wave is out of range (expected 0 to 6"),
        ("\"root_key\": 127", "\"root_key\": 128", "single.root_key"),
        ("[1, 2,", "[1, 200,", "single.envelope[1]"),
        ("255", "254", "single.envelope[3]"),
        ("127}]", "128}]", "programs[1].drums.keys[1].pan"),
        ("126", "128", "drums.lowest_key"),
        ("126", "127", "drums.keys.length"),
        ("90", "40", "programs[2].split[1].up_to is out of range (expected 41 to 127"),
    ];
    for (old, new, words) in cases {
        desk.put(manifest, &good).replace(manifest, old, new).exits(1, "pack parts -o -").says(words);
    }

    let mut odd = desk.read("bank.sbnk");
    let pan = odd.iter().rposition(|&byte| byte == 64).unwrap();
    odd[pan] = 200;
    desk.put("odd.sbnk", &odd).run("unpack odd.sbnk -o odd");
    assert_eq!(desk.run("pack odd -o -").0.stdout, odd);
    desk.replace("odd/parapara.json", "\"pan\": 200", "\"pan\": 201").exits(1, "pack odd -o -").says("single.pan");
}
