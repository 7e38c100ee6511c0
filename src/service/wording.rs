//! Messages in words for the page.

use parapara_core::Error;
use parapara_core::wording::{Operation, Setting, Vocabulary};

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
    error.worded(&PageWords)
}
