use parapara::nitro::graphics::{Colour, Palette, Tiles};
use serde_json::{Value, json};

use super::assert_survives;
use crate::canvas::{CLEAR, Canvas};
use crate::support::Desk;

const RED: [u8; 4] = [255, 0, 0, 255];
const BLUE: [u8; 4] = [0, 0, 255, 255];
const GREEN: [u8; 4] = [0, 255, 0, 255];

fn pack(desk: &Desk, name: &str, format: &str, mut manifest: Value) {
    (manifest["version"], manifest["format"]) = (1.into(), format.into());
    desk.put("made/parapara.json", manifest.to_string()).run(&format!("pack made --force -o {name}.{format}"));
}

fn sequence(frames: Value) -> Value {
    json!({"mode": "loop", "element": "transformed", "frames": frames})
}

/// Cell 0 is a red square and cell 1 a blue one. The top part blinks every 2 ticks, 4 pixels right of a still blue one.
pub fn figure(desk: &Desk, name: &str, clock: &str) {
    [RED, BLUE]
        .into_iter()
        .enumerate()
        .for_each(|(at, colour)| _ = Canvas::drawn(8, 8, |_, _| colour).save(desk, &format!("squares/{at}.png")));
    desk.run(&format!("import squares --force -o {name}.nmar"));
    let step = |cell: usize, duration: usize| json!({"cell": cell, "duration": duration});
    pack(
        desk,
        name,
        "nanr",
        json!({"animations": [sequence(json!([step(0, 2), step(1, 0), step(1, 2)])), sequence(json!([step(1, 1)]))]}),
    );
    let nodes = json!([{"animation": 0, "x": 4, "y": 0, "clock": clock}, {"animation": 1, "x": 0, "y": 0}]);
    pack(desk, name, "nmcr", json!({"multicells": [{"nodes": nodes}]}));
    pack(
        desk,
        name,
        "nmar",
        json!({"animations": [sequence(json!([step(0, 3), {"cell": 0, "duration": 3, "angle": 16384}]))]}),
    );
}

/// How many red pixels each frame has, and its size.
fn frames(desk: &Desk, flags: &str) -> Vec<(usize, usize, usize)> {
    _ = std::fs::remove_dir_all(desk.path("frames"));
    desk.run(&format!("convert {flags} --to png -o frames"));
    let frame = |name: &String| Canvas::open(desk, &format!("frames/{name}")).0;
    let frames = desk.files("frames").iter().map(frame).collect::<Vec<_>>();
    frames.iter().map(|own| (own.pixels.iter().filter(|&&pixel| pixel == RED).count(), own.width, own.height)).collect()
}

#[test]
fn parts_play_by_their_own_clocks_under_the_wholes_turn() {
    let desk = Desk::new();
    for (clock, reds) in [("restart", [64, 0, 64, 0]), ("continue", [64, 0, 0, 64])] {
        figure(&desk, "a", clock);
        assert_eq!(frames(&desk, "a.nmar"), reds.map(|red| (red, 12, 12)), "{clock}");
    }
    // A quarter turn clockwise takes the part on the right to below.
    let last = Canvas::open(&desk, "frames/003.png");
    assert_eq!([last.at(2, 10), last.at(2, 1), last.at(10, 2)], [RED, BLUE, CLEAR]);
    desk.run("convert a.nmar --sheet -o a.sheet.png");
    let atlas: Value = serde_json::from_slice(&desk.read("a.sheet.json")).unwrap();
    assert_eq!(
        atlas["frames"].as_array().unwrap().iter().map(|frame| &frame["duration"]).collect::<Vec<_>>(),
        [33, 17, 17, 33]
    );
    ["gif", "apng", "mp4"].iter().for_each(|to| _ = desk.run(&format!("convert a.nmar -o out.{to}")));
    ["a.nmar", "a.nmcr"].iter().for_each(|name| assert_survives(&desk, name));

    std::fs::remove_file(desk.path("packed.bin")).unwrap();
    std::fs::rename(desk.path("a.nmcr"), desk.path("made/far")).unwrap();
    desk.exits(1, "convert a.nmar").says("name them with --multicells");
    desk.exits(1, "convert a.nmar --multicells a.nanr").says("cannot be the multicells");
    assert_eq!(frames(&desk, "a.nmar --multicells made/far").len(), 4);
}

#[test]
fn companions_are_found_in_an_archive_laid_out_like_black_and_whites() {
    let desk = Desk::new();
    figure(&desk, "a", "restart");
    let recoloured = |colour: u16| {
        let mut palette = Palette::parse(&desk.read("a.nclr")).unwrap();
        palette.colours.iter_mut().filter(|own| own.to_rgba() == RED).for_each(|own| *own = Colour(colour));
        palette.to_bytes().unwrap()
    };
    let tiles = |pixels: usize| {
        let mut tiles = Tiles::parse(&desk.read("a.ncgr")).unwrap();
        tiles.pixels = vec![0; if pixels == 0 { tiles.pixels.len() } else { pixels }];
        tiles.to_bytes().unwrap()
    };
    let [own, cells, animations, bank, plays] =
        ["ncgr", "ncer", "nanr", "nmcr", "nmar"].map(|extension| desk.read(format!("a.{extension}")));
    let view = [tiles(9216), Vec::new(), own, tiles(0), cells, animations, bank, plays, vec![7; 40]];
    let members =
        [10, 20, 30].into_iter().flat_map(|red| [&view[..], &view, &[recoloured(red), recoloured(red << 5)]].concat());
    members.enumerate().for_each(|(number, member)| _ = desk.put(format!("members/{number}"), member));
    desk.run("pack members -o all.narc");
    desk.run("convert all.narc --pairings pairings.json -o out");
    for (number, red) in [(7, 10), (16, 10), (27, 20), (36, 20), (47, 30), (56, 30)] {
        for picture in [format!("out/{number:02}.gif"), format!("out/{:02}.cells/000.png", number - 1)] {
            assert_eq!(Canvas::open(&desk, &picture).at(6, 2), Colour(red).to_rgba(), "{picture}");
        }
    }
    desk.replace("pairings.json", r#""multicells": "all.narc/26""#, r#""multicells": "all.narc/25""#);
    desk.exits(1, "convert all.narc --pairings pairings.json -o again").says("cannot be the multicells");
}

#[test]
fn paint_on_a_multi_cell_lands_in_the_part_that_shows() {
    let desk = Desk::new();
    figure(&desk, "a", "restart");
    desk.run("convert a.nmcr -o still.png");
    let edited = Canvas::open(&desk, "still.png")
        .filled([2, 1, 4, 2], GREEN)
        .filled([5, 6, 2, 2], CLEAR)
        .save(&desk, "still.png");
    desk.run("import still.png --into a.nmcr --add-colours --in-place")
        .says("cell 0: pixels changed: 8")
        .says("cell 1: pixels changed: 8");
    edited.assert_shown(&desk, "a.nmcr");
}
