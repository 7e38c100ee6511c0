//! Decodes sound with `symphonia`, a block at a time.

use std::io::{self, Read, Seek, SeekFrom};

use parapara_core::{Error, Result};
use symphonia::core::errors::Error as DecodeError;
use symphonia::core::formats::TrackType;
use symphonia::core::io::{MediaSource, MediaSourceStream};

use super::wav_header::{self, HeaderRepair};
use super::{Block, is_recording};

const LARGEST_OGG_PAGE: u64 = 65_307;

pub(super) fn decode(
    mut source: impl Read + Seek + Send + Sync + 'static,
    warn: &dyn Fn(Error),
    mut take: impl FnMut(Block<'_>) -> Result<()>,
) -> Result<()> {
    let mut head = Vec::new();
    source.by_ref().take(12).read_to_end(&mut head)?;
    if !is_recording(&head) {
        return Err(Error::unsupported("not a WAV, FLAC, MP3 or Ogg Vorbis file"));
    }
    let length = source.seek(SeekFrom::End(0))?;
    let HeaderRepair { patches, mut is_cut_short } =
        if wav_header::is_wav(&head) { wav_header::mend(&mut source, length)? } else { HeaderRepair::default() };
    let mut tail = Vec::new();
    source.seek(SeekFrom::Start(length.saturating_sub(LARGEST_OGG_PAGE)))?;
    source.read_to_end(&mut tail)?;
    is_cut_short |= head.starts_with(b"OggS") && !has_last_page(&tail);
    source.rewind()?;
    let stream = MediaSourceStream::new(Box::new(Source { source, length, position: 0, patches }), Default::default());
    let probed =
        symphonia::default::get_probe().probe(&Default::default(), stream, Default::default(), Default::default());
    let mut file = probed.map_err(convert_error)?;
    let track = file.default_track(TrackType::Audio);
    // A FLAC that was written to a pipe states none, and an MP3's is often only an estimate.
    let stated = track.and_then(|track| track.num_frames);
    let (id, parameters) = track
        .and_then(|track| Some((track.id, track.codec_params.as_ref()?.audio()?)))
        .ok_or_else(|| Error::unsupported("the file holds no sound in a known encoding"))?;
    let mut decoder =
        symphonia::default::get_codecs().make_audio_decoder(parameters, &Default::default()).map_err(convert_error)?;

    let (mut samples, mut frames, mut seconds, mut fault, mut has_gaps) = (Vec::new(), 0, 0.0, None, false);
    let mut is_at_end = false;
    loop {
        let packet = match file.next_packet() {
            Ok(Some(packet)) if packet.track_id == id => packet,
            Ok(Some(_)) => continue,
            Ok(None) | Err(DecodeError::ResetRequired) => break,
            Err(DecodeError::IoError(error)) if error.kind() == io::ErrorKind::UnexpectedEof && frames > 0 => break,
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
                has_gaps |= fault.take().is_some() && frames > 0;
                is_at_end = ends_with(&tail, &packet.data);
                frames += decoded.frames() as u64;
                seconds += decoded.frames() as f64 / f64::from(rate);
            }
            // Players pass over a bad packet too, and an MP3 that was cut from a longer one starts with some.
            Err(error @ DecodeError::DecodeError(_)) => fault = Some(error),
            Err(error) => return Err(convert_error(error)),
        }
    }
    is_cut_short |= head.starts_with(b"fLaC") && stated.map_or(!is_at_end, |stated| frames < stated);
    match fault {
        Some(error) if frames == 0 => return Err(convert_error(error)),
        _ if is_cut_short && frames == 0 => return Err(Error::malformed("the sound file is cut short")),
        _ if has_gaps => warn(Error::malformed("the sound file has damaged parts, which are left out")),
        _ if is_cut_short => {
            warn(Error::malformed(format!("the sound file is cut short; {seconds:.2} s are left of it")))
        }
        _ => {}
    }
    Ok(())
}

/// Whether an Ogg file ends with a whole page that is marked as the last of its stream.
fn has_last_page(tail: &[u8]) -> bool {
    const HEAD: usize = 27;
    const END_OF_STREAM: u8 = 4;
    let is_last = |page: &[u8]| {
        let head =
            page.first_chunk::<HEAD>().filter(|head| head.starts_with(b"OggS") && head[5] & END_OF_STREAM != 0)?;
        let (sizes, body) = page[HEAD..].split_at_checked(head[HEAD - 1].into())?;
        Some(sizes.iter().map(|&size| usize::from(size)).sum::<usize>() <= body.len())
    };
    (0..tail.len()).any(|start| is_last(&tail[start..]) == Some(true))
}

/// Whether `packet` is the last thing in a file, but for an ID3v1 tag.
fn ends_with(tail: &[u8], packet: &[u8]) -> bool {
    let untagged = tail.split_last_chunk::<128>().filter(|(_, tag)| tag.starts_with(b"TAG"));
    untagged.map_or(tail, |(rest, _)| rest).ends_with(&packet[packet.len().saturating_sub(16)..])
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
    position: u64,
    patches: Vec<(u64, [u8; 4])>,
}

impl<R: Read> Read for Source<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.source.read(buffer)?;
        for (offset, byte) in self.patches.iter().flat_map(|&(start, bytes)| (start..).zip(bytes)) {
            if let Some(at) = offset.checked_sub(self.position).filter(|&at| at < count as u64) {
                buffer[at as usize] = byte;
            }
        }
        self.position += count as u64;
        Ok(count)
    }
}

impl<R: Seek> Seek for Source<R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.position = self.source.seek(position)?;
        Ok(self.position)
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
