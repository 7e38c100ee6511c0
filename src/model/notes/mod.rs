//! What the note handlers share with the operations that make and change notes.

pub(crate) mod aseprite;
mod drawing;
mod finish;
mod look;

use parapara_core::wording::Operation;
use parapara_core::{Error, Rate, phrase};
use parapara_flipnote::AnyDraft;
use parapara_media::sound::resample;

pub(crate) use drawing::{Drawn, FrameMaker};
pub use finish::Finish;
pub(crate) use finish::is_about;
pub use look::{Colours, Look};

/// Adds a hint about `repair` to an error from reading a malformed note, unless the error has a hint already.
pub(crate) fn pointing_to_repair(error: Error) -> Error {
    let needs_advice = error.kind() == parapara_core::ErrorKind::Malformed && error.hints().is_empty();
    if needs_advice { error.advising(phrase!("{} saves what is left", Operation::Repair)) } else { error }
}

/// Samples at `rate` as samples for a track of a `D`.
pub(crate) fn at_rate<D: AnyDraft>(samples: Vec<i16>, rate: Rate) -> Vec<i16> {
    if rate.samples == rate.seconds * D::SAMPLE_RATE {
        return samples;
    }
    let samples: Vec<f32> = samples.into_iter().map(f32::from).collect();
    resample(&samples, rate, D::SAMPLE_RATE).into_iter().map(|sample| sample.round() as i16).collect()
}
