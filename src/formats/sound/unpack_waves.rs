//! Waves, wave archives and streams as WAV files, and the way back.

use std::io::Write;

use parapara_core::{Error, Result, limits};
use parapara_media::sound::{Clip, Piece};
use parapara_media::{recording, wav};
use parapara_nitro::sound::{Encoding, Wave, WaveArchive};
use serde::{Deserialize, Serialize};

use super::recorded::Recorded;
use crate::model::{Input, Packing, Unpacking};

/// A copy of the original file. Encoding is lossy, so `pack` takes unchanged sounds from this copy.
const ORIGINAL: &str = "original.bin";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct WaveEntry {
    /// The WAV file; `None` for a wave that could not be read.
    file: Option<String>,
    #[serde(default)]
    encoding: Encoding,
    /// The wave's number in the original file.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    was: Option<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    no_loop: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    waves: Vec<WaveEntry>,
    original: Option<String>,
}

fn write_wav(out: impl Write, clip: &Clip) -> Result<()> {
    let mut piece = Piece::new(clip.pcm.rate, clip.pcm.channels, clip.length() as u64);
    piece.repeat = clip.repeat.as_ref().map(|repeat| repeat.start as u64..repeat.end as u64);
    let mut blocks = clip.pcm.samples.chunks(1 << 14);
    wav::write(out, &piece, |more| blocks.next().map(|block| more.extend(block)).is_some())
}

pub(super) fn unpack<T: Recorded>(
    input: &Input,
    sounds: Vec<Result<T>>,
    file_name: fn(usize) -> String,
    folder: &Unpacking<'_>,
) -> Result<()> {
    let mut waves = Vec::new();
    for (number, sound) in sounds.into_iter().enumerate() {
        let mut listed = WaveEntry { file: None, encoding: Encoding::default(), was: Some(number), no_loop: false };
        match sound {
            Ok(sound) => {
                let name = file_name(number);
                folder.file(&name, |out| write_wav(out, &sound.clip()))?;
                (listed.file, listed.encoding) = (Some(name), sound.encoding());
            }
            Err(error) => folder.warn(&error.within(input.path().display())),
        }
        waves.push(listed);
    }
    folder.copy(ORIGINAL, &input.blob)?;
    folder.manifest(input.format(), &Manifest { waves, original: Some(ORIGINAL.into()) })
}

/// Packs a file that holds one sound: an SWAV or an STRM.
pub(super) fn pack_one<T: Recorded>(folder: &Packing<'_>) -> Result<Vec<u8>> {
    let Manifest { waves, original } = folder.manifest()?;
    let old = original.map(|name| folder.read(&name, limits::SOUND_BYTES, T::parse)).transpose()?;
    let [listed] = &waves[..] else {
        return folder.in_manifest(Err(Error::request("waves: this format holds one").expected(1, waves.len())));
    };
    load(folder, 0, listed, old.as_ref())?.to_bytes()
}

pub(super) fn pack_archive(folder: &Packing<'_>) -> Result<Vec<u8>> {
    let Manifest { waves, original } = folder.manifest()?;
    let parse = |data: &[u8]| Ok((WaveArchive::each(data)?, data.to_vec()));
    let (old, stored) = original.map(|name| folder.read(&name, limits::SOUND_BYTES, parse)).transpose()?.unzip();
    let old: Vec<Option<Wave>> = old.into_iter().flatten().map(Result::ok).collect();
    let load = |(number, listed): (usize, &WaveEntry)| {
        let was = listed.was.and_then(|number| old.get(number)?.as_ref());
        listed.file.as_ref().map(|_| load(folder, number, listed, was)).transpose()
    };
    let new: Vec<_> = waves.iter().enumerate().map(load).collect::<Result<_>>()?;
    if let Some(stored) = stored.filter(|_| new == old) {
        return Ok(stored);
    }
    // A wave with no file becomes an empty one, so that the waves after it keep their numbers.
    let mut archive = WaveArchive::default();
    archive.waves = new.into_iter().map(|wave| wave.unwrap_or_else(super::recorded::empty_wave)).collect();
    archive.to_bytes()
}

fn load<T: Recorded>(folder: &Packing<'_>, number: usize, listed: &WaveEntry, old: Option<&T>) -> Result<T> {
    let unnamed = || Error::request(format!("waves[{number}] has no file"));
    let name = folder.in_manifest(listed.file.as_ref().ok_or_else(unnamed))?;
    let warn = |warning: Error| folder.warn(&warning.within(folder.folder().join(name).display()));
    folder.read(name, limits::IMPORTED_BYTES, |file| {
        let before = old.map(Recorded::clip);
        let mut unpacked = Vec::new();
        before.iter().try_for_each(|clip| write_wav(&mut unpacked, clip))?;
        let mut clip =
            before.clone().filter(|_| unpacked == file).map_or_else(|| recording::read_reporting(file, &warn), Ok)?;
        // Many editors drop the loop when they save.
        if let Some(before) = before.as_ref().filter(|before| before.repeat.is_some() && clip.repeat.is_none()) {
            if (before.length(), before.pcm.rate) == (clip.length(), clip.pcm.rate) {
                clip.repeat.clone_from(&before.repeat);
            } else if !listed.no_loop {
                warn(Error::request("it has no loop, unlike the sound that it replaces, and so plays once"));
            }
        }
        clip.repeat.take_if(|_| listed.no_loop);
        match old {
            Some(old) if old.encoding() == listed.encoding && before.as_ref() == Some(&clip) => Ok(old.clone()),
            _ => T::from_clip(&clip, listed.encoding, None, &warn).map(|new| old.into_iter().fold(new, T::tuned_like)),
        }
    })
}
