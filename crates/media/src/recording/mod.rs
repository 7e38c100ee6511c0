//! Reading sound from WAV, FLAC, MP3 and Ogg Vorbis files.

#[cfg_attr(not(feature = "recordings"), path = "../disabled/recordings.rs")]
mod decode;
#[cfg_attr(not(feature = "recordings"), allow(dead_code))]
mod wav_header;

use std::io::{self, Read, Seek};
use std::ops::Range;

use parapara_core::{Error, Pcm, Rate, Reader, Result, limits};

use crate::sound::{Clip, Resampler, to_16_bits};
use decode::decode;

/// Whether a file that starts with `head` is in a format that this module reads.
pub fn is_recording(head: &[u8]) -> bool {
    let is_bare_mp3 = matches!(head, [0xFF, second, ..] if second & 0xE6 == 0xE2);
    wav_header::is_wav(head)
        || is_bare_mp3
        || [&b"fLaC"[..], b"OggS", b"ID3"].iter().any(|magic| head.starts_with(magic))
}

/// Reads a recording as mono at `rate`, holding no more of it than the result.
///
/// Sound that has that rate already comes through sample for sample. A format that is not read is
/// [`Unsupported`](parapara_core::ErrorKind::Unsupported).
pub fn read_mono(source: impl Read + Seek + Send + Sync + 'static, rate: u32) -> Result<Vec<i16>> {
    read_mono_reporting(source, rate, &|_| {})
}

/// As [`read_mono`]. `warn` hears if the file is cut short or has damaged parts, which are left out.
#[doc(hidden)]
pub fn read_mono_reporting(
    source: impl Read + Seek + Send + Sync + 'static,
    rate: u32,
    warn: &dyn Fn(Error),
) -> Result<Vec<i16>> {
    let (mut result, mut mono, mut resampled) = (Vec::new(), Vec::new(), Vec::new());
    let mut resampler: Option<(u32, Resampler)> = None;
    decode(source, warn, |block| {
        mono.clear();
        mono.extend(
            block.samples.chunks(block.channels).map(|frame| frame.iter().sum::<f32>() / block.channels as f32),
        );
        // Files that were joined end to end may change their rate.
        if let Some((_, old)) = resampler.take_if(|(from, _)| *from != block.rate) {
            old.finish(&mut resampled);
        }
        if block.rate == rate {
            resampled.append(&mut mono);
        } else {
            let start = || (block.rate, Resampler::new(Rate::hertz(block.rate), rate));
            resampler.get_or_insert_with(start).1.push(&mono, &mut resampled);
        }
        result.extend(resampled.drain(..).map(to_16_bits));
        limits::OUTPUT_SECONDS.check(result.len() as u64 / u64::from(rate.max(1)))
    })?;
    if let Some((_, resampler)) = resampler {
        resampler.finish(&mut resampled);
    }
    result.extend(resampled.into_iter().map(to_16_bits));
    Ok(result)
}

/// Reads a recording as it is: with its channels, at its own rate, and with the first loop of a WAV's `smpl` chunk.
pub fn read(file: &[u8]) -> Result<Clip> {
    read_reporting(file, &|_| {})
}

/// As [`read`], with the warnings of [`read_mono_reporting`].
#[doc(hidden)]
pub fn read_reporting(file: &[u8], warn: &dyn Fn(Error)) -> Result<Clip> {
    let mut whole: Option<Pcm> = None;
    decode(io::Cursor::new(file.to_vec()), warn, |block| {
        let (rate, channels) = (block.rate, block.channels as u16);
        let pcm = whole.get_or_insert(Pcm { rate, channels, samples: Vec::new() });
        if (pcm.rate, pcm.channels) != (rate, channels) {
            return Err(Error::unsupported("the sound changes its rate or its channels part way"));
        }
        pcm.samples.extend(block.samples.iter().copied().map(to_16_bits));
        limits::IMPORTED_BYTES.check(2 * pcm.samples.len() as u64)
    })?;
    let mut clip = Clip { pcm: whole.ok_or_else(|| Error::malformed("the sound file has no samples"))?, repeat: None };
    // Some editors state the end one too late, and some keep a loop when they cut the sound.
    clip.repeat = sampler_loop(file).map(|own| own.start..own.end.min(clip.length())).filter(|own| !own.is_empty());
    Ok(clip)
}

fn sampler_loop(file: &[u8]) -> Option<Range<usize>> {
    let chunks = &mut Reader::at(Some(file).filter(|file| wav_header::is_wav(file))?, 12);
    let mut long_size = None;
    loop {
        let (name, size) = (chunks.array::<4>("chunk").ok()?, chunks.size("size").ok()?);
        let size = long_size.filter(|_| size == u32::MAX as usize).unwrap_or(size);
        let body = chunks.bytes(size, "chunk").ok()?;
        if name == *b"ds64" {
            long_size = Reader::at(body, 8).size("data size").ok();
        }
        if name == *b"smpl" {
            let word = |index: usize| Reader::at(body, 4 * index).size("loop").ok();
            let (count, start, last) = (word(7)?, word(11)?, word(12)?);
            return (count > 0).then_some(start..last.saturating_add(1));
        }
        chunks.bytes(size % 2, "padding").ok()?;
    }
}

struct Block<'a> {
    /// Interleaved.
    samples: &'a [f32],
    channels: usize,
    rate: u32,
}
