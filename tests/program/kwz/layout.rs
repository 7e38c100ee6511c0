//! Unpacked folders and their `layout.bin`.

use parapara::core::Picture;
use parapara::media::png;

use super::*;
use crate::support::Desk;

#[test]
fn an_edited_picture_changes_only_its_layer() {
    let (desk, file) = (Desk::new(), note(4));
    desk.put("a.kwz", &file).run("unpack a.kwz -o parts");
    let pixels = (0..320 * 240).map(|at| u8::from(at == 50_000)).collect();
    let dot = Picture { width: 320, height: 240, pixels, palette: vec![[0xFF; 4], [0, 0, 0, 0xFF]] };
    png::write(std::fs::File::create(desk.path("parts/frames/001-layer1.png")).unwrap(), &dot, 1).unwrap();
    let mut expected = Draft::from_bytes(&file).unwrap();
    expected.frames_mut()[1].layers[0] = Layer::from_fn(|x, y| u8::from((x, y) == (80, 156)));
    assert!(desk.run("pack parts -o -").0.stdout == expected.to_bytes(jpeg::encode).unwrap());
}

#[test]
fn a_damaged_or_newer_layout_is_refused() {
    let desk = Desk::new();
    desk.put("a.kwz", note(1)).run("unpack a.kwz -o parts");
    let layout = desk.read("parts/layout.bin");
    for (at, words) in [(10, "unknown layout version"), (300, "the layout is damaged")] {
        let mut changed = layout.clone();
        changed[at] ^= 2;
        desk.put("parts/layout.bin", changed).exits(1, "pack parts -o b.kwz").says("layout.bin").says(words);
    }
}
