//! Damaged notes: what is said of them, and what is saved.

use super::*;
use crate::support::Desk;

#[test]
fn a_bad_bit_stream_names_its_frame_and_layer() {
    let (desk, whole) = (Desk::new(), note(2));
    // The last frame's layers B and C are unchanged, and take 38 bytes each.
    let sizes = body(&whole, b"KMI\x05") + 4;
    let size = |at: usize| usize::from(u16::from_le_bytes([whole[sizes + at], whole[sizes + at + 1]]));
    let layer_b = body(&whole, b"KMC\x02") + 4 + [0, 2, 4, 28].map(size).iter().sum::<usize>();
    for (bytes, problem) in [([6, 0], "unknown tile type"), ([0xF9, 0xFF], "no such line"), ([0, 0], "runs out")] {
        let mut file = whole.clone();
        file[layer_b..layer_b + 2].copy_from_slice(&bytes);
        desk.put("a.kwz", file).exits(1, "convert a.kwz -o a.gif").says("frame 1: layer B").says(problem);
    }
    desk.put("a.kwz", &*String::from_utf8_lossy(&whole)).exits(1, "check a.kwz").says("conversion to text");
}

#[test]
fn repair_mends_sizes_and_crcs() {
    let (desk, whole) = (Desk::new(), note(3));
    let (mut file, layers) = (whole.clone(), body(&whole, b"KMC\x02"));
    file[layers - 2..layers + 2].fill(0x55);
    desk.put("a.kwz", file).run("repair a.kwz -o b.kwz").says("size of the KMC").says("CRC of the KMC");
    assert!(desk.read("b.kwz") == whole);
}

#[test]
fn frames_are_saved_without_their_table() {
    let (desk, whole) = (Desk::new(), note(4));
    desk.put("a.kwz", &whole[..body(&whole, b"KMI\x05") - 20]);
    desk.run("repair a.kwz -o b.kwz").says("3 of 4 frames were saved").says("guessed").says("sound is lost");
    assert!(shown(&desk.read("b.kwz")) == shown(&whole)[..3]);
    assert_eq!(desk.run("convert a.kwz --salvage --to rgb -o -").0.stdout.len(), 3 * 320 * 240 * 3);
}

#[test]
fn recover_finds_a_note_in_raw_data() {
    let (desk, whole) = (Desk::new(), note(2));
    desk.put("card.img", [&[7; 1000], &b"KFH\x14 is no note"[..], &whole, &[9; 3000]].concat());
    desk.run("recover card.img -o found");
    assert!(desk.read(format!("found/{}", draft(0).name_on_disk())) == whole);
}
