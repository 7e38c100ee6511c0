//! What people type by mistake, and what they are told to do instead.

use crate::support::{Desk, note};

#[test]
fn an_output_without_its_flag_writes_nothing_on_the_card() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(1));
    desk.exits(2, "convert card videos").says("put -o before it");
    std::fs::create_dir(desk.path("videos")).unwrap();
    desk.exits(2, "convert card videos").says("put -o before it");
    assert_eq!(desk.files(""), ["card/n.ppm"]);
    desk.run("convert card --format gif -o videos").says("the results are in videos");
    desk.run("convert card -o all.gif").says("all.gif: it becomes a folder");
}

#[test]
fn the_wrong_kind_of_input_points_to_the_right_one() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(1)).put("card.img.gz", b"\x1F\x8B\x08\0 and so on").put("loose/a.bin", "text");
    desk.run("convert card/n.ppm --thumbnail -o a.png");
    desk.run("pack loose -o a.narc");
    desk.exits(1, "recover card").says("or an image of it");
    desk.exits(1, "recover card.img.gz").says("extract it first");
    desk.exits(1, "card add card/n.ppm card").says("the card comes first");
    desk.exits(1, "repair a.narc").says("parapara recover");
    desk.exits(1, "import a.png -o new.ppm").says("parapara create");
    desk.exits(1, "import a.png --into a.narc").says("--into takes the game's own file");
    desk.exits(1, "import a.png --into a.png").says("--into takes the game's own file");
    desk.exits(1, "info a.narc/a").says("it has a.bin");
}

#[test]
fn a_member_that_is_written_without_its_archive_says_so() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).put("loose/.keep", "").run("convert n.ppm --thumbnail -o a.png");
    desk.run("import a.png -o loose/a.nscr");
    desk.run("pack loose -o a.narc");
    desk.run("convert a.narc/a.nscr -o shown.png");
    desk.run("import shown.png --into a.narc/a.nscr -o hack").says("for all of a.narc, give the output its extension");
    assert!(!desk.run("import shown.png --into a.narc/a.nscr -o new.ncgr").messages().contains("warning"));
}

#[test]
fn to_and_the_filters_mean_the_same_in_other_commands() {
    let desk = Desk::new();
    desk.put("card/n.ppm", note(1)).run("convert card/n.ppm --thumbnail -o a.png");
    desk.run("create a.png --to kwz");
    assert_eq!(desk.run("info a.kwz --json").json()["format"], "kwz");
    desk.exits(1, "create a.png --to kwz -o a.ppm").says("differ");
    desk.exits(1, "gallery card --author nobody").says("no note was found or chosen");
    desk.run("gallery card --author tester").says("1 shown");
}

#[test]
fn advice_names_only_flags_that_the_command_has() {
    let desk = Desk::new();
    desk.put("junk", "of no format").put("a.png", "").put("card/private/ds/app/4B475545/x", "");
    desk.exits(1, "info junk").says("--from");
    for line in [
        "card add card junk",
        "gallery junk",
        "info junk/0",
        "import a.png --into junk -o a.ncgr",
        "compress junk/a --codec rle",
    ] {
        let said = desk.exits(1, line).says("not a format").messages();
        assert!(!said.contains("--from"), "{line}: {said}");
    }
}
