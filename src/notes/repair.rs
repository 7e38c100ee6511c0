//! Saving what is left of a damaged note.

use std::path::PathBuf;

use parapara_core::phrase;
use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{kwz, ppm};

use super::{Editable, Finish};
use crate::formats::Kind;
use crate::unpacked::write_new_version;
use crate::{Input, Output};

/// The choices of [`repair`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RepairOptions {
    /// Whether lost frames are left out even if the note has music, instead of holding the frame before them.
    pub drop_lost: bool,
    /// How the note is finished. The console's limits never stop a repair.
    pub finish: Finish,
}

/// What [`repair`] did.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Repaired {
    /// The file that was written.
    pub path: PathBuf,
    /// How many frames the note had.
    pub frame_count: usize,
    /// How many of them were saved.
    pub frames_saved: usize,
    /// Everything that was lost.
    pub losses: Vec<Error>,
    /// Each field that was wrong, and could be worked out from others.
    pub corrections: Vec<Error>,
}

/// Writes what is left of a cut or damaged note. `warn` hears of whatever a console would object to.
pub fn repair(input: &Input, output: &Output, options: &RepairOptions, warn: impl Fn(&Error)) -> Result<Repaired> {
    let place = || input.path().display();
    let is_three_ds = kwz::kind_of(&input.blob.head(4).within(place())?).is_some();
    if !is_three_ds && input.format().kind() != Kind::Note {
        let error = Error::request(format!("a {}, and repair takes one note", input.format().title()));
        return Err(error.advising(phrase!("{} gets the notes out of an image", Operation::Recover))).within(place());
    }
    super::output_name::check(input.format(), output)?;
    let repair = if is_three_ds { repair_as::<kwz::Draft> } else { repair_as::<ppm::Draft> };
    repair(&input.blob.bytes(limits::NOTE_BYTES).within(place())?, input, output, options, &warn)
}

/// The file of what is left of a note. `warn` hears of each correction and loss.
pub(crate) fn salvaged<D: Editable>(data: &[u8], warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
    let salvage = D::salvage(data, true)?;
    salvage.corrections.iter().chain(&salvage.losses).for_each(warn);
    salvage.draft.to_bytes(parapara_media::jpeg::encode)
}

fn repair_as<D: Editable>(
    data: &[u8],
    input: &Input,
    output: &Output,
    options: &RepairOptions,
    warn: &dyn Fn(&Error),
) -> Result<Repaired> {
    let salvage = D::salvage(data, !options.drop_lost).within(input.path().display())?;
    let bytes = Finish { ignore_limits: true, ..options.finish.clone() }.bytes_of(&salvage.draft, warn)?;
    let default_name = || {
        let mut name = input.stem.clone().into_os_string();
        name.push(format!(".repaired.{}", input.format().extension()));
        name
    };
    // Rebuilding a container warns from any thread, which the caller's `warn` need not allow.
    let (sender, warnings) = std::sync::mpsc::channel();
    let send = |warning: &Error| drop(sender.send(warning.clone()));
    let path = write_new_version(input, bytes.into(), (output, &output.sources([input.path()])), default_name, &send);
    warnings.try_iter().for_each(|warning| warn(&warning));
    Ok(Repaired {
        path: path?,
        frame_count: salvage.frame_count,
        frames_saved: salvage.frame_count - salvage.lost_frames.iter().map(ExactSizeIterator::len).sum::<usize>(),
        losses: salvage.losses,
        corrections: salvage.corrections,
    })
}

/// Opens a file to [`repair`]. A note whose first bytes are damaged is not recognised, and is still worth a try.
pub fn open_damaged(path: &std::path::Path) -> Result<Input> {
    Input::open(path).or_else(|error| Input::open_as(path, "ppm".parse()?).map_err(|_| error))
}

/// For an error that came from reading a note.
pub(crate) fn pointing_to_repair(error: Error) -> Error {
    let needs_advice = error.kind() == parapara_core::ErrorKind::Malformed && error.hints().is_empty();
    if needs_advice { error.advising(phrase!("{} saves what is left", Operation::Repair)) } else { error }
}
