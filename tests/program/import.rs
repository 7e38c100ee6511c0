//! `import`

use std::fs;

use parapara::core::Picture;
use parapara::media::png;
use parapara::nitro::graphics::{Animations, Colour, Tiles};

use crate::support::Desk;

/// Two equal tiles side by side, with `dots` of other colours.
fn picture(dots: &[(usize, u8)]) -> Vec<u8> {
    let palette = (0..17).map(|index| if index == 0 { [0; 4] } else { Colour(1000 * index).to_rgba() }).collect();
    let mut pixels: Vec<u8> = (0..128).map(|at| (at % 8 + at / 16) as u8 + 1).collect();
    dots.iter().for_each(|&(at, index)| pixels[at] = index);
    let mut file = Vec::new();
    png::write(&mut file, &Picture { width: 16, height: 8, pixels, palette }, 1).unwrap();
    file
}

fn with_screen() -> Desk {
    let desk = Desk::new();
    desk.put("a.png", picture(&[])).put("edit.png", picture(&[(0, 9)])).run("import a.png -o set/a.nscr");
    desk
}

#[test]
fn a_set_is_written_whole_or_not_at_all() {
    let desk = with_screen();
    assert_eq!(desk.files("set"), ["a.ncgr", "a.nclr", "a.nscr"]);
    desk.put("other/a.nclr", "mine").exits(1, "import a.png -o other/a.nscr").says("--force");
    desk.exits(1, "import edit.png --max-tiles 1 -o other/b.nscr").says("2 needed, 1 available");
    assert_eq!(desk.files("other"), ["a.nclr"]);
    desk.run("import a.png -o raw/A.NTFS");
    assert_eq!(["NTFS", "NTFT", "NTFP"].map(|it| desk.read(format!("raw/A.{it}")).len()), [4, 32, 64]);
    desk.exits(1, "import a.png -o a.txt").says("nscr");
    desk.exits(2, "import a.png --nearest -o b.nscr");
}

#[test]
fn an_edit_goes_back_and_its_reach_is_told() {
    let desk = with_screen();
    desk.run("import a.png --into set/a.nscr -o same.ncgr").says("pixels changed: 0");
    assert_eq!(desk.read("same.ncgr"), desk.read("set/a.ncgr"));
    desk.run("import edit.png --into set/a.nscr").says("shared with the entries at (8, 0)");
    assert_eq!(Tiles::parse(&desk.read("a.ncgr")).unwrap().pixels[..2], [9, 2]);
    desk.exits(1, "import edit.png --into set/a.nscr -o other.nclr").says("an edit changes only");
    desk.put("odd.png", picture(&[(19, 16)])).exits(1, "import odd.png --into set/a.nscr -o b.ncgr").says("x 3, y 1");
    desk.run("import odd.png --into set/a.nscr --nearest -o b.ncgr").says("closest colour: 1");
}

#[test]
fn compressed_tiles_stay_so_alone_and_in_their_archive() {
    let desk = with_screen();
    desk.run("compress set/a.ncgr --codec lz11 -o packed");
    fs::rename(desk.path("packed"), desk.path("set/a.ncgr")).unwrap();
    desk.run("import edit.png --into set/a.nscr -o new.ncgr");
    assert_eq!(desk.read("new.ncgr")[0], 0x11);
    desk.run("pack set -o old.narc");
    desk.run("import a.png --into old.narc/a.nscr -o same.narc");
    assert_eq!(desk.read("same.narc"), desk.read("old.narc"));
    desk.run("import edit.png --into old.narc/a.nscr --every-use -o new.narc");
    desk.run("unpack new.narc -o out");
    assert_eq!(desk.read("out/a.ncgr"), desk.read("new.ncgr"));
}

#[test]
fn frames_become_an_animation_that_does_not_drift() {
    let desk = Desk::new();
    for number in 1..=25 {
        desk.put(format!("frames/{number}.png"), picture(&[(0, if number == 10 { 9 } else { 1 })]));
    }
    desk.run("import frames --fps 25 -o set/walk.nanr").says("cells: 2");
    let steps = &Animations::parse(&desk.read("set/walk.nanr")).unwrap().animations[0].frames;
    assert_eq!(steps.iter().map(|step| step.duration).sum::<u16>(), 60);
    assert_eq!(steps.iter().position(|step| step.cell == 1), Some(9));
    desk.exits(1, "import frames/10.png --into set/walk.ncer").says("--cell");
    desk.run("import frames/10.png --into set/walk.ncer --cell 0").says("pixels changed: 1");
}
