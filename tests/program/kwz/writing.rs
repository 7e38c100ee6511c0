//! Making, editing, unpacking and converting.

use parapara::flipnote::kwz::Colour;

use super::*;
use crate::signing::key;
use crate::support::{self, Desk};

#[test]
fn an_unchanged_note_keeps_its_bytes_and_even_a_wrong_crc() {
    let (desk, mut file) = (Desk::new(), note(3));
    let crc = body(&file, b"KMC\x02");
    file[crc] ^= 1;
    desk.put("a.kwz", &file).run("edit a.kwz -o b.kwz");
    desk.run("unpack a.kwz -o parts");
    desk.run("pack parts -o c.kwz");
    assert!(desk.read("b.kwz") == file && desk.read("c.kwz") == file);
    desk.exits(1, "check a.kwz").says("CRC");
    desk.run("edit a.kwz --fps 24 --delete 0 --paper green --pen 3=red,blue --hide-layer 2 -o d.kwz");
    desk.run("check d.kwz");
    let edited = Draft::from_bytes(&desk.read("d.kwz")).unwrap();
    assert_eq!((edited.speed().fps(), edited.layers_visible()), (24.0, [true, false, true]));
    let frame = &edited.frames()[0];
    assert_eq!(
        (frame.paper, frame.pens[2], frame.layers[0].get(1, 0)),
        (Colour::Green, [Colour::Red, Colour::Blue], 2)
    );
    assert_eq!(samples(&desk.read("d.kwz")), samples(&file));
}

#[test]
fn create_uses_the_whole_canvas_and_six_colours_and_signs() {
    let desk = Desk::new();
    desk.put("a.kwz", note(2)).put("3ds.pem", key(2048, 1)).put("dsi.pem", key(1024, 1));
    desk.run("convert a.kwz --to png -o art");
    desk.run("create art --fps 8 --key 3ds.pem -o b.kwz");
    assert!(shown(&desk.read("b.kwz")) == shown(&note(2)));
    let about = desk.run("info b.kwz --key 3ds.pem --json").json();
    assert_eq!((about["fps"].as_f64(), about["signature"].as_str()), (Some(8.0), Some("valid")));
    desk.exits(1, "create art --key dsi.pem -o c.kwz").says("wrong size for a 3DS note");
    desk.exits(1, "create art --key 3ds.pem -o c.ppm").says("wrong size for a DSi note");
}

#[test]
fn a_dsi_note_goes_to_the_3ds_and_back() {
    let (desk, original) = (Desk::new(), support::note(3));
    desk.put("a.ppm", &original).run("convert a.ppm -o b.kwz");
    assert_eq!(desk.run("info b.kwz --json").json()["authors"]["current"]["dsi_id"], support::ID.to_string());
    assert_eq!(desk.run("convert b.kwz --crop --to rgb -o -").0.stdout.len(), 3 * 256 * 192 * 3);
    assert_eq!(shown(&desk.read("b.kwz"))[1][25 * 320 + 32..][..3], [0, 1, 0]);
    assert!(!desk.run("convert b.kwz -o c.ppm").messages().contains("lost"));
    let [before, after] =
        [&original, &desk.read("c.ppm")].map(|file| parapara::flipnote::ppm::Draft::from_bytes(file).unwrap());
    assert_eq!((before.frames(), before.authors()), (after.frames(), after.authors()));
    // The step index that the repair starts from moves the sound by a few samples.
    let (wanted, heard) = (samples(&original), samples(&desk.read("c.ppm")));
    assert!((0..8).any(|delay| noise(&wanted, &heard[delay..]) < 0.04));
}

#[test]
fn what_a_dsi_cannot_hold_is_reported() {
    let desk = Desk::new();
    desk.put("a.kwz", note(2)).run("edit a.kwz --fps 24 --in-place");
    desk.run("convert a.kwz --to ppm").says("shrunk").says("colours are lost in 2 frames").says("from 24 to 20");
    desk.run("check a.ppm");
    desk.put("card/x", "").exits(1, "card add card a.kwz --console 5123456000ABCDEF").says("this is a 3DS note");
}

#[test]
fn sound_that_starts_from_a_wrong_step_is_repaired_unless_it_is_wanted_raw() {
    let (desk, mut quiet) = (Desk::new(), draft(1));
    let tone: Vec<i16> = tone(4000).iter().map(|sample| sample / 2).collect();
    quiet.set_track(Track::Bgm, &tone).unwrap();
    let mut file = quiet.to_bytes(jpeg::encode).unwrap();
    assert!(noise(&tone, &samples(&file)) < 0.01);
    // The smallest codes drift upwards, unless they start from a small step.
    let codes = body(&file, b"KSN\x01") + 28;
    let end = file.len() - 256;
    file[codes..end].fill(0);
    let plain = samples(&file);
    file[0x2C..0x36].copy_from_slice(&[0x12, 1, 2, 3, 4, 0x50, 6, 7, 0x51, 0]);
    assert!(samples(&file)[1000].abs() < plain[1000].abs() / 10);
    desk.put("a.kwz", file).run("convert a.kwz --track bgm --no-tags --raw-sound -o raw.wav");
    assert!(desk.read("raw.wav").ends_with(&plain.iter().flat_map(|sample| sample.to_le_bytes()).collect::<Vec<_>>()));
}
