//! The reader, on files built by hand.

use parapara_core::{Animation, ErrorKind, Severity};
use parapara_flipnote::ppm::Draft;
use parapara_flipnote::{Note, Selection, Signature, Track};

use crate::raw::{DIFFERENCE, KEY, Raw, SHIFTED, frame, odd_note};
use crate::support::{noise, played};

/// Where a frame is not white, and its colour there.
fn ink(pixels: &[u8]) -> Vec<(usize, usize, u8)> {
    pixels
        .iter()
        .enumerate()
        .filter(|(_, colour)| **colour != 0)
        .map(|(at, &colour)| (at % 256, at / 256, colour))
        .collect()
}

fn two_dots() -> Vec<u8> {
    frame(&[KEY], &[(0, 1, &[0x80, 0, 0, 0, 1]), (192, 1, &[0x80, 0, 0, 0, 3])])
}

#[test]
fn decodes_all_four_line_types() {
    let mut whole = [0; 32];
    whole[31] = 0x80;
    let lines: [(usize, u8, &[u8]); 3] =
        [(1, 1, &[0x40, 0, 0, 1, 2, 1]), (2, 2, &[0x80, 0, 0, 0, 0xF0]), (3, 3, &whole)];
    let mut expected = vec![(9, 1, 1), (248, 1, 1)];
    expected.extend((4..256).map(|x| (x, 2, 1)).chain([(255, 3, 1)]));
    assert_eq!(ink(&played(&Raw::of(&[frame(&[KEY], &lines)]).bytes())[0]), expected);
}

#[test]
fn differences_toggle_shifts_move_and_keys_start_afresh() {
    let toggle = frame(&[DIFFERENCE], &[(0, 1, &[0x80, 0, 0, 0, 5])]);
    let [out, back] =
        [[70, 9], [-71, -9]].map(|[right, down]: [i8; 2]| frame(&[SHIFTED, right as u8, down as u8], &[]));
    let frames = played(&Raw::of(&[two_dots(), toggle, out, back, frame(&[KEY], &[])]).bytes());
    assert_eq!(ink(&frames[0]), [(0, 0, 1), (1, 0, 2)]);
    assert_eq!(ink(&frames[1]), [(0, 0, 2), (1, 0, 2), (2, 0, 1)]);
    assert_eq!(ink(&frames[2]), [(70, 9, 2), (71, 9, 2), (72, 9, 1)]);
    assert_eq!(ink(&frames[3]), [(0, 0, 2), (1, 0, 1)]);
    assert_eq!(ink(&frames[4]), []);
}

#[test]
fn colours_can_change_with_no_line_changing() {
    let frames = played(&Raw::of(&[two_dots(), frame(&[0b11_010], &[])]).bytes());
    assert_eq!(frames[1][..3], [0, 3, 1]);
}

#[test]
fn hidden_layers_are_left_out_unless_asked_for() {
    let hiding = |flags| Raw { flags, ..Raw::of(&[two_dots()]) }.bytes();
    assert_eq!(ink(&played(&hiding(0x10))[0]), [(0, 0, 2), (1, 0, 2)]);
    assert_eq!(ink(&played(&hiding(0x20))[0]), [(0, 0, 1)]);
    let (file, mut part) = (hiding(0x30), Selection::default());
    (part.layers, part.transparent_paper) = (Some(vec![0]), true);
    let note = Note::parse(&file).unwrap();
    assert_eq!(note.animation(&part).unwrap().frame(0).unwrap().pixels[..2], [1, 4]);
}

#[test]
fn any_frame_can_follow_any_other() {
    let file = odd_note().bytes();
    let (note, frames) = (Note::parse(&file).unwrap(), played(&file));
    let mut animation = note.animation(&Selection::default()).unwrap();
    for index in (0..25).flat_map(|pair| [pair / 5, pair % 5]) {
        assert!(animation.frame(index).unwrap().pixels == frames[index], "{index}");
    }
}

#[test]
fn tracks_start_from_their_stored_state() {
    let mut raw = Raw::of(&[two_dots(), two_dots()]);
    (raw.tracks[2], raw.effects[1], raw.speeds) = (vec![100, 0, 0, 0, 0x97], 2, [7, 0]);
    let file = raw.bytes();
    let note = Note::parse(&file).unwrap();
    assert_eq!(note.track(Track::Se2).unwrap().samples, [111, 105]);
    assert_eq!(note.track(Track::Bgm), None);
    assert_eq!(note.effect_frames(Track::Se2).collect::<Vec<_>>(), [1]);
    assert_eq!((note.metadata().speed.fps(), note.metadata().bgm_speed.fps()), (0.5, 30.0));
    assert_eq!(note.signature(None), Signature::Absent);
    assert_eq!(Note::check(&file).iter().count(), 0);
}

#[test]
fn a_cut_file_is_refused_unless_only_its_signature_is_lost() {
    let raw = odd_note();
    let file = raw.bytes();
    for length in 0..file.len() {
        let whole = length >= file.len() - raw.ending.len();
        assert_eq!(Note::parse(&file[..length]).is_ok(), whole, "{length}");
        assert_eq!(Note::check(&file[..length]).first_fatal().is_none(), whole, "{length}");
    }
}

#[test]
fn a_false_field_is_named() {
    let raw = Raw::of(&[two_dots()]);
    let sound_header = raw.bytes().len() - 144 - 32;
    let cases: [(usize, &[u8], &str); 8] = [
        (0, b"P6\n2", "magic"),
        (4, &[0xFF; 4], "animation size"),
        (0xC, &[0xFF; 2], "frame table size"),
        (0xE, &[0x25], "version"),
        (0x6A8, &[0xFF; 4], "frame offset"),
        (0x6AD + 50, &[0xFF], "line"),
        (sound_header, &[0xFF; 4], "bgm track"),
        (sound_header + 16, &[8], "speed"),
    ];
    for (offset, bytes, field) in cases {
        let file = raw.clone().lying(offset, bytes).bytes();
        let error = Note::check(&file).first_fatal().unwrap().clone();
        assert_eq!(error.field().unwrap().0, field);
        assert_eq!(error.kind() == ErrorKind::Unsupported, field == "version");
        assert_eq!(Draft::from_bytes(&file).unwrap_err(), error);
    }
}

#[test]
fn oddities_are_listed_and_not_fatal() {
    let faults = Note::check(&odd_note().bytes());
    assert!(faults.iter().all(|fault| fault.severity != Severity::Fatal));
    let fields: Vec<_> = faults.iter().map(|fault| fault.error.field().unwrap().0).collect();
    let expected = "lock, thumbnail frame, padding, padding, frame table size, frame header, bgm step index, \
                    sound size, recording speed, effect flags, end";
    assert_eq!(fields.join(", "), expected);
}

#[test]
fn an_altered_file_is_refused_or_plays_and_rewrites() {
    let (original, mut accepted) = (odd_note().bytes(), 0);
    for seed in 0..1500 {
        let mut file = original.clone();
        for change in 0..=seed as usize % 4 {
            // The thumbnail is most of the file and has no structure.
            let at = noise(seed, change, 0) as usize % (file.len() - 0x600);
            file[if at < 0xA0 { at } else { at + 0x600 }] = [0, 0xFF, noise(seed, change, 1) as u8][seed as usize % 3];
        }
        let draft = Draft::from_bytes(&file);
        assert_eq!(draft.is_ok(), Note::check(&file).first_fatal().is_none(), "{seed}");
        if let Ok(note) = Note::parse(&file) {
            note.soundtrack(&Selection::default()).unwrap();
            assert!(!note.verdict(Some("é"), None, None).objections.is_empty());
        }
        if let Ok(draft) = draft {
            assert_eq!(played(&file).len(), draft.frames().len());
            assert!(draft.to_bytes().unwrap() == file, "{seed}");
            accepted += 1;
        }
    }
    assert!((300..1400).contains(&accepted), "{accepted}");
}
