//! Reading notes, whole and damaged.

use parapara_flipnote::{Note, NoteKind, Signature, Speed, Track};

use crate::support::*;

#[test]
fn the_headers_alone_give_the_metadata() {
    let mut draft = draft(3);
    draft.set_speed(Speed::THREE_DS[9]).unwrap();
    draft.set_layers_visible([true, false, true]);
    let file = draft.to_bytes(jpeg).unwrap();
    let (note, metadata) = (Note::parse(&file).unwrap(), Note::read_metadata(&&file[..]).unwrap());
    assert_eq!(*note.metadata(), metadata);
    assert_eq!((metadata.kind, metadata.width, metadata.height, metadata.frame_count), (NoteKind::Kwz, 320, 240, 3));
    assert_eq!((metadata.speed.fps(), metadata.bgm_speed.fps()), (24.0, 12.0));
    assert_eq!((metadata.created, metadata.layers_visible), (Some(SAVED), vec![true, false, true]));
    assert_eq!((&*metadata.authors.current.name, &*metadata.authors.current.id), ("Tester", ID));
    assert_eq!(note.signature(None), Signature::Absent);
}

#[test]
fn the_fourth_effect_starts_on_its_frames() {
    let mut draft = draft(3);
    draft.set_track(Track::Se4, &tone(500)).unwrap();
    draft.frames_mut()[2].effects[3] = true;
    let file = draft.to_bytes(jpeg).unwrap();
    let note = Note::parse(&file).unwrap();
    assert!(note.effect_frames(Track::Se4).eq([2]));
    assert!(note.track(Track::Se4).is_some() && note.track(Track::Se1).is_none());
}

#[test]
fn a_cut_in_any_section_is_an_error() {
    let file = note(2);
    for magic in [b"KFH\x14", b"KTN\x02", b"KMC\x02", b"KMI\x05", b"KSN\x01"] {
        assert!(Note::parse(&file[..body(&file, magic) + 2]).is_err(), "{magic:?}");
    }
}
