//! One self-made file for each kind of fault that fuzzing has found.

use parapara::nitro::archive::Rom;
use serde_json::json;

use crate::archive::samples::{rom, set_word, word};
use crate::support::Desk;

/// Unpacks `file` to `parts`, and packs it again.
#[track_caller]
fn assert_comes_back(name: &str, file: &[u8]) -> Desk {
    let desk = Desk::new();
    desk.put(name, file).run(&format!("unpack {name} -o parts"));
    assert!(desk.run("pack parts -o -").0.stdout == file);
    desk
}

#[test]
fn a_menu_keeps_whatever_follows_its_sections() {
    for ending in [&b""[..], b"\0", b"\x01\x02\x03", b"\0\0\0 and more"] {
        assert_comes_back("a.ugo", &[b"UGAR\x01\0\0\0\x05\0\0\x000\t123", ending].concat());
    }
    let desk = assert_comes_back("a.ugo", b"UGAR\x02\0\0\0\x05\0\0\0\x03\0\0\x000\t123padabcend");
    let edited = desk.replace("parts/parapara.json", "123", "12345").run("pack parts -o -");
    assert_eq!(edited.0.stdout, b"UGAR\x02\0\0\0\x07\0\0\0\x03\0\0\x000\t12345pabcend");
}

#[test]
fn an_allocation_table_stays_inside_another_part_until_a_file_moves() {
    let mut image = rom();
    let (arm7, table_end) = (word(&image, 0x30), word(&image, 0x48) + word(&image, 0x4C));
    set_word(&mut image, 0x3C, table_end - arm7);
    // With the logo's CRC it is still known as a ROM, although its header's is now stale.
    set_word(&mut image, 0x15C, 0xCF56);
    let desk = assert_comes_back("a.nds", &image);

    desk.put("parts/readme.txt", [b'x'; 5000]).run("pack parts -o b.nds");
    let edited = desk.read("b.nds");
    let readme = Rom::parse(&edited).unwrap().files[0].clone().unwrap();
    assert!(edited[readme.start as usize..readme.end as usize] == [b'x'; 5000]);
    assert!(edited[word(&edited, 0x30)..][..word(&edited, 0x3C)] == image[arm7..table_end]);
}

#[test]
fn a_manifest_cannot_fill_the_memory_with_padding() {
    let layout = json!({ "start": 0, "size": u32::MAX - 99, "parts": 0, "alignment": 4, "fill": 0 });
    let mut padded = json!({ "version": 1, "format": "narc", "layout": layout });
    let desk = Desk::new();
    desk.put("outer/parapara.json", r#"{ "version": 1, "format": "narc", "members": [{ "file": "0" }] }"#);
    desk.put("outer/0/parapara.json", padded.to_string());
    padded["compression"] = json!({ "codec": "lz10" });
    desk.put("compressed/parapara.json", padded.to_string());
    for folder in ["outer", "compressed"] {
        desk.exits(1, &format!("pack {folder} -o a.narc")).says("expected at most 536870912");
    }
}
