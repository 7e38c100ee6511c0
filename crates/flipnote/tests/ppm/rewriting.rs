//! An unchanged note gives the same bytes, and an edit changes no more than it must.

use parapara_flipnote::ppm::{Draft, Frame, Layer, Paper, Pen};
use parapara_flipnote::{AnyDraft, Note, Signature, Speed, Track};
use sha1::{Digest, Sha1};

use crate::raw::odd_note;
use crate::support::*;

/// Where an edit of the odd note changes it, apart from the signature, which must be gone.
fn changed_offsets(edit: impl FnOnce(&mut Draft)) -> Vec<usize> {
    let file = odd_note().bytes();
    let mut draft = repacked(&Draft::from_bytes(&file).unwrap());
    edit(&mut draft);
    let edited = draft.to_bytes().unwrap();
    assert_eq!(edited.len(), file.len());
    assert_eq!(Note::parse(&edited).unwrap().signature(None), Signature::Absent);
    let signature = file.len() - 200..file.len() - 72;
    (0..file.len()).filter(|at| file[*at] != edited[*at] && !signature.contains(at)).collect()
}

#[test]
fn every_oddity_survives() {
    for ending in [0, 50, 144, 200] {
        let mut raw = odd_note();
        raw.ending.truncate(ending);
        let draft = Draft::from_bytes(&raw.bytes()).unwrap();
        assert_eq!(draft.to_bytes().unwrap(), raw.bytes());
        assert_eq!(repacked(&draft).to_bytes().unwrap(), raw.bytes());
    }
}

#[test]
fn a_setting_changes_its_own_byte() {
    assert_eq!(changed_offsets(|draft| draft.set_locked(false)), [0x10]);
    assert_eq!(changed_offsets(|draft| draft.set_looping(true)), [0x6A6]);
    assert_eq!(changed_offsets(|draft| draft.set_speed(Speed::DSI[0]).unwrap()).len(), 1);
    assert_eq!(changed_offsets(|draft| draft.frames_mut()[2].effects[0] = true).len(), 1);
    assert_eq!(changed_offsets(|draft| draft.frames_mut()[1].pens[0] = Pen::Blue).len(), 1);
}

#[test]
fn frames_that_shared_their_bytes_can_come_to_differ() {
    let mut draft = Draft::from_bytes(&odd_note().bytes()).unwrap();
    draft.frames_mut()[3].paper = Paper::Black;
    assert_eq!(reopened(&draft).frames(), draft.frames());
}

#[test]
fn untouched_frames_keep_their_coding_when_they_move() {
    let file = odd_note().bytes();
    let mut draft = Draft::from_bytes(&file).unwrap();
    draft.insert(0, [numbered_frame(1)]).unwrap();
    let edited = draft.to_bytes().unwrap();
    assert_eq!(stored_frame(&edited, 2)[..104], stored_frame(&file, 1)[..104]);
    assert_eq!(reopened(&draft).frames(), draft.frames());
    draft.delete(0..2).unwrap();
    assert_eq!(stored_frame(&draft.to_bytes().unwrap(), 0)[0] & 0x80, 0x80);
}

#[test]
fn the_thumbnail_is_made_anew_only_when_its_picture_changes() {
    let mut draft = Draft::from_bytes(&odd_note().bytes()).unwrap();
    draft.frames_mut()[0].layers[0].set(9, 9, true);
    assert!(draft.to_bytes().unwrap()[0xA0..].starts_with(b"thumbnail"));
    draft.frames_mut()[4] = Frame::default();
    assert_eq!(draft.to_bytes().unwrap()[0xA0..0x6A0], [0x22; 0x600]);
}

#[test]
fn the_thumbnail_blends_colours_and_leaves_out_hidden_layers() {
    let top = Layer::from_fn(|x, y| x < 4 || (x < 8 && (x + y) % 2 == 0));
    let bottom = Layer::from_fn(|x, y| (8..12).contains(&x) || ((12..16).contains(&x) && x % 2 + y % 2 == 0));
    let mut draft = draft_of([Frame { layers: [top, bottom], ..Frame::default() }]);
    let row =
        |draft: &Draft| Note::parse(&draft.to_bytes().unwrap()).unwrap().thumbnail().pixels[64 * 47..][..5].to_vec();
    assert_eq!(row(&draft), [1, 3, 4, 6, 2]);
    draft.set_layers_visible([true, false]);
    assert_eq!(row(&draft), [1, 3, 2, 2, 2]);
}

#[test]
fn the_smallest_kind_of_frame_is_chosen() {
    let picture = static_layer(1, 150);
    let layers = [picture.clone(), picture.clone(), shifted(&picture, (-37, 21)), static_layer(2, 3)];
    let file = draft_of(layers.map(frame_of)).to_bytes().unwrap();
    assert_eq!([0, 1, 2, 3].map(|index| stored_frame(&file, index)[0] >> 5), [4, 0, 2, 4]);
    assert_eq!(stored_frame(&file, 2)[1..3], [-37_i8 as u8, 21]);
    assert_eq!(frame_bytes(&file), (4 * 97 + 2 + 153 * 32_usize).next_multiple_of(4));
}

#[test]
fn a_damaged_layout_is_refused_and_a_forged_one_cannot_change_the_pictures() {
    let draft = Draft::from_bytes(&odd_note().bytes()).unwrap();
    let layout = draft.export_layout().unwrap();
    let (end, mut accepted) = (layout.len() - 20, 0);
    for at in (0..20).chain(0x6A0..end) {
        let mut forged = layout.clone();
        forged[at] ^= noise(0, at, 0) as u8 | 1;
        assert!(Draft::from_layout(&forged).is_err() && Draft::from_layout(&layout[..at]).is_err());
        let digest = Sha1::digest(&forged[..end]);
        forged[end..].copy_from_slice(&digest);
        if let Ok(mut packed) = Draft::from_layout(&forged) {
            packed.insert(0, draft.frames().to_vec()).unwrap();
            assert_eq!(reopened(&packed).frames(), draft.frames(), "{at}");
            accepted += 1;
        }
    }
    assert!(accepted > 100, "{accepted}");
}

#[test]
fn replacing_one_track_leaves_the_codes_of_the_others() {
    let mut draft = Draft::from_bytes(&odd_note().bytes()).unwrap();
    draft.set_track(Track::Se3, &tone(10)).unwrap();
    let file = draft.to_bytes().unwrap();
    assert!(file[..file.len() - 200 - 9].ends_with(&odd_note().tracks[..3].concat()));
    assert_eq!(u32_at(&file, 8), 6 + 5 + 4 + 9);
}
