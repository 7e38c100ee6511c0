//! Sound files as samples for a note's tracks.

use std::path::Path;

use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_flipnote::AnyDraft;
use parapara_media::recording;

use crate::model::{Workspace, pictures};

/// Music may be this many seconds longer than the frames without a warning, since encoders pad its end.
const SLACK: f64 = 0.1;

/// Music for `seconds` of picture, with enough after that for [`warn_if_cut`] to notice.
pub(super) fn read_music<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    seconds: f64,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    read::<D>(workspace, path, seconds + 2.0 * SLACK, warn)
}

pub(super) fn warn_if_cut<D: AnyDraft>(path: &Path, music: &[i16], seconds: f64, warn: &dyn Fn(&Error)) {
    if music.len() > samples_in::<D>(seconds + SLACK) {
        warn(&Error::request(format!("the music is cut to the picture's {seconds:.2} s")).within(path.display()));
    }
}

/// At most the first `seconds` of a sound file or a video.
pub(super) fn read<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    seconds: f64,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    let mut samples = decode::<D>(workspace, path, seconds, warn).within(path.display())?;
    if samples.is_empty() {
        return Err(Error::request("the file holds no sound")).within(path.display());
    }
    samples.truncate(samples_in::<D>(seconds));
    Ok(samples)
}

fn decode<D: AnyDraft>(workspace: &Workspace, path: &Path, seconds: f64, warn: &dyn Fn(&Error)) -> Result<Vec<i16>> {
    if recording::is_recording(&pictures::head_of(workspace, path)?) {
        let warn = |warning: Error| warn(&warning.within(path.display()));
        match recording::read_mono_reporting(workspace.files.open(path)?.into_reader(), D::SAMPLE_RATE, &warn) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {}
            decoded => return decoded,
        }
    }
    if workspace.host.ffmpeg()?.probe(path)?.has_sound {
        of_video::<D>(workspace, path, seconds, warn)
    } else {
        Ok(Vec::new())
    }
}

/// At most the first `seconds` of a video that is known to have sound.
pub(super) fn of_video<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    seconds: f64,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    workspace
        .host
        .ffmpeg()?
        .read_sound(path, D::SAMPLE_RATE, seconds, &|warning| warn(&warning.clone().within(path.display())))
}

pub(super) fn samples_in<D: AnyDraft>(seconds: f64) -> usize {
    (seconds * f64::from(D::SAMPLE_RATE)).round() as usize
}
