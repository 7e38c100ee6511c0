//! `repair`, and `convert --salvage`.

use crate::support::{Desk, note};

#[test]
fn a_cut_note_is_repaired_and_converted_with_its_loss_named() {
    let (desk, whole) = (Desk::new(), note(12));
    desk.put("whole.ppm", &whole).put("cut.ppm", &whole[..whole.len() - 144 - 2045]);
    desk.run("repair cut.ppm").says("bgm is lost after 0.5 of its 1.0 s").says("12 of 12 frames were saved");
    desk.run("check cut.repaired.ppm");
    desk.exits(1, "convert cut.ppm").says("--salvage");
    let salvaged = desk.run("convert cut.ppm --salvage --to rgb -o -");
    assert!(salvaged.says("bgm is lost").0.stdout == desk.run("convert whole.ppm --to rgb -o -").0.stdout);
}

#[test]
fn a_damaged_start_is_restored_and_what_is_no_note_is_refused() {
    let (desk, mut bytes) = (Desk::new(), note(3));
    bytes[1] = 0;
    desk.put("n.ppm", bytes).put("other.ppm", vec![7; 5000]);
    desk.run("repair n.ppm -o back.ppm").says("magic at 0x0: corrected");
    assert_eq!(desk.read("back.ppm"), note(3));
    desk.exits(1, "repair other.ppm -o none.ppm");
    assert!(!desk.path("none.ppm").exists());
}

#[test]
fn a_damaged_note_on_a_card_is_named_with_the_way_out() {
    let (desk, draft) = (Desk::new(), crate::support::draft(9));
    let on_card = format!("card/private/ds/app/4B475545/001/{}", draft.name_on_disk(None));
    desk.put("n.ppm", note(9)).put(on_card, &note(9)[..3000]);
    desk.exits(1, "card list card").says("by Tester is cut short").says("repair");
    desk.exits(1, "card add card n.ppm --console 5123456000ABCDEF").says("a damaged note has its name");
}

#[test]
fn a_save_that_lost_its_options_gets_no_card_folders() {
    let desk = Desk::new();
    desk.put("n.ppm", note(2)).put("save/ugo/001/old.ppm", note(1));
    desk.exits(1, "card add save n.ppm --console 5123456000ABCDEF").says("nand.pls");
    assert_eq!(desk.files("save"), ["ugo/001/old.ppm"]);
}

#[test]
fn overwritten_frames_that_still_decode_are_reported() {
    let (desk, mut bytes) = (Desk::new(), note(12));
    let (signature, frames) = (bytes.len() - 144, 0x6A8 + 4 * 12);
    let sixth = frames + u32::from_le_bytes(bytes[0x6A8 + 4 * 5..][..4].try_into().unwrap()) as usize;
    bytes[signature..][..128].fill(7);
    desk.put("other-key.ppm", &bytes);
    bytes[sixth..][..400].fill(0);
    desk.put("wiped.ppm", &bytes);
    desk.run("check other-key.ppm");
    assert!(!desk.run("convert other-key.ppm --to gif").messages().contains("warning"));
    desk.exits(1, "check wiped.ppm").says("wiped to zeros");
    desk.run("convert wiped.ppm --to gif").says("wiped to zeros").says("--salvage --force");
}
