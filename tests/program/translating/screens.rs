//! Edits of screens.

use parapara::nitro::graphics::*;

use super::Canvas;
use crate::games::Art;
use crate::support::Desk;

/// Colour `index` of palette `row`. Entries 12 to 15 are filler.
pub fn ink(row: u16, index: u16) -> [u8; 4] {
    Colour(if index < 12 { 1 + index + 32 * 8 * row } else { 0 }).to_rgba()
}

pub fn nclr() -> Vec<u8> {
    Palette::new(Depth::Four, (0..32).map(|number| Colour::from_rgba(ink(number / 16, number % 16))).collect())
        .to_bytes()
        .unwrap()
}

/// Each with the indices 1 to 8, and no two alike in any flip; the first is blank.
pub fn tiles(count: usize) -> Tiles {
    let pixel = |at: usize| {
        if at < 64 { 0 } else { 1 + ((at / 64) >> (at % 64 / 8 * 3 % 12)) as u8 % 8 * u8::from(at % 8 < 3) }
    };
    Tiles::new(Depth::Four, (0..64 * count).map(pixel).collect())
}

/// One row of these tiles.
pub fn nscr(tiles: &[u16]) -> Vec<u8> {
    let mut screen = Screen::new(8 * tiles.len() as u16, 8, ColourMode::Sixteens, ScreenKind::Extended);
    screen.entries.iter_mut().zip(tiles).for_each(|(entry, &tile)| entry.tile = tile);
    screen.to_bytes().unwrap()
}

/// `a.nscr` has two blank tiles, one that `a_2.nscr` has too, and one of its own.
fn game() -> (Desk, Canvas, Canvas) {
    let desk = Desk::new();
    desk.put("in/a.nclr", nclr()).put("in/a.ncgr", tiles(4).to_bytes().unwrap());
    desk.put("in/a.nscr", nscr(&[0, 0, 1, 2])).put("in/a_2.nscr", nscr(&[1, 3])).run("convert in -o pictures");
    let [own, other] = ["a", "a_2"].map(|name| Canvas::open(&desk, &format!("pictures/{name}.png")));
    (desk, own, other)
}

fn screen_of(desk: &Desk, name: &str) -> Vec<Entry> {
    Screen::parse(&desk.read(name)).unwrap().entries
}

#[test]
fn paint_on_shared_tiles_shows_there_and_nowhere_else() {
    let (desk, own, other) = game();
    let painted = own.filled([2, 2, 3, 3], ink(0, 9)).filled([17, 1, 2, 2], ink(0, 10)).save(&desk, "edit.png");
    desk.run("import edit.png --into in/a.nscr --in-place").says("grows from 4 to 6 tiles");
    painted.assert_shown(&desk, "in/a.nscr");
    other.assert_shown(&desk, "in/a_2.nscr");
    assert_eq!(desk.read("in/a.nclr"), nclr());
}

#[test]
fn a_tile_that_nothing_shares_is_changed_where_it_is() {
    let (desk, own, _) = game();
    own.filled([25, 1, 2, 2], ink(0, 9)).save(&desk, "edit.png");
    assert!(!desk.run("import edit.png --into in/a.nscr -o out/").messages().contains("warning"));
    desk.run("import edit.png --into in/a.nscr -o alone.ncgr");
    assert_eq!((desk.files("out"), desk.read("out/a.ncgr")), (vec!["a.ncgr".into()], desk.read("alone.ncgr")));
}

#[test]
fn equal_and_mirrored_tiles_are_used_again() {
    let (desk, own, other) = game();
    let mut painted = own;
    (0..64).for_each(|at| painted.0.pixels[at / 8 * 32 + at % 8] = other.at(15 - at % 8, at / 8));
    let painted = painted.save(&desk, "edit.png");
    desk.run("import edit.png --into in/a.nscr -o out/a.nscr");
    assert_eq!(screen_of(&desk, "out/a.nscr")[0], Entry { tile: 3, flips: [true, false], palette: 0 });
    assert_eq!(desk.read("out/a.ncgr"), desk.read("in/a.ncgr"));
    painted.assert_shown(&desk, "out/a.nscr --palette in/a.nclr");
}

#[test]
fn a_tile_takes_the_palette_row_that_has_its_colours() {
    let (desk, own, _) = game();
    let painted = own.filled([0, 0, 4, 8], ink(1, 3)).save(&desk, "edit.png");
    desk.run("import edit.png --into in/a.nscr --in-place");
    assert_eq!(screen_of(&desk, "in/a.nscr")[0].palette, 1);
    painted.assert_shown(&desk, "in/a.nscr");
    painted.filled([17, 0, 1, 1], ink(1, 3)).save(&desk, "mixed.png");
    desk.exits(1, "import mixed.png --into in/a.nscr --in-place")
        .says("x 17, y 0")
        .says("no other palette has all the colours");
}

#[test]
fn the_tile_file_alone_gets_every_use_and_a_warning() {
    let (desk, own, other) = game();
    own.filled([17, 1, 2, 2], ink(0, 9)).save(&desk, "edit.png");
    desk.run("import edit.png --into in/a.nscr -o alone.ncgr").says("the tile file alone").says("-o new/a.nscr");
    let chosen = desk.run("import edit.png --into in/a.nscr --every-use --in-place");
    assert!(!chosen.says("in/a_2.nscr: the changed tiles are shared").messages().contains("warning"));
    assert_eq!(desk.read("in/a.ncgr"), desk.read("alone.ncgr"));
    other.filled([1, 1, 2, 2], ink(0, 9)).assert_shown(&desk, "in/a_2.nscr");
}

#[test]
fn too_many_tiles_are_counted_and_nothing_is_written() {
    let desk = Desk::new();
    let all: Vec<u16> = [0, 0, 0].into_iter().chain(1..1024).collect();
    desk.put("a.nclr", nclr())
        .put("a.ncgr", tiles(1024).to_bytes().unwrap())
        .put("a.nscr", nscr(&all))
        .run("convert a.nscr");
    Canvas::open(&desk, "a.png")
        .filled([0, 0, 2, 1], ink(0, 9))
        .filled([8, 0, 3, 1], ink(0, 9))
        .save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into a.nscr -o out/").says("1026 needed, 1024 available");
    assert!(!desk.path("out").exists());

    let (desk, own, _) = game();
    own.filled([0, 0, 2, 1], ink(0, 9)).save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into in/a.nscr --max-tiles 4 -o out/").says("5 needed, 4 available");
}

#[test]
fn a_full_file_gives_up_blank_tiles_that_nothing_shows() {
    let (desk, mut full) = (Desk::new(), tiles(1024));
    full.pixels[64 * 500..64 * 501].fill(0);
    desk.put("a.nclr", nclr())
        .put("a.ncgr", full.to_bytes().unwrap())
        .put("a.nscr", nscr(&[0, 0, 1023]))
        .run("convert a.nscr");
    let painted = Canvas::open(&desk, "a.png").filled([0, 0, 2, 1], ink(0, 9)).save(&desk, "edit.png");
    desk.run("import edit.png --into a.nscr --in-place").says("takes 1 blank tile");
    assert_eq!(screen_of(&desk, "a.nscr")[0].tile, 500);
    painted.assert_shown(&desk, "a.nscr");
}

#[test]
fn a_screen_in_a_sibling_archive_keeps_its_picture() {
    let (desk, own, other) = game();
    ["a.nclr", "a.ncgr", "a_2.nscr"]
        .iter()
        .for_each(|name| _ = desk.put(format!("common/{name}"), desk.read(format!("in/{name}"))));
    desk.put("own/a.nscr", desk.read("in/a.nscr")).run("pack common -o game/Title.carc");
    desk.run("pack own -o game/Title_ja.carc");
    let painted = own.filled([17, 1, 2, 2], ink(0, 9)).save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into game/Title_ja.carc/a.nscr -o game/hack.carc").says("game/Title.carc too");
    desk.exits(1, "import edit.png --into game/Title_ja.carc/a.nscr -o hack.bps").says("both change");
    desk.run("import edit.png --into game/Title_ja.carc/a.nscr -o out/Title_ja.carc");
    assert_eq!(desk.files("out"), ["Title.carc", "Title_ja.carc"]);
    painted.assert_shown(&desk, "out/Title_ja.carc/a.nscr");
    other.assert_shown(&desk, "out/Title.carc/a_2.nscr");
}

#[test]
fn free_entries_take_new_colours_only_on_request() {
    let (desk, own, other) = game();
    let (pink, lime) = ([255, 0, 255, 255], [0, 255, 0, 255]);
    let painted = own.filled([17, 1, 2, 2], pink).filled([0, 0, 2, 2], lime).save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into in/a.nscr --in-place").says("--add-colours");
    desk.exits(1, "import edit.png --into in/a.nscr --add-colours -o alone.ncgr").says("cannot hold the new colours");
    desk.run("import edit.png --into in/a.nscr --add-colours --in-place").says("new colours in in/a.nclr: 2");
    painted.assert_shown(&desk, "in/a.nscr");
    other.assert_shown(&desk, "in/a_2.nscr");
    let [old, new] = [nclr(), desk.read("in/a.nclr")].map(|file| Palette::parse(&file).unwrap().colours);
    assert!((0..32).all(|number| number % 16 >= 12 || old[number] == new[number]), "only filler is replaced");
}

#[test]
fn new_graphics_can_use_a_palette_of_the_game() {
    let (desk, own, _) = game();
    let art = own.filled([0, 0, 8, 8], ink(1, 5)).save(&desk, "art.png");
    for (made, shown) in [("b.nscr", ""), ("c.ncer", "--cell 0")] {
        desk.run(&format!("import art.png --palette in/a.nclr -o new/{made}"));
        desk.run(&format!("convert new/{made} {shown} --palette in/a.nclr --force -o shown.png"));
        let visible =
            |canvas: &Canvas| canvas.0.pixels.iter().copied().filter(|pixel| pixel[3] > 0).collect::<Vec<_>>();
        assert_eq!(visible(&Canvas::open(&desk, "shown.png")), visible(&art), "{made}");
    }
    assert_eq!(desk.files("new"), ["b.ncgr", "b.nscr", "c.ncer", "c.ncgr"]);
    desk.exits(1, "import art.png --palette in/a.nclr -o new/d.ncgr").says("--nearest");

    let art = art.filled([9, 2, 1, 1], [255, 0, 255, 255]).save(&desk, "art.png");
    desk.exits(1, "import art.png --palette in/a.nclr -o new/e.nscr").says("x 9, y 2");
    desk.run("import art.png --palette in/a.nclr --add-colours -o new/e.nscr");
    art.assert_shown(&desk, "new/e.nscr");
}

#[test]
fn raw_and_affine_screens_and_late_tiles_take_edits_too() {
    let (desk, art) = (Desk::new(), Art::new(64, 48, 0));
    let mut late = art.screen(512, 9);
    late.entries[1] = late.entries[0];
    desk.put("late/a.ncgr", art.ncgr()).put("late/a.nclr", art.nclr(0)).put("late/a.nscr", late.to_bytes().unwrap());
    let mut affine = Screen::new(16, 8, ColourMode::Single, ScreenKind::Affine);
    affine.entries.iter_mut().for_each(|entry| entry.tile = 1);
    desk.put("affine/a.ncgr", Tiles::new(Depth::Eight, tiles(2).pixels).to_bytes().unwrap());
    desk.put("affine/a.nclr", nclr()).put("affine/a.nscr", affine.to_bytes().unwrap());
    desk.put("raw/a_ncg.bin", [b"NCG\0\x02\0\0\0", &tiles(2).to_raw().unwrap()[..]].concat()).put("raw/a.nclr", nclr());
    desk.put("raw/a_nsc.bin", b"NSC\0\x02\0\0\0\x02\x01\0\0\x01\0\x01\0");
    for name in ["late/a.nscr", "affine/a.nscr", "raw/a_nsc.bin"] {
        desk.run(&format!("convert {name} --force -o old.png"));
        let old = Canvas::open(&desk, "old.png");
        let painted =
            old.clone().filled([0, 0, 8, 3], old.at(7, 7)).filled([1, 1, 1, 1], super::CLEAR).save(&desk, "edit.png");
        desk.run(&format!("import edit.png --into {name} --in-place"));
        painted.assert_shown(&desk, name);
    }
}
