//! What an edit changes, and what it leaves alone.

use parapara_flipnote::kwz::{Colour, Draft};
use parapara_flipnote::{Note, Timestamp};

use crate::support::*;

#[test]
fn a_wrong_crc_stays_until_something_changes() {
    let mut file = note(2);
    let crc = body(&file, b"KMC\x02");
    file[crc] ^= 1;
    let mut draft = Draft::from_bytes(&file).unwrap();
    assert!(draft.to_bytes(jpeg).unwrap() == file && Note::check(&file).is_damaged());
    draft.frames_mut()[1].paper = Colour::Green;
    let edited = draft.to_bytes(jpeg).unwrap();
    assert_eq!(Note::check(&edited).iter().count(), 0);
    assert!(shown(&edited)[0] == shown(&file)[0] && samples(&edited) == samples(&file));
}

#[test]
fn the_layer_with_the_least_depth_is_in_front() {
    let mut draft = draft(1);
    let first_pixel_of_row_1 = |draft: &Draft| shown(&draft.to_bytes(jpeg).unwrap())[0][320];
    assert_eq!(first_pixel_of_row_1(&draft), Colour::Black as u8);
    draft.frames_mut()[0].depths = [6, 3, 0];
    assert_eq!(first_pixel_of_row_1(&draft), Colour::Yellow as u8);
}

#[test]
fn saving_again_changes_the_filename_but_not_the_parent() {
    let mut draft = draft(1);
    let before = draft.authors();
    draft.save_as("Tester", ID.parse().unwrap(), Timestamp(SAVED.0 + 60)).unwrap();
    let after = draft.authors();
    assert_ne!(after.current.filename, before.current.filename);
    assert_eq!((after.root, after.parent, draft.created()), (before.root, before.parent, SAVED));
}
