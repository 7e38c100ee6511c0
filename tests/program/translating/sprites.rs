//! Edits of cells, alone and on a sheet.

use parapara::nitro::graphics::*;
use serde_json::Value;

use super::Canvas;
use super::screens::{ink, nclr, tiles};
use crate::support::Desk;

fn object(x: i16, tile: u16) -> Object {
    Object { x, size: [8, 8], tile, ..Object::default() }
}

fn cell(objects: &[Object]) -> Cell {
    Cell { objects: objects.into(), ..Cell::default() }
}

/// Cell 0 shows tile 1 twice, with a gap between; cell 1 shows it too, and tile 2.
fn game(mapping: Mapping, change: impl Fn(&mut Vec<Cell>, &mut Tiles)) -> (Desk, [Canvas; 2]) {
    let (desk, mut tiles) = (Desk::new(), tiles(4));
    let mut cells = vec![cell(&[object(0, 1), object(16, 1)]), cell(&[object(0, 1), object(8, 2)])];
    (tiles.mapping, tiles.size) = (mapping.for_tiles(), (mapping == Mapping::Sheet).then_some([4, 1]));
    change(&mut cells, &mut tiles);
    desk.put("a.nclr", nclr())
        .put("a.ncgr", tiles.to_bytes().unwrap())
        .put("a.ncer", Cells::new(mapping, cells).to_bytes().unwrap());
    desk.run("convert a.ncer -o cells");
    let cells = ["000", "001"].map(|number| Canvas::open(&desk, &format!("cells/{number}.png")));
    (desk, cells)
}

fn bank(desk: &Desk) -> Vec<Cell> {
    Cells::parse(&desk.read("a.ncer")).unwrap().cells
}

#[test]
fn a_shared_tile_is_split_and_a_gap_is_filled_however_tiles_are_stored() {
    let plain = |_: &mut Vec<Cell>, _: &mut Tiles| {};
    let bitmap = |_: &mut Vec<Cell>, tiles: &mut Tiles| tiles.linear = true;
    let copied = |cells: &mut Vec<Cell>, _: &mut Tiles| cells.iter_mut().for_each(|cell| cell.transfer = Some([0, 96]));
    let games = [
        game(Mapping::Units32, plain),
        game(Mapping::Units32, bitmap),
        game(Mapping::Units32, copied),
        game(Mapping::Sheet, plain),
        game(Mapping::Sheet, bitmap),
        game(Mapping::Units64, |_, tiles| tiles.pixels.extend([3; 128])),
    ];
    for (desk, [own, other]) in games {
        let painted = own.filled([1, 1, 2, 2], ink(0, 9)).filled([9, 2, 5, 3], ink(0, 10)).save(&desk, "edit.png");
        desk.run("import edit.png --into a.ncer --cell 0 --in-place").says("objects added: 1");
        painted.assert_shown(&desk, "a.ncer --cell 0");
        other.assert_shown(&desk, "a.ncer --cell 1");
        let own = &bank(&desk)[0];
        assert!(
            own.transfer.is_none_or(|[_, size]| own.objects.iter().all(|object| 32 * u32::from(object.tile) < size))
        );
    }
}

#[test]
fn a_cell_grows_on_any_side_and_keeps_its_origin() {
    let with_bounds = |cells: &mut Vec<Cell>, _: &mut Tiles| {
        cells.iter_mut().for_each(|cell| (cell.bounds, cell.attributes) = (Some([15, 7, 0, 0]), 5))
    };
    let (desk, [other, own]) = game(Mapping::Units32, with_bounds);
    let painted = own
        .enlarged([40, 8, 3, 0])
        .filled([0, 0, 30, 12], ink(0, 9))
        .filled([57, 10, 2, 2], ink(1, 2))
        .save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into a.ncer --cell 1 -o alone.ncgr")
        .says("outside every object")
        .says("-o new/a.ncer");
    desk.run("import edit.png --into a.ncer --cell 1 --in-place").says("found at x 40, y 8");
    painted.assert_shown(&desk, "a.ncer --cell 1");
    other.assert_shown(&desk, "a.ncer --cell 0");
    let grown = &bank(&desk)[1];
    assert_eq!(
        (&grown.objects[..2], grown.area(), grown.bounds),
        (&[object(0, 1), object(8, 2)][..], Some([-40, -8, 59, 16]), Some([18, 7, -40, -8]))
    );
    assert_eq!(grown.attributes & 63, 11);
}

#[test]
fn a_larger_picture_without_the_old_one_needs_its_offset() {
    let (desk, [_, own]) = game(Mapping::Units32, |_, _| {});
    let painted = own.enlarged([8, 0, 0, 0]).filled([0, 0, 24, 8], ink(0, 9)).save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into a.ncer --cell 1 --in-place")
        .says("expected 16x8, found 24x8")
        .says("--offset");
    desk.exits(1, "import edit.png --into a.ncer --cell 1 --offset 9,0 --in-place");
    desk.run("convert a.ncer --cell 1 --scale 2 -o double.png");
    desk.exits(1, "import double.png --into a.ncer --cell 1 --in-place").says("found 32x16");
    desk.run("import edit.png --into a.ncer --cell 1 --offset 8,0 --in-place");
    painted.assert_shown(&desk, "a.ncer --cell 1");
    assert_eq!(bank(&desk)[1].area(), Some([-8, 0, 24, 8]));
}

#[test]
fn in_a_folder_the_offset_counts_only_for_a_cell_that_is_not_found() {
    let (desk, [kept, redrawn]) = game(Mapping::Units32, |_, _| {});
    kept.enlarged([8, 0, 0, 0]).filled([0, 0, 4, 4], ink(0, 9)).save(&desk, "cells/000.png");
    redrawn.enlarged([0, 0, 8, 0]).filled([0, 0, 24, 8], ink(0, 9)).save(&desk, "cells/001.png");
    desk.run("import cells --into a.ncer --offset 0,0 --in-place");
    assert_eq!(bank(&desk).iter().map(|cell| cell.area().unwrap()[0]).collect::<Vec<_>>(), [-8, 0]);
}

#[test]
fn a_solid_label_stays_solid_in_a_colour_that_also_stands_for_transparency() {
    for (entries, solid) in [(&[9][..], [255; 4]), (&[0, 9], [255; 4]), (&[9], [0, 0, 0, 255])] {
        let (desk, _) = game(Mapping::Units32, |_, _| {});
        let mut palette = Palette::parse(&nclr()).unwrap();
        entries.iter().for_each(|&entry| palette.colours[entry] = Colour::from_rgba(solid));
        desk.put("a.nclr", palette.to_bytes().unwrap());
        let label = Canvas::open(&desk, "cells/000.png").filled([0, 0, 24, 8], solid).filled([3, 3, 18, 1], ink(0, 10));
        let label = label.save(&desk, "edit.png");
        desk.run("import edit.png --into a.ncer --cell 0 --in-place").says("is taken for paint");
        label.assert_shown(&desk, "a.ncer --cell 0");
    }
}

#[test]
fn colours_of_another_row_change_an_object_s_row_or_add_one_on_top() {
    let (desk, [_, own]) = game(Mapping::Units32, |_, _| {});
    let painted = own.filled([8, 0, 8, 8], ink(1, 4)).filled([2, 2, 2, 2], ink(1, 5)).save(&desk, "edit.png");
    desk.run("import edit.png --into a.ncer --cell 1 --in-place");
    painted.assert_shown(&desk, "a.ncer --cell 1");
    assert_eq!(bank(&desk)[1].objects.iter().map(|object| object.palette).collect::<Vec<_>>(), [1, 0, 1]);
}

#[test]
fn cells_that_other_sheets_share_are_not_changed() {
    let (desk, [own, _]) = game(Mapping::Units32, |_, tiles| tiles.pixels.truncate(3 * 64));
    desk.put("b.ncgr", desk.read("a.ncgr"));
    own.filled([9, 2, 5, 3], ink(0, 10)).save(&desk, "edit.png");
    desk.exits(1, "import edit.png --into a.ncer --cell 0 --in-place").says("b.ncgr");
}

fn frame(desk: &Desk, atlas: &str, number: usize) -> [usize; 2] {
    let atlas: Value = serde_json::from_slice(&desk.read(atlas)).unwrap();
    ["x", "y"].map(|axis| atlas["frames"][number]["frame"][axis].as_u64().unwrap() as usize)
}

#[test]
fn a_sheet_goes_back_by_its_atlas() {
    let (desk, [own, other]) = game(Mapping::Units32, |_, _| {});
    desk.run("convert a.ncer --sheet");
    let ([x, y], sheet) = (frame(&desk, "a.sheet.json", 0), Canvas::open(&desk, "a.sheet.png"));
    let sheet = sheet.filled([x + 1, y + 1, 10, 2], ink(0, 9)).save(&desk, "a.sheet.png");
    desk.run("import a.sheet.png --into a.ncer --in-place").says("cell 0: pixels changed: 20");
    own.filled([1, 1, 10, 2], ink(0, 9)).assert_shown(&desk, "a.ncer --cell 0");
    other.assert_shown(&desk, "a.ncer --cell 1");
    sheet.enlarged([0, 0, 0, 2]).filled([0, 18, 1, 1], ink(0, 9)).save(&desk, "a.sheet.png");
    desk.exits(1, "import a.sheet.png --into a.ncer --in-place").says("x 0, y 18").says("in no frame");
}

#[test]
fn so_does_a_sheet_of_animations_but_for_its_turned_frames() {
    let (desk, [own, other]) = game(Mapping::Units32, |_, _| {});
    let frames = vec![Step { offset: [5, -3], ..Step::new(1, 6) }, Step { angle: 0x4000, ..Step::new(0, 6) }];
    let mut animations = Animations::default();
    animations.animations.push(Sequence {
        mode: PlayMode::Loop,
        element: Element::Transformed,
        loop_start: 0,
        multi_cell: false,
        user: None,
        frames,
    });
    desk.put("a.nanr", animations.to_bytes().unwrap()).run("convert a.nanr --sheet");
    let ([moved, turned], sheet) =
        ([0, 1].map(|number| frame(&desk, "a.sheet.json", number)), Canvas::open(&desk, "a.sheet.png"));
    sheet.clone().filled([turned[0], turned[1], 2, 2], ink(0, 9)).save(&desk, "a.sheet.png");
    desk.exits(1, "import a.sheet.png --into a.nanr --in-place").says("edit cell 0 itself");
    sheet.filled([moved[0], moved[1], 2, 2], ink(0, 9)).save(&desk, "a.sheet.png");
    desk.run("import a.sheet.png --into a.nanr --in-place");
    other.filled([0, 0, 2, 2], ink(0, 9)).assert_shown(&desk, "a.ncer --cell 1");
    own.assert_shown(&desk, "a.ncer --cell 0");
}

#[test]
fn only_the_frames_from_the_loop_s_start_repeat() {
    let (desk, _) = game(Mapping::Units32, |_, _| {});
    let frames = vec![Step::new(0, 60), Step::new(1, 60), Step { offset: [1, 0], ..Step::new(1, 60) }];
    let mut animations = Animations::default();
    animations.animations.push(Sequence {
        mode: PlayMode::Loop,
        element: Element::Transformed,
        loop_start: 1,
        multi_cell: false,
        user: None,
        frames,
    });
    desk.put("a.nanr", animations.to_bytes().unwrap()).run("convert a.nanr --to png --loops 2 -o frames");
    let frames: Vec<_> = desk.files("frames").iter().map(|name| desk.read(format!("frames/{name}"))).collect();
    assert_eq!(
        frames.iter().map(|own| frames.iter().position(|first| first == own).unwrap()).collect::<Vec<_>>(),
        [0, 1, 2, 1, 2]
    );
    desk.run("convert a.nanr --to apng");
    assert_eq!(parapara::media::import::frames(&desk.read("a.apng")).unwrap().count(), 1 + 2 * 3);
    desk.run("convert a.nanr --sheet");
    let tags = &serde_json::from_slice::<Value>(&desk.read("a.sheet.json")).unwrap()["meta"]["frameTags"];
    assert_eq!((&tags[1]["from"], &tags[1]["name"]), (&1.into(), &"animation 0 loop".into()));
}
