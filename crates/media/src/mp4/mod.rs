//! MP4 files with H.264 video, AAC sound and the index at the front.

mod audio;
mod index;
mod options;
mod track;
mod video;

use std::io::{BufWriter, Seek, SeekFrom, Write};

use parapara_core::{Animation, Error, Result, Soundtrack};

use self::{audio::Audio, track::Source, video::Video};
use crate::{aac, sound::Mix};
pub use options::Options;

/// The rate at which to mix `track` for [`write()`]: the lowest that keeps all of its sound.
pub fn sample_rate_for(track: &Soundtrack) -> u32 {
    aac::rate_for(track)
}

/// Writes one play of `animation`, with what has not yet been read of `sound`.
///
/// A transparent entry shows its own colour. An odd width or height grows by one pixel.
pub fn write(
    out: impl Write + Seek,
    animation: &mut dyn Animation,
    sound: Option<&mut Mix>,
    options: &Options,
) -> Result<()> {
    let mut video = Video::new(animation, options.scale)?;
    let mut audio = sound.filter(|mix| mix.remaining() > 0).map(Audio::new).transpose()?;
    let mut sources: Vec<&mut dyn Source> = vec![&mut video];
    sources.extend(audio.as_mut().map(|audio| audio as &mut dyn Source));

    let mut out = BufWriter::with_capacity(1 << 16, out);
    let start = out.stream_position()?;
    // Until its samples are written, a track describes itself at its largest.
    let placeholder = index::head(&sources, options.created, None)?;
    out.write_all(&placeholder)?;
    let end = write_samples(&mut out, &mut sources, placeholder.len())?;
    out.seek(SeekFrom::Start(start))?;
    out.write_all(&index::head(&sources, options.created, Some(placeholder.len()..end))?)?;
    out.seek(SeekFrom::Start(start + end as u64))?;
    Ok(out.flush()?)
}

/// Writes a second of each track in turn, from `offset` in the file, and gives the offset of the end.
fn write_samples(out: &mut impl Write, sources: &mut [&mut dyn Source], offset: usize) -> Result<usize> {
    let mut offset = advance(0, offset)?;
    let mut sample = Vec::new();
    let chunks = sources.iter().map(|source| source.track().chunk_lengths.len()).max().unwrap_or(0);
    for chunk in 0..chunks {
        for source in sources.iter_mut() {
            let Some(&length) = source.track().chunk_lengths.get(chunk) else { continue };
            source.track_mut().chunk_offsets.push(offset);
            for _ in 0..length {
                sample.clear();
                source.encode_next(&mut sample)?;
                offset = advance(offset, sample.len())?;
                source.track_mut().sizes.push(sample.len() as u32);
                out.write_all(&sample)?;
            }
        }
    }
    Ok(offset as usize)
}

fn advance(offset: u32, bytes: usize) -> Result<u32> {
    let next = u32::try_from(bytes).ok().and_then(|bytes| offset.checked_add(bytes));
    next.ok_or_else(|| Error::over_limit("the video would be larger than 4 GiB; use a smaller scale or fewer loops"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn offsets_stop_at_four_gibibytes() {
        assert_eq!(advance(u32::MAX - 9, 9).unwrap(), u32::MAX);
        assert!(advance(u32::MAX - 9, 10).unwrap_err().to_string().contains("4 GiB"));
    }
}
