//! Names that promise another format than the result has.

use crate::support::{Desk, note};

#[test]
fn a_format_that_is_not_written_is_refused() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1));
    for (name, kind) in
        [("n.psd", "drawing"), ("n.KRA", "drawing"), ("n.tga", "picture"), ("n.flv", "video"), ("n.aiff", "sound")]
    {
        desk.exits(2, &format!("convert n.ppm -o {name}")).says(&format!("does not write the {kind} format"));
        desk.exits(1, &format!("convert n.ppm --to gif -o {name}")).says(&format!("does not write the {kind} format"));
    }
    assert_eq!(desk.files(""), ["n.ppm"]);
}

#[test]
fn a_folder_may_have_any_name() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).put("old.pdf/.keep", "").run("convert n.ppm -o old.pdf");
    desk.run("convert n.ppm -o new.psd/");
    desk.run("convert n.ppm --to png -o frames.xcf").says("frames.xcf: it becomes a folder");
    assert_eq!(desk.files(""), ["frames.xcf/000.png", "n.ppm", "new.psd/n.mp4", "old.pdf/.keep", "old.pdf/n.mp4"]);
}

#[test]
fn the_name_of_another_of_our_formats_gets_a_warning() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).run("convert n.ppm --to gif -o a.wav").says("a.wav: it is named .wav, but holds gif");
    desk.run("convert n.ppm -o a.nds").says("holds mp4");
    for flags in ["--to apng -o a.png", "--to rgb -o a.bin", "-o a.v2", "--to mp4 -o a.m4v", "--to mp4 -o a.mov"] {
        assert!(!desk.run(&format!("convert n.ppm {flags}")).messages().contains("warning"), "{flags}");
    }
}

#[test]
fn a_batch_says_that_it_makes_a_folder_under_the_name_of_a_file() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(1)).run("convert card --to mp4 -o all.mov").says("all.mov: it becomes a folder");
    assert_eq!(desk.files("all.mov"), ["n.mp4"]);
}

#[test]
fn a_name_that_is_only_an_extension_chooses_the_format() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).run("convert n.ppm -o .gif");
    assert!(desk.read(".gif").starts_with(b"GIF89a"));
}

#[test]
fn no_other_command_writes_a_console_file_under_an_everyday_name() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).put("loose/a.bmp", "text").run("convert n.ppm --thumbnail -o a.png");
    desk.run("pack loose -o a.narc");
    desk.run("unpack n.ppm -o parts");
    desk.run("import a.png -o a.nscr");
    let before = desk.files("");
    for (code, line) in [
        (2, "create a.png -o out.psd"),
        (2, "edit n.ppm --lock -o out.m4a"),
        (2, "repair n.ppm -o out.mp4"),
        (1, "pack parts -o out.gif"),
        (1, "replace a.narc a.bmp a.png -o out.zip"),
        (1, "import a.png --to nscr -o out.xcf"),
        (1, "import a.png --into a.nscr -o out.png"),
        (1, "compress a.png --codec lz10 -o out.jpg"),
    ] {
        desk.exits(code, line).says(&format!("not a .{} file", line.rsplit('.').next().unwrap()));
    }
    assert_eq!(desk.files(""), before);
    desk.run("compress loose/a.bmp --codec lz10 -o small.bmp");
}
