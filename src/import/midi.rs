//! A MIDI file as a sequence.

use parapara_core::{Result, Within, limits};
use parapara_nitro::sound::Sequence;

use super::{Imported, Job};
use crate::input::Blob;

pub(super) fn sequence(job: &Job<'_>) -> Result<Imported> {
    let path = job.only_input()?;
    let converted = Sequence::from_midi(&Blob::open(path)?.bytes(limits::MIDI_BYTES)?).within(path.display())?;
    let files = job.write_set(&[("sseq", converted.value.to_bytes()?)])?;
    converted.losses.into_iter().for_each(|loss| (job.warn)(&loss.within(path.display())));
    Ok(Imported { files, ..Imported::default() })
}
