//! What holds for a note of either console.

use parapara::core::Animation;
use parapara::flipnote::{Note, Selection};

use crate::first_frames;

/// Reads all of a note, and asserts that the ways of reading it agree.
pub fn read(data: &[u8]) {
    let (plays, metadata) = (Note::check(data).first_fatal().is_none(), Note::read_metadata(&data));
    let Ok(note) = Note::parse(data) else { return assert!(!plays, "the check passed a note that does not open") };
    assert_eq!(metadata.as_ref(), Ok(note.metadata()));
    let whole = Selection::default();
    let mut animation = note.animation(&whole).unwrap();
    let frames = first_frames(&mut animation);
    if plays {
        animation.frame(note.metadata().frame_count - 1).expect("a note that passes the check decodes");
        assert!(animation.frame(0).unwrap().pixels == frames[0], "going back changed the first frame");
    }
    note.thumbnail();
    note.soundtrack(&whole).unwrap();
}

/// Asserts that a note which was salvaged or edited can be played.
#[track_caller]
pub fn assert_plays(data: &[u8]) {
    assert_eq!(Note::check(data).first_fatal(), None);
}
