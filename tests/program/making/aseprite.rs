//! Notes as Aseprite files, and back. The files are edited with a reader that parapara does not use.

use std::path::Path;
use std::process::Command;

use aseprite::{
    AsepriteFile, BlendMode, CelKind, CelOptions, ColorMode, LayerOptions, Pixels, Tileset, TilesetData, TilesetFlags,
};
use parapara::flipnote::ppm::{Draft, Frame, Layer, Paper, Pen};
use parapara::flipnote::{AnyDraft, NoteKind, Speed, Track, kwz};

use super::shares;
use crate::create::{drawing, open, samples, shown, starts};
use crate::support::*;

/// Six frames in every choice of colours, with music, and an effect on frame 2.
fn desk_with_a_note() -> (Desk, Draft) {
    let (desk, mut note) = (Desk::new(), draft(0));
    note.insert(0, (0..6).map(drawing)).unwrap();
    note.set_track(Track::Se1, &tone(800)).unwrap();
    note.frames_mut()[2].effects[0] = true;
    note.set_thumbnail_frame(4).unwrap();
    desk.put("a.ppm", note.to_bytes().unwrap()).run("convert a.ppm --to aseprite");
    (desk, note)
}

fn three_ds_note() -> Vec<u8> {
    let mut note = kwz::Draft::blank(NoteKind::Kwz, "Tester", &kwz::Draft::default_id(None), SAVED).unwrap();
    for depths in [[0, 0, 0], [6, 2, 4], [3, 3, 1]] {
        let layers =
            [1, 2, 3].map(|size| kwz::Layer::from_fn(|x, y| if x > 40 { ((x + y) / (7 * size) % 3) as u8 } else { 0 }));
        note.push(kwz::Frame { layers, depths, paper: kwz::Colour::Yellow, ..kwz::Frame::default() });
    }
    note.to_bytes(parapara::media::jpeg::encode).unwrap()
}

/// Saves `a.aseprite` as `b.aseprite` with these of its frames, each with a duration. `None` is a new empty frame.
fn edit(desk: &Desk, frames: &[(Option<usize>, u16)], change: impl FnOnce(&mut AsepriteFile)) {
    let old = AsepriteFile::from_reader(&desk.read("a.aseprite")[..]).unwrap();
    let mut new = AsepriteFile::new(old.width(), old.height(), old.color_mode());
    new.set_palette(old.palette()).unwrap();
    frames.iter().for_each(|&(_, milliseconds)| _ = new.add_frame(milliseconds));
    for (index, layer) in old.layers().iter().enumerate() {
        let own = new
            .add_layer_with(&format!("renamed {index}"), LayerOptions { visible: layer.visible, ..Default::default() });
        new.set_layer_user_data(own, layer.user_data.clone().unwrap());
        for (number, cel) in
            frames.iter().enumerate().filter_map(|(number, (from, _))| Some((number, old.cel(own, (*from)?)?)))
        {
            let CelKind::Compressed { pixels, x, y, .. } = cel.kind.clone() else { panic!("{cel:?}") };
            new.set_cel_with(own, number, CelOptions { pixels, x, y, z_index: cel.z_index, opacity: 255 }).unwrap();
            cel.user_data.iter().for_each(|data| new.set_cel_user_data(own, number, data.clone()));
        }
    }
    change(&mut new);
    save(desk, "b.aseprite", &new);
}

fn save(desk: &Desk, name: &str, file: &AsepriteFile) {
    let mut bytes = Vec::new();
    file.write_to(&mut bytes).unwrap();
    desk.put(name, bytes);
}

/// Replaces a cel of an indexed file with a stripe of 8x8 pixels for each of `colours`.
fn paint(file: &mut AsepriteFile, layer: usize, frame: usize, colours: &[u8]) {
    let data = colours.iter().flat_map(|&colour| [colour; 64]).collect();
    let pixels = Pixels::new(data, 8, 8 * colours.len() as u16, ColorMode::Indexed).unwrap();
    file.set_cel(file.layer_ref(layer).unwrap(), frame, pixels, 100, 100).unwrap();
}

const ALL: [(Option<usize>, u16); 6] =
    [(Some(0), 83), (Some(1), 83), (Some(2), 83), (Some(3), 83), (Some(4), 83), (Some(5), 83)];

#[test]
fn an_unedited_file_gives_the_same_layers_and_with_its_note_the_same_bytes() {
    let (desk, mut note) = desk_with_a_note();
    desk.run("create a.aseprite --original a.ppm -o same.ppm");
    assert!(desk.read("same.ppm") == desk.read("a.ppm"));
    note.set_layers_visible([false, true]);
    note.set_looping(false);
    note.frames_mut()[2].effects[0] = false;
    for speed in Speed::DSI {
        note.set_speed(speed).unwrap();
        desk.put("c.ppm", note.to_bytes().unwrap()).run("convert c.ppm -fo c.aseprite");
        desk.run("create c.aseprite -fo new.ppm").says("--original");
        let made = open(&desk, "new.ppm");
        assert_eq!(
            (made.frames(), made.speed(), made.layers_visible(), made.looping()),
            (note.frames(), speed, [false, true], false)
        );
    }

    desk.put("k.kwz", three_ds_note()).run("convert k.kwz -o three.aseprite");
    desk.run("create three.aseprite");
    let [old, new] = ["k.kwz", "three.kwz"].map(|name| kwz::Draft::from_bytes(&desk.read(name)).unwrap());
    assert_eq!(new.frames(), old.frames());
    desk.run("create three.aseprite -o flat.ppm").says("the layers are merged");
    desk.exits(1, "create three.aseprite --original a.ppm -o x.kwz").says("not a 3DS note");
    desk.exits(1, "create a.aseprite --original a.ppm -o a.ppm --force").says("input");
}

#[test]
fn frames_are_added_removed_and_retimed_and_keep_their_effects() {
    let (desk, note) = desk_with_a_note();
    let frames = [(Some(1), 83), (None, 83), (Some(4), 250), (Some(2), 83), (Some(2), 83), (Some(5), 100)];
    edit(&desk, &frames, |file| paint(file, 2, 1, &[4]));
    desk.run("create b.aseprite --original a.ppm").says("the duration of 1 frame is rounded");
    let made = open(&desk, "b.ppm");
    let stroke = Layer::from_fn(|x, y| (100..108).contains(&x) && (100..108).contains(&y));
    let added =
        Frame { paper: Paper::Black, pens: [Pen::Blue, Pen::Red], layers: [stroke, Layer::BLANK], ..Frame::default() };
    let mut expected = [drawing(1), added, drawing(4), drawing(4), drawing(4), drawing(2), drawing(2), drawing(5)];
    expected[5].effects[0] = true;
    assert_eq!((made.frames(), made.speed(), made.thumbnail_frame()), (&expected[..], note.speed(), 2));
    assert!(Track::ALL.iter().all(|&track| samples(&made, track) == samples(&note, track)));
    assert_eq!((made.authors().root, &*made.authors().current.name), (note.authors().root, "Tester"));
    assert_ne!(made.modified(), SAVED);

    desk.run("create b.aseprite --original a.ppm --contrast 5 -f").says("the layers are merged");
    assert_eq!(starts(&open(&desk, "b.ppm"), 0), [5]);
    edit(&desk, &[(Some(0), 500), (Some(1), 500), (Some(2), 50)], |_| {});
    desk.run("create b.aseprite -f").says("its 3 frames become 21 at 20 a second");

    edit(&desk, &ALL.map(|(frame, _)| (frame, 167)), |_| {});
    desk.run("create b.aseprite --original a.ppm -f");
    let slower = open(&desk, "b.ppm");
    assert_eq!((slower.speed().fps(), slower.bgm_speed().fps(), starts(&slower, 0)), (6.0, 6.0, vec![2]));
}

#[test]
fn what_layers_cannot_hold_is_merged_with_a_warning() {
    let (desk, note) = desk_with_a_note();
    edit(&desk, &ALL, |file| {
        paint(file, 2, 0, &[2, 3]);
        file.add_layer("Sparkle");
        paint(file, 3, 2, &[3]);
        file.add_layer_with("Sketch", LayerOptions { visible: false, ..Default::default() });
        paint(file, 4, 3, &[2, 3, 4]);
    });
    let ran = desk.run("create b.aseprite");
    ran.says("\"Sparkle\" joins layer 1").says("the layers of 1 frame are merged").says("Aseprite's frame 1");
    let made = open(&desk, "b.ppm");
    assert_eq!([100, 108].map(|y| shown(made.frames())[0][y * 256 + 100]), [1, 2]);
    assert!(made.frames()[2].layers[0].get(100, 100) && made.frames()[2].layers[1] == note.frames()[2].layers[1]);
    assert_eq!(made.frames()[3..], note.frames()[3..]);
}

#[test]
fn any_other_file_is_a_source() {
    let (desk, mut file) = (Desk::new(), AsepriteFile::new(256, 192, ColorMode::Rgba));
    let solid = |colour: [u8; 4], width: u16| {
        Pixels::new(colour.repeat(usize::from(width) * 400), width, 400, ColorMode::Rgba).unwrap()
    };
    let (_, _, under) = (file.add_frame(500), file.add_frame(1000), file.add_layer("Layer 1"));
    file.set_cel(under, 0, solid([255; 4], 256), 0, -9).unwrap();
    file.set_linked_cel(under, 1, 0).unwrap();
    let shade = file.add_layer_with("Shade", LayerOptions { blend_mode: BlendMode::Multiply, ..Default::default() });
    file.set_cel(shade, 1, solid([255, 0, 0, 255], 128), -64, 0).unwrap();
    let group = file.add_group_with("Hidden", LayerOptions { visible: false, ..Default::default() });
    let unseen = [
        file.add_layer_in("Inside", group),
        file.add_layer_with("Traced", LayerOptions { reference_layer: true, ..Default::default() }),
    ];
    unseen.iter().for_each(|&layer| file.set_cel(layer, 0, solid([0, 0, 0, 255], 256), 0, 0).unwrap());
    // An empty tile, and one that is black on its left.
    let pixels = [[0; 4], [0; 4], [0, 0, 0, 255], [0; 4]].concat();
    let (data, name) = (TilesetData::Embedded { pixels, original_compressed: None }, String::new());
    let (user_data, tile_user_data) = Default::default();
    file.add_tileset(Tileset {
        id: 0,
        flags: TilesetFlags(6),
        name,
        tile_count: 2,
        tile_width: 2,
        tile_height: 1,
        base_index: 1,
        data,
        user_data,
        tile_user_data,
    });
    let map = file.add_tilemap_layer("Tiles", 0);
    file.set_tilemap_cel(map, 0, vec![1, 0, 0x2000_0001], 3, 1, 0, 0).unwrap();
    save(&desk, "a.ase", &file);
    assert!(!desk.run("create a.ase").messages().contains("layer"));
    let made = open(&desk, "a.ppm");
    assert_eq!((made.frames().len(), made.speed().fps(), shares(&made, 2)), (3, 2.0, [0.75, 0.0, 0.25, 0.0]));
    assert_eq!(shown(made.frames())[0][..7], [1, 0, 0, 0, 0, 1, 0]);
}

#[test]
fn a_damaged_file_is_refused_by_name() {
    let (desk, _) = desk_with_a_note();
    let file = desk.read("a.aseprite");
    let changed = |at: usize, bytes: &[u8]| [&file[..at], bytes, &file[at + bytes.len()..]].concat();
    let cases = [
        (file[..file.len() - 9].to_vec(), "frame 5"),
        (changed(8, &[0xFF; 4]), "too many pixels"),
        (changed(144, &[0; 4]), "frame 0"),
        (changed(file.len() - 12, &[0xFF; 8]), "its pixels are damaged"),
    ];
    for (bytes, words) in cases {
        desk.put("bad.aseprite", bytes).exits(1, "create bad.aseprite").says("bad.aseprite: ").says(words);
    }
}

/// A spread of the corpus's shorter notes.
fn corpus_notes() -> Vec<std::path::PathBuf> {
    let files = ["ppm", "kwz"].into_iter().flat_map(|kind| corpus().join("flipnote").join(kind).read_dir().unwrap());
    let mut notes: Vec<_> = files.map(|entry| entry.unwrap().path()).collect();
    notes.retain(|path| {
        path.extension().is_some_and(|own| own == "ppm" || own == "kwz") && path.metadata().unwrap().len() < 150_000
    });
    notes.sort();
    notes.into_iter().step_by(16).collect()
}

#[test]
#[ignore = "needs the corpus, Node.js and `npm install --prefix benches/peers`"]
fn real_notes_look_the_same_in_another_reader_and_come_back_as_the_same_bytes() {
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/peers/aseprite.js");
    let real = corpus_notes().into_iter().map(|path| (path.display().to_string(), std::fs::read(path).unwrap()));
    let notes: Vec<_> = real.chain([("depths".into(), three_ds_note())]).collect();
    assert!(notes.len() > 5);
    for (name, note) in notes {
        let desk = Desk::new();
        desk.put("note", &note).run("convert note -o a.aseprite");
        let seen = Ran::expecting(0, Command::new("node").arg(&script).arg(desk.path("a.aseprite")));
        assert!(seen.0.stdout == desk.run("convert note --to rgb --scale 1 -o -").0.stdout, "{name}");
        desk.run("create a.aseprite --original note -o back");
        assert!(desk.read("back") == note, "{name}");
    }
}
