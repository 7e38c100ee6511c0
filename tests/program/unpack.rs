//! `unpack` and `pack` on notes, and the manifest's rules.

use parapara::flipnote::ppm::{Draft, Paper};
use parapara::flipnote::{Speed, Track};
use png::{BitDepth, ColorType};

use crate::support::{Desk, draft, tone};

const LAYER: &str = "n/frames/001-layer1.png";

fn unpacked() -> Desk {
    let mut draft = draft(3);
    draft.set_track(Track::Se2, &tone(500)).unwrap();
    draft.frames_mut()[1].effects[1] = true;
    let desk = Desk::new();
    desk.put("n.ppm", [draft.to_bytes().unwrap(), b"trailing".into()].concat()).run("unpack n.ppm");
    desk
}

fn packed(desk: &Desk) -> Vec<u8> {
    desk.run("pack n -o -").0.stdout
}

/// Layer 1 of frame 1, with `ink` and `paper` as the bytes of a pixel.
fn layer_png(colour: ColorType, depth: BitDepth, ink: &[u8], paper: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 256, 192);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 9, 9, 9, 255, 255, 255][..]);
    }
    let pixels: Vec<u8> =
        (0..256 * 192).flat_map(|at| if at % 256 == 1 && at > 256 { ink } else { paper }).copied().collect();
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    file
}

#[test]
fn a_note_comes_back_byte_for_byte_however_its_files_were_saved() {
    let desk = unpacked();
    let original = desk.read("n.ppm");
    assert_eq!(desk.files("n").len(), 10);
    desk.put("n/.DS_Store", "x").put("n/frames/Thumbs.db", "x").put("n/frames/._000-layer1.png", "x");
    for file in [
        layer_png(ColorType::Rgb, BitDepth::Eight, &[70, 30, 20], &[250; 3]),
        layer_png(ColorType::Rgba, BitDepth::Eight, &[0, 0, 0, 255], &[0; 4]),
        layer_png(ColorType::Grayscale, BitDepth::Sixteen, &[0, 9], &[255, 0]),
        layer_png(ColorType::Indexed, BitDepth::Eight, &[0], &[2]),
    ] {
        assert_eq!(packed(desk.put(LAYER, file)), original);
    }
    let text = desk.text("n/parapara.json").replace('\n', "\r\n").replace("frames/", "FRAMES\\\\");
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for file in [format!("\u{FEFF}{text}").into_bytes(), utf16(&format!("\u{FEFF}{text}")), utf16(&text)] {
        assert_eq!(packed(desk.put("n/parapara.json", file)), original);
    }
    assert!(!desk.run("pack n -o again.ppm").messages().contains("not in the manifest"));
}

#[test]
fn edits_of_the_manifest_and_of_a_layer_reach_the_note() {
    let desk = unpacked();
    desk.replace("n/parapara.json", "\"fps\": 12.0", "\"fps\": 4").replace("n/parapara.json", "\"white\"", "\"Black\"");
    desk.put(LAYER, layer_png(ColorType::Grayscale, BitDepth::Eight, &[255], &[0])).put("n/frames/new.png", "x");
    desk.run("pack n -o edited.ppm").says("new.png is not in the manifest").says("a console will refuse it");
    let (old, new) =
        (Draft::from_bytes(&desk.read("n.ppm")).unwrap(), Draft::from_bytes(&desk.read("edited.ppm")).unwrap());
    assert_eq!((new.speed(), new.bgm_speed(), new.frames()[0].paper), (Speed::DSI[3], Speed::DSI[5], Paper::Black));
    assert!(new.frames()[1].layers[0].get(9, 9) && !new.frames()[1].layers[0].get(1, 9));
    assert_eq!((&new.frames()[2], new.track(Track::Bgm)), (&old.frames()[2], old.track(Track::Bgm)));
}

#[test]
fn a_wrong_manifest_is_named_with_the_place() {
    for (old, new, words) in [
        ("\"locked\"", "\"lokced\"", "unknown field `lokced`"),
        ("\"paper\"", "\"papr\"", "frames[0].papr"),
        ("true", "yes", "line 6"),
        ("\"red\"", "\"green\"", "frames[0]: pens: a DSi's pen has no such colour"),
        ("\"Tester\"", "\"A name that is too long\"", "authors: root author"),
        ("\"version\": 1", "\"version\": 99", "newer parapara"),
        ("frames/000-layer1.png", "../n.ppm", "leads outside"),
    ] {
        let desk = unpacked();
        desk.replace("n/parapara.json", old, new).exits(1, "pack n -o out.ppm").says("parapara.json: ").says(words);
        assert!(!desk.path("out.ppm").exists());
    }
}

#[test]
fn a_missing_or_unreadable_part_is_named() {
    let desk = unpacked();
    desk.put(LAYER, "not a picture").exits(1, "pack n -o out.ppm").says("001-layer1.png: ");
    std::fs::remove_file(desk.path(LAYER)).unwrap();
    desk.exits(1, "pack n -o out.ppm").says("001-layer1.png: the file is missing");
    desk.exits(1, "pack n/frames -o out.ppm").says("no parapara.json");
    desk.exits(1, "unpack n.ppm").says("--force");
}
