//! Messages in words for the page.

use std::io;

use parapara_core::wording::{Operation, Setting, Vocabulary};
use parapara_core::{Error, ErrorKind};

/// Hints that name a setting or a command are left out. Where the page can help, it shows a button instead.
struct PageWords;

impl Vocabulary for PageWords {
    fn offers(&self, _: Setting) -> bool {
        false
    }

    fn offers_operation(&self, _: Operation) -> bool {
        false
    }
}

pub(super) fn worded(error: &Error) -> String {
    let text = error.worded(&PageWords);
    // The system's own words come with advice for someone who typed a path.
    if error.kind() == ErrorKind::Io(io::ErrorKind::NotFound) && text.contains("(os error") {
        return "the file is not there; it may have been moved or deleted".into();
    }
    text
}
