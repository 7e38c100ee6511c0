//! The copy of Flipnote Studio that a console's System Settings write to a card. People take it for a backup of their
//! notes, so it is explained wherever it is met.

use std::path::Path;

use parapara_core::Error;
use parapara_flipnote::card;

use super::registry::Foreign;

pub(crate) const CONSOLE_EXPORT: Foreign = Foreign::new(
    "encrypted Flipnote Studio export",
    "the console's encrypted export of Flipnote Studio, which parapara cannot open",
)
.advising(|| "to get its notes, copy them to the SD card from inside Flipnote Studio".into());

/// Whether `name` is like `4B475545.bin`. All of an export is encrypted, so only its name tells what it is.
pub(crate) fn is_console_export(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(stem, ending)| card::is_app_folder(stem) && ending.eq_ignore_ascii_case("bin"))
}

/// What to tell the user of a file that was passed over, if it is a console's encrypted export of Flipnote Studio.
pub fn export_warning(path: &Path) -> Option<Error> {
    is_console_export(path.file_name()?.to_str()?).then(|| CONSOLE_EXPORT.error())
}
