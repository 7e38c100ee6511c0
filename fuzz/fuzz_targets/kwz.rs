//! A 3DS note, comment or folder icon. A wrong CRC stops no parser.

#![no_main]

use parapara::flipnote::kwz::Draft;
use parapara_fuzz::{assert_same, notes};

/// No parser looks inside the thumbnail.
fn bytes_of(draft: &Draft) -> parapara::Result<Vec<u8>> {
    draft.to_bytes(|_, _, _| Ok(b"JPEG".into()))
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    notes::read(data);
    if let Ok(mut draft) = Draft::from_bytes(data) {
        assert_same(bytes_of(&draft), data);
        draft.over_limits();
        draft.trim(0..draft.frames().len().min(2)).unwrap();
        draft.reverse();
        // A comment with several frames is kept, but not written afresh.
        if let Ok(edited) = bytes_of(&draft) {
            assert!(Draft::from_bytes(&edited).unwrap().frames() == draft.frames());
        }
    }
    if let Ok(salvage) = Draft::salvage(data, data.len().is_multiple_of(2)) {
        notes::assert_plays(&bytes_of(&salvage.draft).unwrap());
    }
});
