//! What has to follow an edit of a ROM.

use std::fs;

use parapara::nitro::archive::Rom;
use parapara::nitro::compression::Codec;

use super::samples::{ARM9_ADDRESS, END_POINTER, noise, rom, text, word};
use super::{content, survives};
use crate::support::Desk;

fn unpacked() -> Desk {
    let desk = Desk::new();
    survives(desk.put("a.nds", rom()), "a.nds");
    desk
}

/// The image that `command` writes, which must have no fault.
#[track_caller]
fn built(desk: &Desk, command: &str) -> (Vec<u8>, Rom) {
    desk.run(&format!("{command} -o b.nds --force"));
    assert_eq!(desk.run("check --json b.nds").json()["faults"], serde_json::json!([]));
    (desk.read("b.nds"), Rom::parse(&desk.read("b.nds")).unwrap())
}

#[test]
fn files_lie_at_their_paths_and_the_rest_beside_them() {
    let desk = unpacked();
    let system = ["arm7.bin", "arm9-footer.bin", "arm9.bin", "header.bin", "overlay9/0.bin.blz", "signature.bin"];
    assert_eq!(desk.files("flat/_system"), system);
    assert_eq!(desk.read("flat/readme.txt"), text("read me"));
    assert_eq!(desk.read("deep/_system/overlay9/0.bin"), text("overlay"));
    assert_eq!(desk.run("info --json a.nds").json()["game_code"], "APRE");

    let mut header = desk.read("flat/_system/header.bin");
    header[..4].copy_from_slice(b"MINE");
    let (image, read) = built(desk.put("flat/_system/header.bin", header), "pack flat");
    assert!(read.title() == "MINEPARA" && image[0x160..] == rom()[0x160..]);
}

#[test]
fn a_file_that_outgrows_the_chip_moves_only_what_follows_it() {
    let desk = unpacked();
    let (image, read) = built(desk.put("big", noise(200_000)), "replace a.nds data/a.narc big");
    assert_eq!((image.len(), read.chip_size()), (0x4_0000, 0x4_0000));
    assert_eq!(read.files[0], Rom::parse(&rom()).unwrap().files[0]);
    assert!(image[read.used_size() as usize..].starts_with(b"ac\x01\x00"));
    assert_eq!(content(&desk, "b.nds/_system/overlay9/0"), text("overlay"));
}

#[test]
fn the_overlay_table_follows_edits_and_shifted_ids() {
    let desk = unpacked();
    desk.put("deep/new.txt", "new").put("deep/_system/overlay9/0.bin", text("a longer overlay"));
    desk.run("pack deep -o -").says("data/a.narc from 1 to 2");
    let (_, read) = built(&desk, "pack deep");
    let (overlay, at) = (read.overlays[0][0], read.files[3].clone().unwrap());
    assert_eq!((overlay.file, overlay.size, overlay.flags), (3, 1080, 1));
    assert_eq!(u64::from(overlay.compressed_size), at.end - at.start);

    desk.put("deep/_system/overlay9/0.bin", noise(64));
    for command in ["pack deep", "replace a.nds _system/overlay9/0 deep/_system/overlay9/0.bin"] {
        let overlay = built(&desk, command).1.overlays[0][0];
        assert_eq!((overlay.size, overlay.compressed_size, overlay.flags), (64, 0, 0));
    }
    fs::remove_file(desk.path("deep/_system/overlay9/0.bin")).unwrap();
    desk.exits(1, "pack deep -o c.nds").says("overlay 0 needs");
}

#[test]
fn edited_arm9_code_keeps_its_start_raw_and_knows_its_end() {
    let desk = unpacked();
    let code = [desk.read("deep/_system/arm9.bin"), noise(700), text("patch")].concat();
    desk.put("deep/_system/arm9.bin", &code).put("flat/_system/arm9.bin", &code);
    for command in ["pack deep", "replace a.nds _system/arm9.bin deep/_system/arm9.bin"] {
        let image = built(&desk, command).0;
        let (stored, after) = image[0x4000..].split_at(word(&image, 0x2C));
        assert_eq!(word(stored, END_POINTER), ARM9_ADDRESS + stored.len());
        assert!(stored.len() < code.len() && stored[END_POINTER + 4..0x4000] == code[END_POINTER + 4..0x4000]);
        assert!(Codec::Blz.decompress(stored).unwrap()[0x4000..] == code[0x4000..]);
        assert!(after.starts_with(&desk.read("flat/_system/arm9-footer.bin")));
    }
    let image = built(&desk, "pack flat").0;
    assert_eq!((word(&image, 0x2C), word(&image, 0x4000 + END_POINTER)), (code.len(), 0));
}
