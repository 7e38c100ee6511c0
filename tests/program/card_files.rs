//! Lists and `option.bin`.

use parapara::flipnote::card::{Entry, List, ListKind};
use serde_json::json;

use crate::support::{Desk, ID};

pub fn list(kind: ListKind, entries: &[&str]) -> Vec<u8> {
    let mut list = List::new(kind);
    list.entries = entries.iter().map(|&entry| Entry::new(entry).unwrap()).collect();
    list.to_bytes().unwrap()
}

pub fn options() -> Vec<u8> {
    let mut bytes = vec![0; 256];
    bytes[..16].copy_from_slice(&[2, 0, 0, 1, 0, 1, 1, 3, 2, 1, 0, 1, 1, 2, 7, 0]);
    bytes[0x10..0x18].copy_from_slice(&ID.0.to_le_bytes());
    bytes[0x1A..0x1E].copy_from_slice(&[0xCF, 0x07, 12, 31]);
    bytes[0xF0] = 0x99;
    with_checksum(bytes)
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes[0x18..0x1A].fill(0);
    let sum: usize = bytes.iter().enumerate().map(|(at, &byte)| at ^ usize::from(byte)).sum();
    bytes[0x18..0x1A].copy_from_slice(&(sum as u16).to_le_bytes());
    bytes
}

#[test]
fn a_damaged_list_comes_back_exactly_and_an_edit_mends_its_checksum() {
    let (desk, mut bytes) = (Desk::new(), list(ListKind::Recent, &["a.ppm", "", "\x1b\\ b"]));
    bytes[13] ^= 1;
    bytes[3000] = 9;
    desk.put("RECENT10.PLS", &bytes).exits(1, "check RECENT10.PLS").says("checksum at 0xD");
    assert!(!desk.run("info RECENT10.PLS").text().contains('\x1b'));
    desk.run("unpack RECENT10.PLS -o parts");
    desk.run("pack parts -o same.pls");
    assert_eq!(desk.read("same.pls"), bytes);

    let utf16: Vec<u8> = "\u{FEFF}うご/x.ppm \r\n\r\ny.ppm".encode_utf16().flat_map(u16::to_le_bytes).collect();
    desk.put("parts/entries.txt", utf16).run("pack parts -o new.pls");
    let said = desk.run("info new.pls --json").json();
    assert_eq!((&said["entries"], &said["checksum_valid"]), (&json!(["うご/x.ppm", "y.ppm"]), &json!(true)));
    desk.put("parts/entries.txt", "name\n".repeat(800)).exits(1, "pack parts -o full.pls").says("cannot hold 800");
}

#[test]
fn blank_lists_are_damaged_and_undescribed_ones_are_kept() {
    let desk = Desk::new();
    desk.put("mark0.pls", [0; 8000]).exits(1, "check mark0.pls").says("no end mark");
    desk.put("latest1.pls", b"anything").run("unpack latest1.pls -o parts");
    desk.run("pack parts -o back.pls");
    assert_eq!(desk.read("back.pls"), b"anything");
}

#[test]
fn options_change_in_their_own_bytes_alone() {
    let (desk, mut expected) = (Desk::new(), options());
    let said = desk.put("option.bin", options()).run("info option.bin --json").json();
    let shown = ["birthday", "sound_effects", "frog", "checksum_valid"].map(|key| said[key].clone());
    assert_eq!(shown, [json!("1999-12-31"), json!(true), json!("0x07"), json!(true)]);
    (expected[1], expected[2]) = (1, 1);
    let expected = with_checksum(expected);

    desk.run("edit option.bin --set stylus=left --set sound-effects=off -o edited.bin");
    desk.run("unpack option.bin -o parts");
    desk.replace("parts/parapara.json", "\"right\"", "\"left\"");
    desk.replace("parts/parapara.json", "\"sound_effects\": true", "\"sound_effects\": false");
    desk.run("pack parts -o packed.bin");
    assert_eq!([desk.read("edited.bin"), desk.read("packed.bin")], [expected.clone(), expected]);
    desk.exits(1, "edit option.bin --set birthday=2001-02-29 -o x.bin").says("a date from");
    desk.exits(1, "edit option.bin --reverse -o x.bin").says("only --set");
}
