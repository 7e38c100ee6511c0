//! What is saved of damaged notes.

use parapara_flipnote::Note;
use parapara_flipnote::kwz::Draft;

use crate::support::*;

#[test]
fn a_wrong_size_and_crc_are_corrected() {
    let whole = note(3);
    let (mut file, layers) = (whole.clone(), body(&whole, b"KMC\x02"));
    file[layers - 2..layers + 2].fill(0x55);
    let salvage = Draft::salvage(&file, true).unwrap();
    assert_eq!((salvage.corrections.len(), salvage.losses.len()), (2, 0));
    assert!(salvage.draft.to_bytes(jpeg).unwrap() == whole);
}

#[test]
fn a_note_that_is_cut_in_its_last_frame_keeps_the_others() {
    let whole = note(4);
    let salvage = Draft::salvage(&whole[..body(&whole, b"KMI\x05") - 20], true).unwrap();
    assert_eq!(salvage.frame_count, 4);
    assert!(salvage.lost_frames.into_iter().flatten().eq([3]));
    assert!(shown(&salvage.draft.to_bytes(jpeg).unwrap()) == shown(&whole)[..3]);
}

#[test]
fn no_cut_or_changed_byte_upsets_a_salvage() {
    let whole = note(2);
    for at in (0..whole.len()).step_by(397) {
        let mut changed = whole.clone();
        changed[at] ^= 0xFF;
        for salvage in [&whole[..at], &changed].into_iter().flat_map(|file| Draft::salvage(file, true)) {
            assert!(!Note::check(&salvage.draft.to_bytes(jpeg).unwrap()).is_damaged(), "{at}");
        }
    }
}
