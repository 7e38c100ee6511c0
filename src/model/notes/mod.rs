//! What the note handlers share with the operations that make and change notes.

pub(crate) mod aseprite;
mod drawing;
mod finish;
mod look;

use parapara_core::wording::Operation;
use parapara_core::{Error, phrase};

pub(crate) use drawing::{Drawn, FrameMaker};
pub use finish::Finish;
pub(crate) use finish::is_about;
pub use look::{Colours, Look};

/// Adds a hint about `repair` to an error from reading a malformed note, unless the error has a hint already.
pub(crate) fn pointing_to_repair(error: Error) -> Error {
    let needs_advice = error.kind() == parapara_core::ErrorKind::Malformed && error.hints().is_empty();
    if needs_advice { error.advising(phrase!("{} saves what is left", Operation::Repair)) } else { error }
}
