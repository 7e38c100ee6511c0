//! Companions, rows, widths and ciphers that are found with no hint.

use parapara::nitro::graphics::*;

use super::{Art, arts, pixels};
use crate::archive::samples::narc;
use crate::support::Desk;

#[test]
fn members_in_runs_of_one_type_are_paired_across_the_runs() {
    let (desk, arts) = (Desk::new(), arts(6));
    let kinds: [fn(&Art) -> Vec<u8>; 3] = [|art| art.nclr(0), Art::ncgr, Art::nscr];
    desk.put("a.narc", narc(&kinds.iter().flat_map(|kind| arts.iter().map(kind)).collect::<Vec<_>>()));
    desk.run("convert a.narc -o out").says("6 converted, 12 passed over");
    arts.iter().enumerate().for_each(|(at, art)| art.assert_is(&desk, &format!("out/{}.png", 12 + at)));
}

#[test]
fn a_palette_that_comes_last_is_not_given_to_the_next_set() {
    let (desk, arts) = (Desk::new(), arts(3));
    desk.put("a.narc", narc(&arts.iter().flat_map(|art| [art.nscr(), art.ncgr(), art.nclr(0)]).collect::<Vec<_>>()));
    desk.run("convert a.narc -o out");
    arts.iter().enumerate().for_each(|(at, art)| art.assert_is(&desk, &format!("out/{}.png", 3 * at)));
}

#[test]
fn parallel_archives_may_drift_apart() {
    let (desk, arts) = (Desk::new(), arts(7));
    desk.put("BG_NCLR.narc", narc(&arts.iter().map(|art| art.nclr(0)).collect::<Vec<_>>()));
    desk.put("BG_NCGR.narc", narc(&arts.iter().map(Art::ncgr).collect::<Vec<_>>()));
    let shown = [0, 0, 0, 1, 2, 3, 3, 4, 5, 6];
    desk.put("BG_NSCR.narc", narc(&shown.map(|at| arts[at].nscr())));
    desk.run("convert BG_NSCR.narc -o out");
    shown.iter().enumerate().for_each(|(number, &at)| arts[at].assert_is(&desk, &format!("out/{number}.png")));
}

#[test]
fn companions_are_found_in_another_language_and_in_the_next_folder() {
    let (desk, art) = (Desk::new(), Art::new(64, 48, 1));
    desk.put("common/title.nclr", art.nclr(0)).put("own/title.ncgr", art.ncgr()).put("own/title.nscr", art.nscr());
    desk.run("pack common -o game/Title.narc");
    desk.run("pack own -o game/Title_ja.narc");
    desk.run("convert game/Title_ja.narc/title.nscr -o language.png").says("palette game/Title.narc/title.nclr");
    art.assert_is(&desk, "language.png");

    desk.put("more/bg/x.nscr", art.nscr()).put("more/bg/x.ncgr", art.ncgr()).put("more/palettes/x.nclr", art.nclr(0));
    desk.run("convert more/bg/x.nscr -o folder.png");
    art.assert_is(&desk, "folder.png");
    // Any other folder on disk may be another game's.
    std::fs::rename(desk.path("more/palettes"), desk.path("more/other")).unwrap();
    desk.run("convert more/bg/x.nscr -o grey.png").says("no palette was found");
}

#[test]
fn one_bank_shapes_every_sheet_that_it_fits() {
    let object = Object { size: [32, 32], ..Object::default() };
    let bank = Cells::new(Mapping::Units32, vec![Cell { objects: vec![object], ..Cell::default() }]);
    let icons: Vec<_> = (0..4).map(|seed| Art::new(32, 32, 240 * seed)).collect();
    let sheet = |icon: &Art| {
        let mut tiles = icon.tiles();
        tiles.mapping = Mapping::Units32.for_tiles();
        tiles.to_bytes().unwrap()
    };
    let members = [icons[0].nclr(0), bank.to_bytes().unwrap()].into_iter().chain(icons.iter().map(sheet));
    let desk = Desk::new();
    desk.put("a.narc", narc(&members.collect::<Vec<_>>())).run("convert a.narc -o out").says("4 converted, ");
    let names = ["1.cells/000", "3", "4", "5"];
    icons.iter().zip(names).for_each(|(icon, name)| icon.assert_is(&desk, &format!("out/{name}.png")));
}

#[test]
fn a_sheet_gets_the_width_at_which_its_tiles_continue() {
    for width in [40, 64, 104] {
        let (desk, art) = (Desk::new(), Art::new(width, 64, 2));
        desk.put("a.ncgr", art.ncgr()).put("a.nclr", art.nclr(0));
        desk.run("convert a.ncgr").says(&format!("a width of {width}"));
        art.assert_is(&desk, "a.png");
    }
}

#[test]
fn a_sheet_gets_the_row_that_suits_it_unless_its_palette_is_named() {
    let (desk, art, other) = (Desk::new(), Art::new(64, 64, 1), Art::new(64, 64, 3));
    let rows = Palette::new(Depth::Four, [&other.colours[..], &[Colour(0); 16], &art.colours].concat());
    desk.put("a.ncgr", art.ncgr()).put("a.nclr", rows.to_bytes().unwrap()).put("x/late.nclr", art.nclr(14));
    desk.run("convert a.ncgr -o found.png").says("palette row 2");
    desk.run("convert a.ncgr --palette a.nclr --palette-row 2 -o chosen.png");
    desk.run("convert a.ncgr --palette x/late.nclr -o late.png").says("palette row 14");
    ["found.png", "chosen.png", "late.png"].iter().for_each(|name| art.assert_is(&desk, name));
    desk.run("convert a.ncgr --palette a.nclr -o first.png");
    Art { colours: other.colours, ..art }.assert_is(&desk, "first.png");
    desk.exits(2, "convert a.ncgr --palette-row 16").says("0 to 15");
}

#[test]
fn a_short_palette_and_tiles_are_loaded_where_the_screen_wants_them() {
    let (desk, art) = (Desk::new(), Art::new(64, 48, 4));
    desk.put("a.ncgr", art.ncgr()).put("a.nclr", art.nclr(0)).put("a.nscr", art.screen(512, 9).to_bytes().unwrap());
    desk.run("convert a.nscr -o found.png").says("the palette at row 9, first tile 512");
    desk.run("convert a.nscr --palette-at 9 --first-tile 512 -o chosen.png");
    ["found.png", "chosen.png"].iter().for_each(|name| art.assert_is(&desk, name));
    desk.run("convert a.nscr --palette-at 0 -o grey.png").says("grey");
    desk.run("convert a.nscr --first-tile 0 -o blank.png").says("more tiles than there are");

    let mut edited = Art::new(64, 48, 4);
    edited.indices.reverse();
    desk.put("new/a.ncgr", edited.ncgr())
        .put("new/a.nclr", edited.nclr(0))
        .run("convert new/a.ncgr --width 64 -o new.png");
    desk.run("import new.png --into a.nscr -o out/a.ncgr");
    assert!(desk.read("out/a.ncgr") == edited.ncgr());
}

/// The cipher as the games have it, written apart from the product's.
fn scrambled(art: &Art, is_backwards: bool) -> Vec<u8> {
    let mut words: Vec<u16> =
        art.indices.chunks(4).map(|four| four.iter().rev().fold(0, |word, &own| word << 4 | u16::from(own))).collect();
    let (mut key, last) = (0x5EED_u32, words.len() - 1);
    for at in 0..=last {
        words[if is_backwards { last - at } else { at }] ^= key as u16;
        key = key.wrapping_mul(0x41C6_4E6D).wrapping_add(0x6073);
    }
    let mut tiles = Tiles::from_raw(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>(), Depth::Four);
    (tiles.linear, tiles.size) = (true, Some([art.width as u16 / 8, art.height as u16 / 8]));
    tiles.to_bytes().unwrap()
}

#[test]
fn scrambling_is_undone_in_both_directions_and_redone_on_import() {
    let with_clear_ends = |mut art: Art| {
        let last = art.indices.len() - 4;
        [0, last].into_iter().for_each(|at| art.indices[at..at + 4].fill(0));
        art
    };
    let (art, mut edited) = (with_clear_ends(Art::new(160, 80, 0)), with_clear_ends(Art::new(160, 80, 0)));
    edited.indices[5000..5100].fill(7);
    for is_backwards in [false, true] {
        let desk = Desk::new();
        desk.put("a.ncgr", scrambled(&art, is_backwards)).put("a.nclr", art.nclr(0));
        desk.run("convert a.ncgr").says("its scrambling undone");
        art.assert_is(&desk, "a.png");
        desk.run("unpack a.ncgr -o parts");
        desk.run("pack parts -o packed.ncgr");
        assert!(desk.read("packed.ncgr") == desk.read("a.ncgr"));

        desk.put("new/a.ncgr", scrambled(&edited, !is_backwards)).put("new/a.nclr", art.nclr(0));
        desk.run("convert new/a.ncgr -o new.png");
        desk.run("import new.png --into a.ncgr -o out/a.ncgr");
        assert!(desk.read("out/a.ncgr") == scrambled(&edited, is_backwards));

        desk.put("full/a.ncgr", Art::new(160, 80, 0).ncgr()).put("full/a.nclr", art.nclr(0));
        desk.run("convert full/a.ncgr -o full.png");
        desk.exits(1, "import full.png --into a.ncgr -o out/b.ncgr").says("must stay transparent");
    }
}

#[test]
fn noise_is_not_taken_for_a_scrambled_picture() {
    let (desk, noise) = (Desk::new(), crate::archive::samples::noise(6400));
    let said = desk.put("a.ncgr", Tiles::from_raw(&noise, Depth::Four).to_bytes().unwrap()).run("convert a.ncgr");
    assert!(!said.messages().contains("scrambling"));
}

#[test]
fn doubtful_grey_and_blank_pictures_are_counted_and_marked() {
    let (desk, art) = (Desk::new(), Art::new(64, 48, 0));
    for folder in ["sure", "grey", "blank", "doubtful"] {
        desk.put(format!("in/{folder}/a.nscr"), art.nscr());
    }
    desk.put("in/sure/a.ncgr", art.ncgr()).put("in/sure/a.nclr", art.nclr(0)).put("in/grey/a.ncgr", art.ncgr());
    desk.put("in/blank/a.ncgr", Tiles::new(Depth::Four, vec![3; 64 * 48]).to_bytes().unwrap())
        .put("in/blank/a.nclr", art.nclr(0));
    // Two palettes that are equally smooth and equally far.
    let turned =
        Art { colours: art.colours.iter().map(|colour| Colour(colour.0 ^ 0x7FFF)).collect(), ..Art::new(64, 48, 0) };
    desk.put("in/doubtful/a.ncgr", art.ncgr())
        .put("in/doubtful/a_1.nclr", art.nclr(0))
        .put("in/doubtful/a_2.nclr", turned.nclr(0));
    let ran = desk.run("convert in -o out --json");
    ran.says("4 converted (1 doubtful, 1 blank, 1 grey)");
    for line in ran.json_lines().iter().filter(|line| line["status"] == "written") {
        let folder = line["path"].as_str().unwrap().split(['/', '\\']).nth(1).unwrap();
        assert_eq!(line["doubt"].as_str(), Some(folder).filter(|&folder| folder != "sure"), "{line}");
    }
    desk.run("convert in -o out").says("0 converted, 4 already done");
    desk.run("convert in/sure/a.nscr --first-tile 5 -o holes.png").says("tiles before its first, 5");
    desk.run("convert in/doubtful/a.nscr").says("its palette could only be guessed; --palette chooses");
    assert!(
        !desk
            .run("convert in/doubtful/a.nscr --palette in/doubtful/a_2.nclr -o b.png")
            .messages()
            .contains("doubtful:")
    );
    assert_eq!(pixels(&desk, "out/blank/a.png").len(), 64 * 48);
}
