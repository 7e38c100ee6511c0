//! Writing notes, comments and icons.

use parapara_flipnote::kwz::{self, Draft};
use parapara_flipnote::{Note, NoteKind, Track};

use crate::support::*;

#[test]
fn what_is_written_is_read() {
    for seed in 0..6 {
        let draft = random_draft(seed);
        let file = draft.to_bytes(jpeg).unwrap();
        assert_eq!(Note::check(&file).iter().count(), 0);
        assert!(shown(&file).into_iter().eq(draft.frames().iter().map(|frame| frame.compose([true; 3]))), "{seed}");
        let mut read = Draft::from_bytes(&file).unwrap();
        assert_eq!(read.frames(), draft.frames());
        assert!(read.to_bytes(jpeg).unwrap() == file);
        read.reverse();
        assert!(shown(&read.to_bytes(jpeg).unwrap()).into_iter().rev().eq(shown(&file)), "{seed}");
    }
}

#[test]
fn a_comment_or_an_icon_has_one_frame_and_no_sound() {
    for kind in [NoteKind::Comment, NoteKind::Icon] {
        let mut draft = draft(2);
        draft.set_kind(kind).unwrap();
        draft.delete(1..2).unwrap();
        assert!(draft.to_bytes(jpeg).is_err());
        draft.remove_track(Track::Bgm).unwrap();
        let file = draft.to_bytes(|_, _, _| panic!("it has no thumbnail")).unwrap();
        assert_eq!((kwz::kind_of(&file), Draft::from_bytes(&file).unwrap().kind()), (Some(kind), kind));
        assert!(shown(&file) == shown(&note(1)));
        draft.push(kwz::Frame::default());
        assert!(draft.to_bytes(jpeg).is_err());
    }
}

#[test]
fn a_draft_is_not_made_of_a_file_that_would_not_open_as_a_note() {
    let mut file = note(1);
    file[3] ^= 1;
    assert!(Note::parse(&file).is_err() && Draft::from_bytes(&file).is_err() && Draft::salvage(&file, false).is_err());
}

#[test]
fn the_thumbnail_is_encoded_again_only_if_its_picture_changes() {
    let thumbnail = |draft: &Draft| {
        let file = draft.to_bytes(|_, _, _| Ok(b"new!".into())).unwrap();
        Note::parse(&file).unwrap().thumbnail_jpeg().unwrap().to_vec()
    };
    let file = note(2);
    let mut draft = Draft::from_bytes(&file).unwrap();
    draft.frames_mut()[1].layers = Default::default();
    assert_eq!(thumbnail(&draft), Note::parse(&file).unwrap().thumbnail_jpeg().unwrap());
    draft.set_thumbnail_frame(1).unwrap();
    assert_eq!(thumbnail(&draft), b"new!");
}
