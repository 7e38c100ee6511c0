//! Graphics files through `unpack` and `pack`.

use parapara::core::Picture;
use parapara::media::png;
use parapara::nitro::graphics::*;

use crate::support::Desk;

const MANIFEST: &str = "parts/parapara.json";

/// Unpacks a file, and sees that it packs to the same bytes.
fn unpacked(bytes: Vec<u8>) -> Desk {
    let desk = Desk::new();
    desk.put("file", &bytes).run("unpack file -o parts");
    assert_eq!(packed(&desk), bytes);
    desk
}

fn packed(desk: &Desk) -> Vec<u8> {
    desk.run("pack parts -o -").0.stdout
}

fn tiles() -> Tiles {
    Tiles::new(Depth::Four, (0..64 * 35 + 2).map(|at| (at % 13) as u8).collect())
}

#[test]
fn broken_headers_and_stray_bytes_come_back() {
    let mut overlong = tiles().to_bytes().unwrap();
    (overlong[9], overlong[21], overlong[14]) = (0x40, 0x40, 2);
    let mut short = Palette::new(Depth::Four, vec![Colour(0x8123); 16]).to_bytes().unwrap();
    (short[8], short[20]) = (short[8] - 8, short[20] - 8);
    short[..6].copy_from_slice(b"RPCN\0\0");
    for bytes in [overlong, short, [tiles().to_bytes().unwrap(), b"junk".into()].concat()] {
        unpacked(bytes).run("check file");
    }
}

#[test]
fn objects_and_durations_are_edited_as_text() {
    let object = Object { x: -8, size: [16, 8], tile: 3, ..Object::default() };
    let cell = Cell { objects: vec![object], user: Some(7), transfer: Some([64, 32]), ..Cell::default() };
    let desk = unpacked(Cells::new(Mapping::Units64, vec![cell.clone(), cell]).to_bytes().unwrap());
    let edited = Cells::parse(&packed(desk.replace(MANIFEST, "\"x\": -8", "\"x\": -20"))).unwrap();
    assert_eq!([edited.cells[0].objects[0], edited.cells[1].objects[0]], [Object { x: -20, ..object }, object]);
    desk.replace(MANIFEST, "[16, 8]", "[24, 8]")
        .exits(1, "pack parts -o -")
        .says("cells[0].objects[0]: the console has no such size");

    let mut bank = Animations::default();
    let frames = vec![Step::new(0, 4), Step { offset: [3, -2], user: Some(5), ..Step::new(1, 9) }];
    bank.animations.push(Sequence {
        mode: PlayMode::Once,
        element: Element::Moved,
        loop_start: 0,
        multi_cell: false,
        user: None,
        frames,
    });
    let desk = unpacked(bank.to_bytes().unwrap());
    let edited = Animations::parse(&packed(desk.replace(MANIFEST, "\"duration\": 9", "\"duration\": 30"))).unwrap();
    assert_eq!(edited.animations[0].frames[1], Step { duration: 30, ..bank.animations[0].frames[1] });
}

#[test]
fn a_wide_screen_is_edited_in_the_rows_that_it_shows() {
    let mut screen = Screen::new(512, 16, ColourMode::Sixteens, ScreenKind::Text);
    screen.entries[64].tile = 77;
    let desk = unpacked(screen.to_bytes().unwrap());
    assert!(desk.text(MANIFEST).contains(&format!("\"{}77 ", "0 ".repeat(32))));
    let edited = Screen::parse(&packed(desk.replace(MANIFEST, " 77 ", " 5V:3 "))).unwrap();
    assert_eq!(edited.entries[64], Entry { tile: 5, flips: [false, true], palette: 3 });
    desk.replace(MANIFEST, " 5V:3 ", " ").exits(1, "pack parts -o -").says("rows[0]: not as wide");
}

#[test]
fn tiles_survive_a_reordered_palette_and_can_grow() {
    let desk = unpacked(tiles().to_bytes().unwrap());
    let old = parapara::media::import::indexed(&desk.read("parts/tiles.png")).unwrap();
    let pixels = old.pixels.iter().map(|index| 15 - index).collect();
    let mut new = Picture { pixels, palette: old.palette.iter().rev().copied().collect(), ..old };
    let save = |picture: &Picture| {
        png::write(std::fs::File::create(desk.path("parts/tiles.png")).unwrap(), picture, 1).unwrap()
    };
    save(&new);
    assert_eq!(packed(&desk), desk.read("file"));
    new.height += 8;
    new.pixels.resize(new.width * new.height, 0);
    save(&new);
    let grown = Tiles::parse(&packed(&desk)).unwrap();
    assert!(grown.pixels.starts_with(&tiles().pixels) && grown.pixels.ends_with(&[15; 64]));
}
