//! Edits put back.

use parapara_nitro::graphics::import::{Edited, repaint, repaint_nearest};
use parapara_nitro::graphics::*;

use crate::Canvas;

/// Two palettes, in each of which colour 2 is colour 1 again.
fn palette() -> Vec<Option<Colour>> {
    (0..32).map(|number| Some(Colour(100 + 900 * if number % 16 == 2 { number - 1 } else { number }))).collect()
}

fn colour(number: usize) -> [u8; 4] {
    palette()[number].unwrap().to_rgba()
}

/// Tile 0 lies over the top left of tile 1, which is also shown mirrored further right, in palette 1.
fn scene() -> (Drawing, Tiles, Canvas) {
    let tiles = Tiles::new(Depth::Four, (0..128).map(|at| (at % 13) as u8).collect());
    let object = |x, y, tile, palette| Object { x, y, size: [8; 2], tile, palette, ..Object::default() };
    let objects = vec![object(0, 0, 0, 0), object(4, 4, 1, 0), Object { flips: [true, false], ..object(16, 4, 1, 1) }];
    let drawing = Drawing::cell(&Cell { objects, ..Cell::default() }, Mapping::Units32, &tiles, false).unwrap();
    let picture = Canvas::new(24, drawing.paint(&tiles).rgba(&palette(), false));
    (drawing, tiles, picture)
}

#[test]
fn no_way_of_saving_changes_a_pixel() {
    let (drawing, mut tiles, picture) = scene();
    let painting = drawing.paint(&tiles);
    let on = |matte| Canvas::new(24, picture.pixels.iter().map(|&it| if it[3] == 0 { matte } else { it }));
    let flat = [Canvas::new(24, painting.rgba(&palette(), true)), on([255; 4]), on([0, 0, 0, 255]), on(colour(0))];
    let renumbered = |change: fn(u8) -> u8| painting.colours.iter().map(|&it| change(it as u8)).collect::<Vec<_>>();
    let orders = [renumbered(|it| it), renumbered(|it| 31 - it), renumbered(|it| if it == 2 { 1 } else { it })];
    let indexed = orders.iter().map(|indices| Edited { indices: Some(indices), ..picture.edited() });
    for saved in flat.iter().map(Canvas::edited).chain(indexed) {
        assert_eq!(repaint(&drawing, &mut tiles, &palette(), &saved).unwrap().changed, [0; 0]);
    }
}

#[test]
fn an_index_tells_equal_colours_apart() {
    let (drawing, mut tiles, picture) = scene();
    let mut indices = drawing.paint(&tiles).picture(&palette(), false).unwrap().pixels;
    indices[1] = 2;
    let edit = repaint(&drawing, &mut tiles, &palette(), &Edited { indices: Some(&indices), ..picture.edited() });
    assert_eq!((edit.unwrap().changed, tiles.pixels[1]), (vec![1], 2));
}

#[test]
fn paint_leaves_what_is_hidden_and_erasing_goes_through() {
    let (drawing, mut tiles, mut picture) = scene();
    (picture.pixels[4 * 24 + 4], picture.pixels[4 * 24 + 6]) = (colour(15), [0; 4]);
    let edit = repaint(&drawing, &mut tiles, &palette(), &picture.edited()).unwrap();
    assert_eq!(edit.changed, [36, 38, 66]);
    assert_eq!([tiles.pixels[36], tiles.pixels[38], tiles.pixels[66]], [15, 0, 0]);
    let others = edit.affected(&drawing).map(|piece| piece.part).filter(|part| !edit.parts.contains(part));
    assert_eq!(others.collect::<Vec<_>>(), [2]);
}

#[test]
fn impossible_edits_are_placed_and_change_nothing() {
    let refusal = |edits: &[(usize, usize, [u8; 4])]| {
        let (drawing, mut tiles, mut picture) = scene();
        edits.iter().for_each(|&(x, y, pixel)| picture.pixels[24 * y + x] = pixel);
        let error = repaint(&drawing, &mut tiles, &palette(), &picture.edited()).unwrap_err();
        assert_eq!(tiles, scene().1);
        error.to_string()
    };
    assert!(refusal(&[(1, 0, colour(9)), (14, 1, colour(3))]).starts_with("x 14, y 1: this pixel cannot be painted"));
    assert!(refusal(&[(2, 1, colour(20))]).contains("is not in palette 0"));
    let both = refusal(&[(11, 11, colour(14)), (16, 11, colour(31))]);
    assert!(both.starts_with("x 16, y 11: this edit and the one at x 11, y 11 disagree"), "{both}");
}

#[test]
fn the_nearest_colour_is_taken_on_request() {
    let (drawing, mut tiles, mut picture) = scene();
    picture.pixels[1] = Colour(palette()[14].unwrap().0 + 1).to_rgba();
    let edit = repaint_nearest(&drawing, &mut tiles, &palette(), &picture.edited()).unwrap();
    assert_eq!((edit.approximated, tiles.pixels[1]), (1, 14));
}
