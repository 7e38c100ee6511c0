//! A MIDI file as a sequence.

use parapara_core::{Result, Within, limits};
use parapara_nitro::sound::Sequence;

use super::{Imported, Job, put_back};
use crate::model::Input;

pub(super) fn sequence(job: &Job<'_>) -> Result<Imported> {
    Ok(Imported { files: job.write_set(&[("sseq", convert(job)?)])?, ..Imported::default() })
}

pub(super) fn put_back(job: &Job<'_>, target: &Input) -> Result<Imported> {
    Ok(Imported { files: vec![put_back::write(job, target, convert(job)?.into())?], ..Imported::default() })
}

fn convert(job: &Job<'_>) -> Result<Vec<u8>> {
    let path = job.only_input()?;
    let converted =
        Sequence::from_midi(&job.workspace.files.open(path)?.bytes(limits::MIDI_BYTES)?).within(path.display())?;
    converted.losses.into_iter().for_each(|loss| (job.warn)(&loss.within(path.display())));
    converted.value.to_bytes()
}
