//! The files that a command did not work on.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use crate::card;

use super::terminal::{self, counted};

/// What to try when no note was found.
pub const WHERE_NOTES_ARE: &str = "a card keeps notes under private/ds/app/4B47554A, 4B475545 or 4B475556, once they \
    are copied to it from inside Flipnote Studio, and `parapara recover` finds deleted ones";

/// How many files there were of each sort. It displays as `2 other files, 1 empty file`.
#[derive(Default)]
pub struct PassedOver(pub BTreeMap<&'static str, usize>);

impl PassedOver {
    pub fn add(&mut self, what: &'static str) {
        *self.0.entry(what).or_default() += 1;
    }

    pub fn total(&self) -> usize {
        self.0.values().sum()
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(|(what, &count)| counted(count, what)).collect::<Vec<_>>().join(", "))
    }
}

/// Names the file with `--verbose`, and always explains a console's export.
pub fn report(path: &Path, what: &str) {
    if let Some(warning) = card::export_warning(path) {
        terminal::warn(&warning.within(path.display()));
    }
    terminal::detail(format_args!("passed over {}: {what}", path.display()));
}
