//! Folders and lists.

use crate::support::{Desk, note};

#[test]
fn a_card_is_mirrored_past_bad_files_and_a_second_run_skips() {
    let desk = Desk::new();
    let whole = note(2);
    desk.put("card/001/A.PPM", &whole)
        .put("card/001/plain", &whole)
        .put("card/うご メモ/é.ppm", [&whole[..], b"junk"].concat());
    desk.put("card/cut.ppm", &whole[..2000]).put("card/empty.ppm", "").put("card/notes.txt", "PARAGRAPH one");
    desk.put("card/._A.PPM", b"\0\x05\x16\x07").put("card/photo.ppm", "P6\n1 1\n255\nabc");
    let ran = desk.exits(1, "convert card -o videos");
    ran.says("3 converted, 2 failed, 3 passed over (1 Netpbm picture, 1 macOS ._ file, 1 other file)");
    ran.says("cut.ppm: animation size at 0x4: the file is cut short").says("empty.ppm: the file is empty");
    assert_eq!(desk.files("videos"), ["001/A.mp4", "001/plain.mp4", "うご メモ/é.mp4"]);

    desk.put("videos/001/A.mp4", "mine");
    desk.exits(1, "convert card -o videos").says("0 converted, 2 already done, 1 out of date");
    assert_eq!(desk.read("videos/001/A.mp4"), b"mine");
    desk.exits(1, "convert card -o videos --force").says("3 converted");
    assert_eq!(desk.read("videos/001/A.mp4"), desk.read("videos/001/plain.mp4"));
}

#[test]
fn inputs_of_one_name_never_share_an_output() {
    let desk = Desk::new();
    desk.put("x/a.ppm", note(1)).put("x/a", note(2)).put("y/a.ppm", note(3));
    desk.run("convert x/a x/a.ppm y/a.ppm --to gif -o named").says("3 converted");
    assert_eq!(desk.files("named"), ["x/a (2).gif", "x/a.gif", "y/a.gif"]);
    for path in ["y/a.ppm", "x/a", "./x/a.ppm"] {
        desk.run_fed("convert --files-from - --to gif -o listed", path).says("1 converted");
    }
    for name in desk.files("named") {
        assert_eq!(desk.read(format!("listed/{name}")), desk.read(format!("named/{name}")));
    }
}

#[test]
fn a_missing_list_or_entry_is_named() {
    let desk = Desk::new();
    desk.put("a.ppm", note(1)).put("list.txt", "\u{FEFF}gone.ppm\r\na.ppm\r\n");
    desk.exits(1, "convert --files-from list.txt -o out").says("gone.ppm: ").says("1 converted, 1 failed");
    desk.exits(1, "convert --files-from other.txt").says("other.txt: ");
}

#[test]
fn results_inside_the_input_are_not_walked() {
    let desk = Desk::new();
    desk.put("a.ppm", note(2));
    desk.run("convert . --to png -o out").says("1 converted, in");
    desk.run("convert . --to png -o out").says("0 converted, 1 already done, 1 passed over (1 output folder)");
    assert_eq!(desk.files("out"), ["a/000.png", "a/001.png"]);
}

#[test]
fn only_raw_frames_of_several_notes_share_standard_output() {
    let desk = Desk::new();
    desk.put("a.ppm", note(2)).put("b.ppm", note(1));
    assert_eq!(desk.run("convert . --to rgb -o -").0.stdout.len(), 3 * 256 * 192 * 3);
    desk.exits(2, "convert . -o -");
    desk.exits(2, "convert a.ppm b.ppm --to gif -o a.ppm").says("need a folder");
}

#[cfg(unix)]
#[test]
fn links_that_loop_or_lead_nowhere_do_not_trap_the_walk() {
    let desk = Desk::new();
    desk.put("card/sub/a.ppm", note(1));
    std::os::unix::fs::symlink("..", desk.path("card/sub/up")).unwrap();
    std::os::unix::fs::symlink("gone", desk.path("card/broken")).unwrap();
    desk.run("convert card -o out").says("1 converted, 2 passed over (1 broken link, 1 looping link)");
}

#[test]
fn a_list_passes_over_foreign_files_and_a_note_is_no_list() {
    let desk = Desk::new();
    desk.put("a.ppm", note(1)).put("photo.jpg", b"\xFF\xD8\xFF").put("binary", b"\x01\0a.ppm\0\0");
    desk.exits(1, "convert --files-from binary -o out").says("not a list of paths").says("0 converted, 1 failed");
    desk.run_fed("convert --files-from - -o out", "a.ppm\nphoto.jpg\n").says("1 converted, 1 passed over");
}

#[test]
fn a_result_of_another_note_is_not_silently_taken_for_done() {
    let desk = Desk::new();
    let mut later = note(2);
    later[0x9C] += 9;
    desk.put("first/n.ppm", note(1)).put("second/n.ppm", later).run("convert first -o out");
    assert!(!desk.run("convert first -o out").messages().contains("warning"));
    desk.run("convert second -o out").says("out/n.mp4 is not what it gives now");
}
