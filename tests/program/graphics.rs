//! DS graphics as pictures, with their companions found.

use parapara::media::import;
use parapara::nitro::graphics::*;
use serde_json::{Value, json};

use crate::support::Desk;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];

fn palette(colour: [u8; 4]) -> Palette {
    let mut colours = vec![Colour(0); 16];
    colours[1] = Colour::from_rgba(colour);
    Palette::new(Depth::Four, colours)
}

pub fn nclr(colour: [u8; 4]) -> Vec<u8> {
    palette(colour).to_bytes().unwrap()
}

fn ncgr(count: usize) -> Vec<u8> {
    Tiles::new(Depth::Four, vec![1; 64 * count]).to_bytes().unwrap()
}

/// Two entries: tile 0, and tile `last`.
fn nscr(last: u16) -> Vec<u8> {
    let mut screen = Screen::new(16, 8, ColourMode::Sixteens, ScreenKind::Text);
    screen.entries[1].tile = last;
    screen.to_bytes().unwrap()
}

/// Cell 1 is empty.
pub fn sprites() -> Desk {
    let cell = |x| Cell { objects: vec![Object { x, size: [8, 8], ..Object::default() }], ..Cell::default() };
    let cells = Cells::new(Mapping::Units32, vec![cell(0), Cell::default(), cell(-8)]);
    let sequence = |frames| Sequence {
        mode: PlayMode::Loop,
        element: Element::Cell,
        loop_start: 0,
        multi_cell: false,
        user: None,
        frames,
    };
    let mut bank = Animations::default();
    bank.animations = vec![sequence(vec![Step::new(0, 6), Step::new(2, 12)]), sequence(vec![Step::new(0, 1)])];
    let desk = Desk::new();
    desk.put("in/a.nclr", nclr(RED)).put("in/a.ncgr", ncgr(1));
    desk.put("in/a.ncer", cells.to_bytes().unwrap()).put("in/a.nanr", bank.to_bytes().unwrap());
    desk
}

fn pixels(desk: &Desk, name: &str) -> Vec<[u8; 4]> {
    import::picture(&desk.read(name)).unwrap().pixels
}

#[test]
fn names_choose_and_flags_override() {
    let desk = Desk::new();
    desk.put("a.nclr", nclr(BLUE)).put("b.NCLR", nclr(RED)).put("b.nscr", nscr(1)).put("plain", ncgr(2));
    desk.run("compress plain --codec lz10 -o b.ncgr.lz");
    desk.run("convert b.nscr").says("tiles b.ncgr.lz, palette b.NCLR");
    assert_eq!(pixels(&desk, "b.png"), [RED; 128]);
    desk.run("convert b.nscr --palette a.nclr --scale 2 -o blue.png");
    assert_eq!(pixels(&desk, "blue.png"), [BLUE; 512]);
    desk.exits(1, "convert b.nscr --palette plain -o x.png").says("cannot be the palette");
}

#[test]
fn parallel_archives_pair_by_number() {
    let desk = Desk::new();
    desk.put("NCLR/0", nclr(RED)).put("NCLR/1", nclr(BLUE)).put("NCGR/0", ncgr(1)).put("NCGR/1", ncgr(1));
    desk.run("convert NCGR/1 -o folder.png");
    for role in ["NCLR", "NCGR"] {
        desk.run(&format!("pack {role} -o BG_{role}.narc"));
    }
    desk.run("convert BG_NCGR.narc/1 -o member.png").says("BG_NCLR.narc");
    assert_eq!([pixels(&desk, "folder.png"), pixels(&desk, "member.png")], [[BLUE; 64]; 2]);
}

#[test]
fn what_is_missing_is_said_once() {
    let desk = Desk::new();
    desk.put("in/a.nscr", nscr(9));
    desk.exits(1, "convert in/a.nscr").says("--tiles");
    desk.run("convert in -o out").says("1 passed over");
    let ran = desk.put("in/a.ncgr", ncgr(1)).run("convert in/a.nscr");
    assert_eq!(ran.says("so it is grey").messages().matches("more tiles than there are").count(), 1);
    let picture = pixels(&desk, "a.png");
    assert_eq!((picture[0], picture[8][3]), ([17, 17, 17, 255], 0));
}

#[test]
fn a_walk_gives_pictures_and_not_their_parts() {
    let desk = sprites();
    desk.run("convert in -o out");
    assert_eq!(desk.files("out"), ["a.animations/000.gif", "a.ncer.cells/000.png", "a.ncer.cells/002.png"]);
    desk.run("convert in -o all --parts");
    assert_eq!(desk.files("all").len(), 6);
    desk.run("convert in -o palettes --to pal").says("3 passed over");
    assert!(desk.text("palettes/a.nclr.pal").starts_with("JASC-PAL\r\n0100\r\n16\r\n0 0 0\r\n255 0 0\r\n"));
    desk.exits(1, "convert in/a.ncer --cell 3").says("it has 3 cells");
    desk.exits(1, "convert in/a.nanr -o one.gif").says("--animation N");
}

#[test]
fn an_atlas_places_and_times_each_frame() {
    let desk = sprites();
    desk.run("convert in/a.nanr --sheet -o s.png");
    let atlas: Value = serde_json::from_slice(&desk.read("s.json")).unwrap();
    assert_eq!(atlas["frames"][0]["spriteSourceSize"], json!({ "x": 8, "y": 0, "w": 8, "h": 8 }));
    assert_eq!(atlas["frames"][1]["duration"], 200);
    assert_eq!(atlas["frames"][0]["frame"], atlas["frames"][2]["frame"]);
    assert_eq!((&atlas["meta"]["image"], &atlas["meta"]["frameTags"][1]["from"]), (&json!("s.png"), &json!(2)));
    assert_eq!(pixels(&desk, "s.png").iter().filter(|&&pixel| pixel == RED).count(), 128);
}

#[test]
fn raw_files_are_known_by_name() {
    let desk = Desk::new();
    desk.put("t_ncl.bin", palette(RED).to_raw()).put("t_ncg.bin", [0x11; 32]).put("t_nsc.bin", [0; 4]);
    desk.run("convert t_nsc.bin --width 16 -o t.png").says("4 bits a pixel");
    assert_eq!(pixels(&desk, "t.png"), [RED; 128]);
    desk.exits(1, "convert t_nsc.bin --width 12").says("multiple of 8");
}
