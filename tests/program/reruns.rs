//! Each input gets its own result, and what a second run calls done is done.

use crate::archive::samples::{narc, text};
use crate::card::made;
use crate::images::Image;
use crate::support::{Desk, ID, draft, note};

fn redrawn(frames: usize) -> Vec<u8> {
    let mut changed = draft(frames);
    changed.frames_mut()[0].layers.swap(0, 1);
    changed.frames_mut()[0].layers[0] = Default::default();
    changed.to_bytes().unwrap()
}

#[test]
fn a_container_makes_way_for_a_folder_only_if_their_results_would_meet() {
    let desk = Desk::new();
    desk.put("in/card.img", Image::new(12).with("001/n.ppm", note(1)).0).put("in/card/001/other.ppm", note(2));
    desk.run("convert in --to gif -o apart");
    assert_eq!(desk.files("apart"), ["card/001/n.gif", "card/001/other.gif"]);

    desk.put("in/card/001/N.PPM", note(3)).put("list", "in/card.img\nin/card/001/N.PPM");
    for inputs in ["in", "in/card.img in/card"] {
        desk.run(&format!("convert {inputs} --to gif -o met"));
        assert_eq!(desk.files("met"), ["card (img)/001/n.gif", "card/001/N.gif", "card/001/other.gif"]);
    }
    desk.run("convert --files-from list --to gif -o listed");
    assert_eq!(desk.files("listed"), ["in/card (img)/001/n.gif", "in/card/001/N.gif"]);
}

#[test]
fn so_do_frames_and_the_members_of_an_archive() {
    let desk = crate::graphics::sprites();
    let tiles = desk.read("in/a.ncgr");
    desk.put("game/a.narc", narc(std::slice::from_ref(&tiles))).put("game/a/0.ncgr", &tiles);
    desk.run("pack game -o game.narc");
    for input in ["game", "game.narc"] {
        desk.run(&format!("convert {input} -o out/{input}/"));
        assert_eq!(desk.files(&format!("out/{input}")), ["a (narc)/0.png", "a/0.png"]);
    }
    desk.put("mixed/n.ppm", note(1)).put("mixed/n/000.ncgr", &tiles).put("list", "mixed/n.ppm\nmixed/n/000.ncgr");
    desk.run("convert --files-from list --to png -o frames");
    assert_eq!(desk.files("frames/mixed"), ["n (ppm)/000.png", "n/000.png"]);
}

#[test]
fn a_name_that_two_results_want_is_refused_for_one() {
    let desk = crate::graphics::sprites();
    desk.put("in/a.ncer.sheet.ncgr", desk.read("in/a.ncgr"));
    desk.exits(1, "convert in/a.ncer in/a.ncer.sheet.ncgr --sheet -o out").says("a.ncer.sheet.png, as is that of");
    desk.run("convert in/a.ncer ./in/../in/a.ncer --sheet -o twice");
}

#[test]
fn every_changed_input_is_named_and_an_untouched_one_is_not() {
    for to in ["gif", "png"] {
        let (desk, line) = (Desk::new(), format!("convert in --to {to} -o out"));
        ["a", "b", "c", "d"].iter().fold(&desk, |desk, name| desk.put(format!("in/{name}.ppm"), note(2))).run(&line);
        // All keep their date. One is only saved again, and one loses a frame.
        desk.put("in/a.ppm", redrawn(2)).put("in/b.ppm", note(1)).put("in/c.ppm", note(2));
        for _ in 0..2 {
            let ran = desk.run(&line);
            ran.says("2 already done, 2 out of date").says("warning: in/a.ppm: out/a").says("warning: in/b.ppm: out/b");
            assert_eq!(ran.messages().matches("warning").count(), 2);
        }
        desk.run(&format!("{line} --force"));
        let again = desk.run(&line).messages().replace('\\', "/");
        assert_eq!(again.contains("out/b/001.png is not among its results"), to == "png", "{again}");
        assert!(!again.contains("in/a.ppm"), "{again}");
    }
}

#[test]
fn a_changed_container_or_companion_counts_too() {
    let desk = crate::graphics::sprites();
    desk.run("convert in -o pictures");
    desk.put("in/a.nclr", crate::graphics::nclr([0, 255, 0, 255]));
    desk.run("convert in -o pictures").says("warning: in/a.ncer: ").says("out of date");

    let image = |note| Image::new(12).with("n.ppm", note).with("m.ppm", made("M", ID, 1).1).0;
    desk.put("card.img", image(note(2))).run("convert card.img -o videos");
    desk.put("card.img", image(redrawn(2)));
    desk.run("convert card.img -o videos").says("warning: card.img/n.ppm").says("1 already done, 1 out of date");
}

#[test]
fn a_folder_that_lacks_a_frame_is_not_done() {
    let desk = Desk::new();
    desk.put("in/n.ppm", note(3)).run("convert in --to png -o out");
    std::fs::remove_file(desk.path("out/n/001.png")).unwrap();
    desk.run("convert in --to png -o out").says("1 converted");
    assert_eq!(desk.files("out/n").len(), 3);
}

#[test]
fn notes_that_are_made_beside_their_inputs_are_neither_converted_again_nor_replaced() {
    let desk = Desk::new();
    desk.put("n.ppm", note(2)).run("convert n.ppm -o in/a.kwz");
    desk.put("in/card.img", Image::new(12).with("b.ppm", note(1)).0);
    for flags in ["", "", "--force"] {
        desk.run(&format!("convert in --to ppm -o in {flags}"));
        assert_eq!(desk.files("in"), ["a.kwz", "a.ppm", "card.img", "card/b.ppm"]);
    }
    // As the shell spells `convert * -o out`.
    desk.run("convert n.ppm in --to kwz -o out");
    let first = desk.files("out");
    desk.run("convert n.ppm in out --to kwz -o out").says("earlier results");
    assert_eq!(desk.files("out"), first);

    desk.put("mine/a.ppm", note(1)).put("mine/a.kwz", desk.read("in/a.kwz"));
    desk.exits(1, "convert mine --to kwz -o mine --force").says("would replace the input mine/a.kwz");
    assert_eq!(desk.read("mine/a.kwz"), desk.read("in/a.kwz"));
}

#[test]
fn older_files_in_an_unpacked_folder_are_named_by_unpack_and_by_pack() {
    let desk = Desk::new();
    desk.put("one.narc", narc(&[text("a"), text("b")])).put("two.narc", narc(&[text("z")]));
    desk.run("unpack one.narc -o parts");
    assert!(!desk.run("unpack one.narc -o parts --force").messages().contains("warning"));
    desk.run("unpack two.narc -o parts --force").says("warning: parts: it also holds 1.bin from before");
    desk.run("pack parts -o back.narc").says("warning: parts: the result also holds 1.bin");
    std::fs::remove_file(desk.path("parts/1.bin")).unwrap();
    assert!(!desk.run("pack parts -o back.narc --force").messages().contains("warning"));
    assert_eq!(desk.read("back.narc"), desk.read("two.narc"));
}

#[test]
fn an_earlier_archive_in_its_own_folder_is_no_member_but_another_is() {
    let desk = Desk::new();
    desk.put("d/a.bin", "a").put("d/inner.narc", narc(&[text("x")])).run("pack d -o d/v1.narc");
    desk.run("pack d -o d/v2.narc").says("v1.narc: it was packed from this folder");
    assert_eq!(desk.read("d/v1.narc"), desk.read("d/v2.narc"));
    desk.run("info d/v2.narc/inner.narc");
    desk.exits(1, "pack d -o d/inner.narc --force").says("would replace the input");
}

#[test]
fn changes_to_one_image_at_once_are_kept_or_refused() {
    let (desk, names) = (Desk::new(), ["a", "b", "c", "d"]);
    desk.put("card.img", names.iter().fold(Image::new(12), |image, name| image.with(name, note(1))).0);
    let edit = |name: &str| desk.command(&format!("edit card.img/{name} --lock -o card.img --force")).output().unwrap();
    let ended =
        std::thread::scope(|scope| names.map(|name| scope.spawn(move || edit(name))).map(|run| run.join().unwrap()));
    assert!(ended.iter().any(|run| run.status.success()));
    for (name, run) in names.iter().zip(ended) {
        assert_eq!(desk.run(&format!("info card.img/{name} --json")).json()["locked"], run.status.success());
    }
}

#[test]
fn pictures_that_are_written_beside_their_inputs_do_not_change_the_pairing() {
    use crate::graphics::nclr;

    let (desk, tiles) = (Desk::new(), crate::graphics::sprites().read("in/a.ncgr"));
    desk.put("in/first.nclr", nclr([255, 0, 0, 255]))
        .put("in/other.ncgr", tiles)
        .put("in/x.nclr", nclr([0, 0, 255, 255]));
    let alone = desk.run("convert in/other.ncgr -o -").0.stdout;
    (0..40).fold(&desk, |desk, number| desk.put(format!("in/g{number}.png"), &alone));
    assert!(desk.run("convert in/other.ncgr -o -").0.stdout == alone);
    (0..40).fold(&desk, |desk, number| desk.put(format!("in/g{number}.bin"), "unknown"));
    assert!(desk.run("convert in/other.ncgr -o -").0.stdout != alone);
}

#[test]
fn a_result_is_not_done_for_the_heir_to_its_name_or_without_its_companion() {
    let desk = crate::graphics::sprites();
    desk.put("game/a.narc", narc(&[desk.read("in/a.ncgr"), desk.read("in/a.nclr")]));
    desk.put("game/a/0.ncgr", desk.read("in/a.ncgr")).run("convert game -o out");
    std::fs::remove_dir_all(desk.path("game/a")).unwrap();
    desk.run("convert game -o out").says("out/a/0.png is not what it gives now");

    desk.run("convert in -o pictures");
    std::fs::remove_file(desk.path("in/a.nclr")).unwrap();
    desk.run("convert in -o pictures").says("out of date");
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_elsewhere_now_is_a_changed_input() {
    let desk = Desk::new();
    desk.put("one.ppm", note(2)).put("two.ppm", redrawn(2)).put("in/other.txt", "");
    for (note, summary) in [("../one.ppm", "1 converted"), ("../two.ppm", "1 out of date")] {
        let _ = std::fs::remove_file(desk.path("in/n.ppm"));
        std::os::unix::fs::symlink(note, desk.path("in/n.ppm")).unwrap();
        desk.run("convert in -o out").says(summary);
    }
}

#[test]
fn an_output_that_the_shell_lists_beside_one_card_changes_nothing() {
    for to in ["kwz", "gif"] {
        let desk = Desk::new();
        desk.put("card/001/n.ppm", note(1)).run(&format!("convert card --to {to} -o out"));
        desk.run(&format!("convert card out --to {to} -o out")).says("0 converted, 1 already done, 1 passed over");
    }
}

#[test]
fn older_files_are_named_when_an_inner_archive_is_packed_alone() {
    let desk = Desk::new();
    desk.put("one.narc", narc(&[narc(&[text("a"), text("b")])])).put("two.narc", narc(&[narc(&[text("z")])]));
    desk.run("unpack one.narc --recursive -o parts");
    desk.run("unpack two.narc --recursive -o parts --force");
    desk.run("pack parts/0.narc -o inner.narc").says("the result also holds 0.narc/1.bin");
}

#[test]
fn a_note_in_an_image_can_be_joined_with_another_there() {
    let desk = Desk::new();
    desk.put("card.img", Image::new(12).with("n.ppm", note(2)).with("m.ppm", note(1)).0);
    desk.exits(1, "edit card.img/n.ppm --speed 3 -o card.img/n.ppm --force").says("name its container as the output");
    desk.run("edit card.img/n.ppm --append card.img/m.ppm --author-from card.img/m.ppm -o card.img --force");
    assert_eq!(desk.run("info card.img/n.ppm --json").json()["frame_count"], 3);
}

#[test]
#[ignore = "needs FFmpeg"]
fn what_ffmpeg_writes_can_be_compared_too() {
    for to in ["mkv", "webm", "mp3"] {
        let (desk, line) = (Desk::new(), format!("convert in --to {to} -o out"));
        desk.put("in/n.ppm", note(2)).run(&line);
        desk.put("in/n.ppm", note(2)).run(&line).says("0 converted, 1 already done");
    }
}
