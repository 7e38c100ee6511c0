//! Recordings as waves and streams, and in the place of one in a wave archive.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_media::recording;
use parapara_nitro::sound::WaveArchive;

use super::bytes_of;
use super::recorded::{Recorded, empty_wave};
use crate::model::{Changed, Import, Input, NewContent, NewFiles};
use crate::text::counted;

pub(super) fn new_file<T: Recorded>(request: &Import<'_>) -> Result<NewFiles> {
    let sound = encode::<T>(request, request.only_input()?, None)?;
    Ok(NewFiles { files: NewContent::One(sound.to_bytes()?), remarks: vec![remark(&sound)] })
}

pub(super) fn replace_sound<T: Recorded>(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let old = T::parse(&bytes_of(target)?).within(target.path().display())?;
    let sound = encode(request, request.only_input()?, Some(&old))?;
    Ok(Changed { remarks: vec![remark(&sound)], ..Changed::new(target, sound.to_bytes()?) })
}

pub(super) fn replace_in_archive(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let path = target.path();
    let mut waves = WaveArchive::each(&bytes_of(target)?).within(path.display())?;
    if request.inputs.len() != request.numbers.len() {
        request.only_input()?;
    }
    let mut remarks = Vec::new();
    for (recording, number) in request.inputs.iter().zip(request.numbers) {
        let count = waves.len();
        let number = number.filter(|&number| number <= count).ok_or_else(|| {
            let advice = phrase!(
                "say which to replace with {} N, from 0; {} {} adds one",
                Setting::Wave,
                Setting::Wave,
                count.to_string()
            );
            Error::request(format!("it has {}", counted(count, "wave"))).advising(advice).within(path.display())
        })?;
        let wave = encode(request, recording, waves.get(number).and_then(|old| old.as_ref().ok()))?;
        remarks.push(if request.inputs.len() > 1 {
            format!("wave {number}: {}", remark(&wave))
        } else {
            remark(&wave)
        });
        waves.splice(number..count.min(number + 1), [Ok(wave)]);
    }
    let emptied = |error: Error| {
        (request.warn)(&error.advising("it is left empty").within(path.display()));
        empty_wave()
    };
    let mut archive = WaveArchive::default();
    archive.waves = waves.into_iter().map(|wave| wave.unwrap_or_else(emptied)).collect();
    Ok(Changed { remarks, ..Changed::new(target, archive.to_bytes()?) })
}

fn encode<T: Recorded>(request: &Import<'_>, path: &Path, old: Option<&T>) -> Result<T> {
    let options = &request.options.recording;
    let warn = |warning: Error| (request.warn)(&warning.within(path.display()));
    let read = || recording::read_reporting(&request.workspace.open_blob(path)?.bytes(limits::IMPORTED_BYTES)?, &warn);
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
