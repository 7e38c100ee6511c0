//! Real screens and cells: exported, imported, and exported again.

use parapara_nitro::graphics::import::{self, Artwork, Options, repaint};
use parapara_nitro::graphics::*;
use serde_json::Value;

use crate::Canvas;
use crate::making::{exact_sprites, shown};

/// Each set that has a file of the format `kind`: that file, its tiles and its palette.
fn sets(kind: &str) -> Vec<(Vec<u8>, Tiles, Palette)> {
    let folder = crate::support::corpus().join("nitro/graphics");
    let all: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let open = |set: &Value| {
        let read = |kind: &str| Some(std::fs::read(folder.join(set["files"][kind].as_str()?)).unwrap());
        Some((read(kind)?, Tiles::parse(&read("ncgr")?).unwrap(), Palette::parse(&read("nclr")?).unwrap()))
    };
    let sets: Vec<_> = all.iter().filter_map(open).collect();
    assert!(sets.len() > 10);
    sets
}

/// The picture, once it is known that putting it back changes nothing, with or without its transparency.
fn export(drawing: &Drawing, tiles: &Tiles, palette: &[Option<Colour>]) -> Canvas {
    let painting = drawing.paint(tiles);
    let [flat, clear] = [true, false].map(|opaque| Canvas::new(drawing.width, painting.rgba(palette, opaque)));
    for picture in [&flat, &clear] {
        assert_eq!(repaint(drawing, &mut tiles.clone(), palette, &picture.edited()).unwrap().changed, [0; 0]);
    }
    Canvas::new(
        clear.width,
        clear.pixels.iter().map(|&it| if it[3] == 0 { it } else { Colour::from_rgba(it).to_rgba() }),
    )
}

#[test]
#[ignore = "needs the corpus"]
fn screens_come_through_exactly_at_their_own_depth() {
    let sets = sets("nscr");
    for (number, (screen, tiles, palette)) in sets.iter().enumerate() {
        let (screen, palette) = (Screen::parse(screen).unwrap(), palette.placed());
        let drawing = Drawing::screen(&screen, tiles).unwrap();
        let (picture, own) = (export(&drawing, tiles, &palette), drawing.paint(tiles).picture(&palette, false));
        let mut options = Options::default();
        (options.depth, options.exact) = (Some(tiles.depth), true);
        options.palettes = (screen.colour_mode == ColourMode::Extended).then_some(16);
        for indexed in [None, own.as_ref()] {
            let result = import::screen(&Artwork { indexed, ..picture.artwork() }, &options);
            assert!(shown(&result.unwrap_or_else(|error| panic!("screen {number}: {error}"))) == picture);
        }
    }
    println!("{} screens", sets.len());
}

#[test]
#[ignore = "needs the corpus"]
fn cells_come_through_exactly() {
    let (mut count, mut before, mut after) = (0, 0, 0);
    for (bank, tiles, palette) in sets("ncer") {
        let bank = Cells::parse(&bank).unwrap();
        for drawing in bank.cells.iter().filter_map(|cell| Drawing::cell(cell, bank.mapping, &tiles, false)) {
            let frame = export(&drawing, &tiles, &palette.placed());
            if drawing.width <= 512 && drawing.height <= 256 {
                after += exact_sprites(&[frame], &Options::default()).1.cells[0].objects.len();
                (count, before) = (count + 1, before + drawing.pieces.len());
            }
        }
    }
    println!("{count} cells: {before} objects in the games, {after} here");
    assert!(after <= before);
}
