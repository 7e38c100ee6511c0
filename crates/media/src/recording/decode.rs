//! Decodes sound with `symphonia`, a block at a time.

use std::io::{self, Read, Seek, SeekFrom};

use parapara_core::{Error, Result};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::TrackType;
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::{Block, is_recording};

pub(super) fn decode(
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
