//! FLAC files, written a block at a time, with tags and loop points.
//!
//! The encoder is our own, because `flacenc` took several times as long as rendering the song; `docs/benchmarks.md` has the
//! figures. It tries no candidates in full: each choice follows from the block's autocorrelation.

mod bits;
mod frame;
mod predict;
mod rice;

use std::io::{Seek, SeekFrom, Write};

use md5::{Digest, Md5};
use parapara_core::{Error, Result};

use crate::sound::Piece;
use frame::FrameEncoder;

/// The samples of each channel in a frame.
const BLOCK: usize = 4096;
const MAX_RATE: u32 = (1 << 20) - 1;
const MAX_CHANNELS: u16 = 8;
const MAX_LENGTH: u64 = (1 << 36) - 1;
const STREAM_INFO: u8 = 0;
/// A block of comments that is the last before the sound.
const LAST_COMMENTS: u8 = 0x84;

/// What the header says that is known only at the end. The format lets each be zero, for unknown.
#[derive(Default)]
struct Totals {
    /// The bytes of the smallest and the largest frame.
    frame_sizes: Option<[u32; 2]>,
    md5: [u8; 16],
}

/// Writes `piece`. `read` appends more of its samples, and tells whether there were any.
///
/// The file lacks the MD5 of its samples, which stands in the header; [`write_seekable`] adds it.
pub fn write(mut out: impl Write, piece: &Piece, mut read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    out.write_all(&header(piece, &Totals::default())?)?;
    write_frames(&mut out, piece, &mut read)?;
    Ok(out.flush()?)
}

/// As [`write()`], and then goes back to put the MD5 in the header, by which a decoder can verify the file.
pub fn write_seekable(
    mut out: impl Write + Seek,
    piece: &Piece,
    mut read: impl FnMut(&mut Vec<i16>) -> bool,
) -> Result<()> {
    let start = out.stream_position()?;
    out.write_all(&header(piece, &Totals::default())?)?;
    let totals = write_frames(&mut out, piece, &mut read)?;
    let end = out.stream_position()?;
    out.seek(SeekFrom::Start(start))?;
    out.write_all(&header(piece, &totals)?)?;
    out.seek(SeekFrom::Start(end))?;
    Ok(out.flush()?)
}

fn write_frames(out: &mut dyn Write, piece: &Piece, read: &mut dyn FnMut(&mut Vec<i16>) -> bool) -> Result<Totals> {
    let channels = usize::from(piece.channels);
    let (mut encoder, mut md5, mut frame_sizes) = (FrameEncoder::new(piece.rate, channels), Md5::new(), None);
    let (mut pending, mut bytes, mut has_more) = (Vec::new(), Vec::new(), true);
    while has_more {
        has_more = read(&mut pending);
        if !has_more && !pending.len().is_multiple_of(channels) {
            return Err(refused("its channels differ in length"));
        }
        let ready = if has_more { pending.len() - pending.len() % (BLOCK * channels) } else { pending.len() };
        for samples in pending[..ready].chunks(BLOCK * channels) {
            bytes.clear();
            bytes.extend(samples.iter().map(|sample| sample.to_le_bytes()));
            md5.update(bytes.as_flattened());
            let frame = encoder.encode(samples);
            let ([least, most], size) = (frame_sizes.unwrap_or([u32::MAX, 0]), frame.len() as u32);
            frame_sizes = Some([least.min(size), most.max(size)]);
            out.write_all(frame)?;
        }
        pending.drain(..ready);
    }
    Ok(Totals { frame_sizes, md5: md5.finalize().into() })
}

fn refused(error: impl std::fmt::Display) -> Error {
    Error::unsupported(format!("FLAC cannot hold this sound: {error}"))
}

fn header(piece: &Piece, totals: &Totals) -> Result<Vec<u8>> {
    let &Piece { rate, channels, length, .. } = piece;
    if !(1..=MAX_RATE).contains(&rate) || !(1..=MAX_CHANNELS).contains(&channels) || length > MAX_LENGTH {
        return Err(refused(format_args!("it has {channels} channels of {length} samples at {rate} Hz")));
    }
    let layout = u64::from(rate) << 44 | u64::from(channels - 1) << 41 | 15 << 36 | length;
    let [least, most] = totals.frame_sizes.unwrap_or_default().map(u32::to_be_bytes);
    let block_sizes = (BLOCK as u16).to_be_bytes().repeat(2);
    let info = [&block_sizes, &least[1..], &most[1..], &layout.to_be_bytes(), &totals.md5].concat();
    let tags = piece.all_tags().without_time();
    let mut comments: Vec<String> =
        tags.named(["TITLE", "ARTIST", "DATE", "COMMENT"]).map(|(name, text)| format!("{name}={text}")).collect();
    if let Some(repeat) = &piece.repeat {
        comments.extend([format!("LOOPSTART={}", repeat.start), format!("LOOPLENGTH={}", repeat.end - repeat.start)]);
    }
    let counted = |text: &str| [&(text.len() as u32).to_le_bytes(), text.as_bytes()].concat();
    let mut text = [counted("parapara"), (comments.len() as u32).to_le_bytes().into()].concat();
    text.extend(comments.iter().flat_map(|comment| counted(comment)));
    let block = |kind: u8, body: &[u8]| [&(u32::from(kind) << 24 | body.len() as u32).to_be_bytes(), body].concat();
    Ok([b"fLaC".into(), block(STREAM_INFO, &info), block(LAST_COMMENTS, &text)].concat())
}
