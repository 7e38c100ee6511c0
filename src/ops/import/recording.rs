//! Recordings as waves and streams, and in the place of one in a wave archive.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_media::recording;
use parapara_nitro::sound::{Encoding, Stream, Wave, WaveArchive};

use super::{Imported, Job, put_back};
use crate::formats::sound::recorded::{Recorded, empty_wave};
use crate::model::Input;
use crate::text::counted;

/// How a recording is imported.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RecordingOptions {
    /// By default that of the sound that is replaced, or else ADPCM.
    pub encoding: Option<Encoding>,
    /// By default the recording's own.
    pub rate: Option<u32>,
    /// The recording's first sample that repeats, and the first after those. By default a WAV's own loop.
    pub repeat: Option<(usize, Option<usize>)>,
    /// The wave of an archive that is replaced. One past the last adds a wave.
    pub wave: Option<usize>,
}

pub(super) fn new_wave(job: &Job<'_>) -> Result<Imported> {
    write_new(job, encode::<Wave>(job, None)?, Wave::to_bytes)
}

pub(super) fn new_stream(job: &Job<'_>) -> Result<Imported> {
    write_new(job, encode::<Stream>(job, None)?, Stream::to_bytes)
}

fn write_new<T: Recorded>(job: &Job<'_>, sound: T, to_bytes: fn(&T) -> Result<Vec<u8>>) -> Result<Imported> {
    let bytes = to_bytes(&sound)?;
    let path = job.write(&bytes)?;
    Ok(Imported { files: vec![path], remarks: vec![remark(&sound)] })
}

pub(super) fn put_back(job: &Job<'_>, target: &Input) -> Result<Imported> {
    let (data, place) = (target.blob.bytes(limits::SOUND_BYTES)?, target.path().display());
    let (bytes, remark) = match target.format().name() {
        "swar" => into_archive(job, target.path(), WaveArchive::each(&data).within(place)?)?,
        "swav" => {
            let wave = encode(job, Some(&Wave::parse(&data).within(place)?))?;
            (wave.to_bytes()?, remark(&wave))
        }
        _ => {
            let stream = encode(job, Some(&Stream::parse(&data).within(place)?))?;
            (stream.to_bytes()?, remark(&stream))
        }
    };
    Ok(Imported { files: vec![put_back::write(job, target, bytes.into())?], remarks: vec![remark] })
}

fn into_archive(job: &Job<'_>, path: &Path, mut waves: Vec<Result<Wave>>) -> Result<(Vec<u8>, String)> {
    let count = waves.len();
    let number = job.options.recording.wave.filter(|&number| number <= count).ok_or_else(|| {
        let advice = phrase!(
            "say which to replace with {} N, from 0; {} {} adds one",
            Setting::Wave,
            Setting::Wave,
            count.to_string()
        );
        Error::request(format!("it has {}", counted(count, "wave"))).advising(advice).within(path.display())
    })?;
    let wave = encode(job, waves.get(number).and_then(|old| old.as_ref().ok()))?;
    let remark = remark(&wave);
    waves.splice(number..count.min(number + 1), [Ok(wave)]);
    let emptied = |error: Error| {
        (job.warn)(&error.advising("it is left empty").within(path.display()));
        empty_wave()
    };
    let mut archive = WaveArchive::default();
    archive.waves = waves.into_iter().map(|wave| wave.unwrap_or_else(emptied)).collect();
    Ok((archive.to_bytes()?, remark))
}

fn encode<T: Recorded>(job: &Job<'_>, old: Option<&T>) -> Result<T> {
    let (path, options) = (job.only_input()?, &job.options.recording);
    let warn = |warning: Error| (job.warn)(&warning.within(path.display()));
    let read = || recording::read_reporting(&job.workspace.open_blob(path)?.bytes(limits::IMPORTED_BYTES)?, &warn);
    let mut clip = read().within(path.display())?;
    if let Some((start, end)) = options.repeat {
        clip.repeat = Some(start..end.unwrap_or(clip.length()));
    }
    if clip.repeat.is_none() && old.is_some_and(|old| old.clip().repeat.is_some()) {
        warn(
            Error::request("it has no loop, unlike the sound that it replaces")
                .advising(phrase!("{} gives it one", Setting::LoopPoints)),
        );
    }
    let encoding = options.encoding.or(old.map(T::encoding)).unwrap_or_default();
    let new = T::from_clip(&clip, encoding, options.rate, &warn).within(path.display())?;
    Ok(old.into_iter().fold(new, T::tuned_like))
}

fn remark(sound: &impl Recorded) -> String {
    let clip = sound.clip();
    let repeat = clip.repeat.as_ref().map(|repeat| format!(", looping from {}", repeat.start)).unwrap_or_default();
    format!("{} samples at {} Hz{repeat}", clip.length(), clip.pcm.rate)
}
