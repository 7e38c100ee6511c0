//! Saving what is left of damaged notes.

use parapara_flipnote::Track;
use parapara_flipnote::ppm::Draft;

use crate::support::*;

const TABLE: usize = 0x6A8;

/// Twenty frames in groups of five, of which the first is a key frame and the others differ from it.
fn draft(with_music: bool) -> Draft {
    let frame = |number: usize| {
        let mut frame = frame_of(static_layer(number as u64 / 5 + 1, 100 - number / 5 * 30));
        (0..60).for_each(|y| frame.layers[1].set(number * 3 + y, y, true));
        frame
    };
    let mut draft = draft_of((0..20).map(frame));
    if with_music {
        draft.set_track(Track::Bgm, &tone(20 * 8180 / 12)).unwrap();
    }
    draft
}

fn start_of(file: &[u8], frame: usize) -> usize {
    TABLE + 80 + u32_at(file, TABLE + 4 * frame)
}

#[test]
fn a_whole_note_is_left_as_it_is() {
    let file = draft(true).to_bytes().unwrap();
    let salvage = Draft::salvage(&file, true).unwrap();
    assert_eq!((salvage.losses, salvage.corrections), (vec![], vec![]));
    assert_eq!(salvage.draft.to_bytes().unwrap(), file);
}

#[test]
fn a_field_that_others_imply_is_restored() {
    let file = draft(true).to_bytes().unwrap();
    let sound_header = 0x6A0 + u32_at(&file, 4) + 20;
    for offset in [0, 4, 6, 0xC, 0xD, 0xE, 0x6A0, sound_header + 3, sound_header + 16] {
        let mut damaged = file.clone();
        damaged[offset] ^= 0x48;
        let salvage = Draft::salvage(&damaged, true).unwrap_or_else(|error| panic!("{offset:#X}: {error}"));
        assert_eq!(salvage.corrections.len(), 1, "{offset:#X}");
        assert!(salvage.draft.to_bytes().unwrap() == file, "{offset:#X}");
    }
}

#[test]
fn play_resumes_at_the_key_frame_after_a_wiped_sector() {
    let whole = draft(true);
    let mut file = whole.to_bytes().unwrap();
    let start = start_of(&file, 6) + 120;
    file[start..start + 512].fill(0);
    let (dropped, held) = (Draft::salvage(&file, false).unwrap(), Draft::salvage(&file, true).unwrap());
    assert_eq!(dropped.lost_frames.first(), Some(&(6..10)));
    assert!(dropped.losses[0].to_string().starts_with("frames 6 to 9 are lost: "));
    assert!(dropped.draft.frames() == [&whole.frames()[..6], &whole.frames()[10..]].concat());
    assert!(held.draft.frames()[9] == whole.frames()[5] && held.draft.frames()[10..] == whole.frames()[10..]);
    assert_eq!(samples(&reopened(&held.draft), Track::Bgm), samples(&whole, Track::Bgm));
}

#[test]
fn a_cut_in_the_frames_keeps_those_before_it_and_finds_the_speed() {
    let mut whole = draft(false);
    whole.set_speed(parapara_flipnote::Speed::DSI[3]).unwrap();
    whole.set_track(Track::Bgm, &tone(5 * 8180)).unwrap();
    let file = whole.to_bytes().unwrap();
    let salvage = Draft::salvage(&file[..start_of(&file, 7) + 50], true).unwrap();
    assert!(reopened(&salvage.draft).frames() == &whole.frames()[..7]);
    assert_eq!(salvage.draft.speed(), whole.speed());
    assert_eq!(salvage.losses[1].to_string(), "all sound is lost, about 5.0 s of it");
    assert!(Draft::salvage(&file[..start_of(&file, 0) + 50], true).is_err());
}

#[test]
fn a_cut_in_the_music_keeps_its_start() {
    let whole = draft(true);
    let file = whole.to_bytes().unwrap();
    let salvage = Draft::salvage(&file[..file.len() - 144 - 4090], true).unwrap();
    let all = samples(&whole, Track::Bgm);
    assert_eq!(samples(&reopened(&salvage.draft), Track::Bgm), all[..all.len() - 8180]);
    assert_eq!(salvage.losses[0].to_string(), "bgm is lost after 0.7 of its 1.7 s");
}

#[test]
fn whatever_is_salvaged_from_any_damage_is_whole() {
    let file = draft(true).to_bytes().unwrap();
    let mut saved = 0;
    for seed in 0..300 {
        let mut damaged = file.clone();
        for hit in 0..3 {
            let reach = [16, 0x700, file.len()][hit];
            damaged[noise(seed, hit, 0) as usize % reach] = noise(seed, hit, 1) as u8;
        }
        damaged.truncate(noise(seed, 9, 9) as usize % (2 * file.len()));
        if let Ok(salvage) = Draft::salvage(&damaged, seed % 2 == 0) {
            assert!(parapara_flipnote::Note::check(&salvage.draft.to_bytes().unwrap()).first_fatal().is_none());
            saved += 1;
        }
    }
    assert!(saved > 150, "{saved}");
}
