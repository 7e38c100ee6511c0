//! Nothing is lost: no overwritten file, and no half-written one.

use crate::support::{Desk, note};

#[test]
fn nothing_is_replaced_unasked_and_an_input_never() {
    let desk = Desk::new();
    desk.put("n.ppm", note(2)).put("n.mp4", "mine").put("frames/001.png", "mine");
    desk.exits(1, "convert n.ppm").says("--force");
    desk.exits(1, "convert n.ppm --to png -o frames").says("--force");
    desk.exits(1, "convert n.ppm --to gif -o n.ppm --force").says("would replace the input");
    assert_eq!(desk.files(""), ["frames/001.png", "n.mp4", "n.ppm"]);
    assert_eq!(
        [desk.read("n.mp4"), desk.read("frames/001.png"), desk.read("n.ppm")],
        [b"mine".into(), b"mine".into(), note(2)]
    );
}

#[test]
fn damage_in_a_late_frame_leaves_no_output() {
    let mut bytes = note(9);
    bytes[0x6A8 + 4 * 8..][..4].fill(0x7F);
    let desk = Desk::new();
    desk.put("n.ppm", bytes).put("old", "mine");
    for target in ["mp4", "gif", "apng", "png", "rgb"] {
        desk.exits(1, &format!("convert n.ppm --to {target} -o new/folder/out")).says("frame 8");
    }
    desk.exits(1, "convert n.ppm -o old --force");
    assert_eq!(desk.files(""), ["n.ppm", "old"]);
    assert_eq!(desk.read("old"), b"mine");
    assert!(!desk.path("new").exists());
}

#[cfg(unix)]
mod unix {
    use std::process::Stdio;

    use super::*;
    use crate::support::Ran;

    #[test]
    fn a_write_that_fails_halfway_leaves_nothing() {
        let desk = Desk::new();
        desk.put("n.ppm", note(9));
        let mut shell = desk.command_after("trap '' XFSZ; ulimit -f 100", "convert n.ppm --to rgb");
        Ran::expecting(1, &mut shell).says("cannot write n.rgb");
        assert_eq!(desk.files(""), ["n.ppm"]);
    }

    #[test]
    fn a_reader_that_has_seen_enough_is_no_failure() {
        let desk = Desk::new();
        desk.put("n.ppm", note(50));
        let mut command = desk.command("convert n.ppm --to rgb -o -");
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        let ended = child.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (Some(0), Vec::new()));
    }
}
