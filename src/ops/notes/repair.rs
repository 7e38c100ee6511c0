//! Saving what is left of a damaged note.

use std::path::{Path, PathBuf};

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::{AnyDraft, NoteKind, kwz, ppm};

use crate::model::{Finish, Input, Kind, Output, Workspace, Writer};
use crate::ops::unpack::write_new_version;

/// The choices of [`Workspace::repair`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RepairOptions {
    /// Whether lost frames are left out even if the note has music, instead of holding the frame before them.
    pub drop_lost: bool,
    /// How the note is finished. The console's limits never stop a repair.
    pub finish: Finish,
}

/// What [`Workspace::repair`] did.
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

impl Workspace {
    /// Opens a file to [`repair`](Self::repair). A file that is not recognised is opened as a DSi note, since it may be
    /// a note whose first bytes are damaged.
    pub fn open_damaged(&self, path: &Path) -> Result<Input> {
        let as_note = self.formats.all().find(|format| format.handler().note_kind() == Some(NoteKind::Ppm));
        self.open(path).or_else(|error| as_note.and_then(|format| self.open_as(path, format).ok()).ok_or(error))
    }

    /// Writes what is left of a cut or damaged note. `warn` is called for whatever a console would object to.
    pub fn repair(
        &self,
        input: &Input,
        output: &Output,
        options: &RepairOptions,
        warn: impl Fn(&Error),
    ) -> Result<Repaired> {
        let input = &input.sole_file()?;
        let place = || input.path().display();
        let is_three_ds = kwz::kind_of(&input.blob.head(4).within(place())?).is_some();
        if !is_three_ds && input.format().kind() != Kind::Note {
            let error = Error::request(format!("a {}, and repair takes one note", input.format().title()));
            return Err(error.advising(phrase!("{} gets the notes out of an image", Operation::Recover)))
                .within(place());
        }
        super::output_name::check(self, input.format(), output)?;
        let repair = if is_three_ds { repair_as::<kwz::Draft> } else { repair_as::<ppm::Draft> };
        repair(
            &input.blob.bytes(limits::NOTE_BYTES).within(place())?,
            input,
            &Writer::new(self, output, [input.path()]),
            options,
            &warn,
        )
    }
}

fn repair_as<D: AnyDraft>(
    data: &[u8],
    input: &Input,
    writer: &Writer<'_>,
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
    // Rebuilding a container warns from any thread, but the caller's `warn` need not be `Sync`. So the warnings are
    // collected, and passed on afterwards.
    let (sender, warnings) = std::sync::mpsc::channel();
    let send = |warning: &Error| drop(sender.send(warning.clone()));
    let path = write_new_version(writer, input, bytes.into(), default_name, &send);
    warnings.try_iter().for_each(|warning| warn(&warning));
    Ok(Repaired {
        path: path?,
        frame_count: salvage.frame_count,
        frames_saved: salvage.frame_count - salvage.lost_frames.iter().map(ExactSizeIterator::len).sum::<usize>(),
        losses: salvage.losses,
        corrections: salvage.corrections,
    })
}
