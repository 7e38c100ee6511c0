//! A DSi note.

#![no_main]

use parapara::flipnote::ppm::Draft;
use parapara_fuzz::{assert_same, notes};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    notes::read(data);
    if let Ok(mut draft) = Draft::from_bytes(data) {
        assert_same(draft.to_bytes(), data);
        draft.over_limits();
        draft.trim(0..draft.frames().len().min(3)).unwrap();
        draft.reverse();
        assert!(Draft::from_bytes(&draft.to_bytes().unwrap()).unwrap().frames() == draft.frames());
    }
    if let Ok(salvage) = Draft::salvage(data, data.len().is_multiple_of(2)) {
        notes::assert_plays(&salvage.draft.to_bytes().unwrap());
    }
});
