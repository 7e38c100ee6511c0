//! Sound files as samples for a note's tracks.

use std::ops::Range;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Pcm, Rate, Result, Within, limits, phrase};
use parapara_flipnote::{AnyDraft, Note, Speed, Track};
use parapara_media::recording;

use crate::model::pictures::{self, captured};
use crate::model::{Workspace, at_rate, pointing_to_repair};

/// Music may be this many seconds longer than the frames without a warning, since encoders pad its end.
const SLACK: f64 = 0.1;
/// An effect that is cut fades out over this many seconds, or it would end with a click.
const FADE: f64 = 0.005;
/// So many clipped samples are not heard.
const UNHEARD_CLIPS: usize = 20;

/// Music for `seconds` of picture, with enough after that for [`warn_if_cut`] to notice.
pub(super) fn read_music<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    seconds: f64,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    read::<D>(workspace, path, Track::Bgm, seconds + 2.0 * SLACK, warn)
}

pub(super) fn warn_if_cut<D: AnyDraft>(path: &Path, music: &[i16], seconds: f64, warn: &dyn Fn(&Error)) {
    if music.len() > samples_in::<D>(seconds + SLACK) {
        let cut = Error::request(format!("the music is cut to the picture's {seconds:.2} s"));
        let has_room = samples_in::<D>(seconds + 1.0) < D::max_samples(Track::Bgm);
        let cut =
            if has_room { cut.advising(phrase!("{} repeats the picture instead", Setting::LoopToAudio)) } else { cut };
        warn(&cut.within(path.display()));
    }
}

/// Cuts an effect to what a console holds, unless that would be less than half of it.
pub(super) fn cut_effect<D: AnyDraft>(samples: &mut Vec<i16>, track: Track, warn: &dyn Fn(Error)) {
    let (most, seconds) = (D::max_samples(track), |samples: usize| samples as f64 / f64::from(D::SAMPLE_RATE));
    if (most + 1..=2 * most).contains(&samples.len()) {
        let (kept, all) = (seconds(most), seconds(samples.len()));
        warn(Error::request(format!("{track} is cut from {all:.3} s to the {kept:.3} s that a console holds")));
        samples.truncate(most);
        let length = samples_in::<D>(FADE) as i32;
        samples
            .iter_mut()
            .rev()
            .zip(0..length)
            .for_each(|(sample, step)| *sample = (i32::from(*sample) * step / length) as i16);
    }
}

/// Multiplies the samples by `volume`, and gives the number that are clipped.
pub(super) fn set_volume(samples: &mut [i16], volume: Option<f64>) -> usize {
    let Some(volume) = volume else { return 0 };
    let scale = |sample: &mut i16| {
        let wanted = (f64::from(*sample) * volume).round();
        *sample = wanted as i16;
        usize::from(f64::from(*sample) != wanted)
    };
    samples.iter_mut().map(scale).sum()
}

pub(super) fn warn_if_clipped(clipped: usize, warn: &dyn Fn(&Error)) {
    if clipped > UNHEARD_CLIPS {
        warn(
            &Error::request("the music is now so loud that it clips")
                .advising(phrase!("lower the {}", Setting::Volume)),
        );
    }
}

/// At most the first `seconds` of a sound file or a video, or of this `track` of a note.
pub(super) fn read<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    track: Track,
    seconds: f64,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    let warn_of_it = |warning: Error| warn(&warning.within(path.display()));
    let samples = match pictures::is_note(workspace, path) {
        true => of_note::<D>(workspace, path, track, &warn_of_it),
        false => decode::<D>(workspace, path, seconds, warn),
    };
    let mut samples = samples.within(path.display())?;
    if samples.is_empty() {
        return Err(Error::request("the file holds no sound")).within(path.display());
    }
    samples.truncate(samples_in::<D>(seconds));
    Ok(samples)
}

fn of_note<D: AnyDraft>(workspace: &Workspace, path: &Path, track: Track, warn: &dyn Fn(Error)) -> Result<Vec<i16>> {
    let blob = workspace.open_blob(path)?;
    let file = blob.bytes(limits::NOTE_BYTES)?;
    let note = Note::parse(&file).map_err(pointing_to_repair)?;
    let (metadata, pcm) = (note.metadata(), note.track(track));
    if pcm.is_none() {
        return Err(Error::request(format!("the note has no {track} track")));
    }
    if track != Track::Bgm {
        return Ok(as_heard::<D>(pcm, metadata.speed, metadata.speed));
    }
    if Track::ALL[1..].iter().any(|&effect| note.track(effect).is_some()) {
        warn(
            Error::request("only its music is taken").advising(phrase!("{} takes an effect from it", Setting::Effect)),
        );
    }
    Ok(as_heard::<D>(pcm, metadata.bgm_speed, metadata.speed))
}

/// A track that was `recorded` at one speed, as it sounds at the speed at which it is `played`.
pub(super) fn as_heard<D: AnyDraft>(track: Option<Pcm>, recorded: Speed, played: Speed) -> Vec<i16> {
    let heard =
        |pcm: Pcm| at_rate::<D>(pcm.samples, Rate { samples: pcm.rate * recorded.ticks(), seconds: played.ticks() });
    track.map(heard).unwrap_or_default()
}

fn decode<D: AnyDraft>(workspace: &Workspace, path: &Path, seconds: f64, warn: &dyn Fn(&Error)) -> Result<Vec<i16>> {
    let head = pictures::head_of(workspace, path)?;
    if recording::is_recording(&head) {
        let warn = |warning: Error| warn(&warning.within(path.display()));
        match recording::read_mono_reporting(workspace.files.open(path)?.into_reader(), D::SAMPLE_RATE, &warn) {
            Err(error) if error.kind() == ErrorKind::Unsupported => {}
            decoded => return decoded,
        }
    }
    if head.starts_with(captured::MAGIC) || workspace.host.ffmpeg()?.probe(path)?.has_sound {
        of_video::<D>(workspace, path, 0.0..seconds, warn)
    } else {
        Ok(Vec::new())
    }
}

/// Some `seconds` of a video that is known to have sound.
pub(super) fn of_video<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    seconds: Range<f64>,
    warn: &dyn Fn(&Error),
) -> Result<Vec<i16>> {
    if !pictures::head_of(workspace, path)?.starts_with(captured::MAGIC) {
        let warn = |warning: &Error| warn(&warning.clone().within(path.display()));
        return workspace.host.ffmpeg()?.read_sound(path, D::SAMPLE_RATE, seconds, &warn);
    }
    let [start, end] =
        [seconds.start, seconds.end].map(|seconds| (seconds * f64::from(captured::SAMPLE_RATE)) as usize);
    let blob = workspace.files.open(path)?;
    let file = blob.bytes(limits::IMPORTED_BYTES)?;
    let samples = captured::Captured::parse(&file)?.sound.as_chunks().0.iter().take(end).skip(start);
    Ok(at_rate::<D>(samples.map(|&pair| i16::from_le_bytes(pair)).collect(), Rate::hertz(captured::SAMPLE_RATE)))
}

pub(super) fn samples_in<D: AnyDraft>(seconds: f64) -> usize {
    (seconds * f64::from(D::SAMPLE_RATE)).round() as usize
}
