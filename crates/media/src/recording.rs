//! Reading sound from WAV, FLAC, MP3 and Ogg Vorbis files.

use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use parapara_core::{Error, Pcm, Rate, Reader, Result, limits};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::TrackType;
use symphonia::core::io::{MediaSource, MediaSourceStream};

use crate::sound::{Clip, FULL_SCALE, Resampler};

/// Whether a file that starts with `head` is in a format that this module reads.
pub fn is_recording(head: &[u8]) -> bool {
    let is_wav = head.starts_with(b"RIFF") && head.get(8..12) == Some(b"WAVE");
    let is_bare_mp3 = matches!(head, [0xFF, second, ..] if second & 0xE6 == 0xE2);
    is_wav || is_bare_mp3 || [&b"fLaC"[..], b"OggS", b"ID3"].iter().any(|magic| head.starts_with(magic))
}

/// Reads a recording as mono at `rate`, holding no more of it than the result.
///
/// Sound that has that rate already comes through sample for sample. A format that is not read is
/// [`Unsupported`](parapara_core::ErrorKind::Unsupported).
pub fn read_mono(source: impl Read + Seek + Send + Sync + 'static, rate: u32) -> Result<Vec<i16>> {
    let (mut result, mut mono, mut resampled) = (Vec::new(), Vec::new(), Vec::new());
    let mut resampler: Option<(u32, Resampler)> = None;
    decode(source, |block| {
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
    let mut whole: Option<Pcm> = None;
    decode(io::Cursor::new(file.to_vec()), |block| {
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
    let chunks = &mut Reader::at(file.strip_prefix(b"RIFF")?, 8);
    loop {
        let (name, size) = (chunks.array::<4>("chunk").ok()?, chunks.size("size").ok()?);
        let body = chunks.bytes(size, "chunk").ok()?;
        if name == *b"smpl" {
            let word = |index: usize| Reader::at(body, 4 * index).size("loop").ok();
            let (count, start, last) = (word(7)?, word(11)?, word(12)?);
            return (count > 0).then_some(start..last.saturating_add(1));
        }
        chunks.bytes(size % 2, "padding").ok()?;
    }
}

fn to_16_bits(sample: f32) -> i16 {
    (sample * FULL_SCALE).round() as i16
}

struct Block<'a> {
    /// Interleaved.
    samples: &'a [f32],
    channels: usize,
    rate: u32,
}

fn decode(
    mut source: impl Read + Seek + Send + Sync + 'static,
    mut take: impl FnMut(Block<'_>) -> Result<()>,
) -> Result<()> {
    let mut head = Vec::new();
    source.by_ref().take(12).read_to_end(&mut head)?;
    if !is_recording(&head) {
        return Err(Error::unsupported("not a WAV, FLAC, MP3 or Ogg Vorbis file"));
    }
    let length = source.seek(SeekFrom::End(0))?;
    source.rewind()?;
    let stream = MediaSourceStream::new(Box::new(Source { source, length }), Default::default());
    let probed =
        symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default());
    let mut file = probed.map_err(convert_error)?;
    let track = file.default_track(TrackType::Audio);
    let (id, parameters) = track
        .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
        .ok_or_else(|| Error::unsupported("the file holds no sound in a known encoding"))?;
    let mut decoder =
        symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()).map_err(convert_error)?;

    let (mut samples, mut heard, mut fault) = (Vec::new(), false, None);
    loop {
        let packet = match file.next_packet() {
            Ok(Some(packet)) if packet.track_id == id => packet,
            Ok(Some(_)) => continue,
            Ok(None) | Err(DecodeError::ResetRequired) => break,
            // A WAV that was written to a pipe claims more than it holds.
            Err(DecodeError::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof && heard => break,
            Err(error) => return Err(convert_error(error)),
        };
        match decoder.decode(&packet) {
            Ok(decoded) => {
                decoded.copy_to_vec_interleaved(&mut samples);
                let (channels, rate) = (decoded.spec().channels().count().max(1), decoded.spec().rate());
                if !(100..=1_000_000).contains(&rate) {
                    return Err(Error::malformed("impossible sample rate").expected("100 to 1000000", rate));
                }
                take(Block { samples: &samples, channels, rate })?;
                heard = true;
            }
            // Players pass over a bad packet too, and an MP3 that was cut from a longer one starts with some.
            Err(error @ DecodeError::DecodeError(_)) => fault = Some(error),
            Err(error) => return Err(convert_error(error)),
        }
    }
    fault.filter(|_| !heard).map_or(Ok(()), |error| Err(convert_error(error)))
}

fn convert_error(error: DecodeError) -> Error {
    match error {
        DecodeError::IoError(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
            Error::malformed("the sound file is cut short")
        }
        DecodeError::IoError(error) => error.into(),
        DecodeError::Unsupported(what) => Error::unsupported(format!("this kind of sound file is not read ({what})")),
        other => Error::malformed(format!("the sound file is damaged ({other})")),
    }
}

struct Source<R> {
    source: R,
    length: u64,
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.source.read(buffer)
    }
}

impl<R: Seek> Seek for Source<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.source.seek(position)
    }
}

impl<R: Read + Seek + Send + Sync> MediaSource for Source<R> {
    fn is_seekable(&self) -> bool {
        true
    }

    fn byte_len(&self) -> Option<u64> {
        Some(self.length)
    }
}
