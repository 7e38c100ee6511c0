//! FLAC files, written a block at a time, with tags and loop points.

use std::io::Write;

use flacenc::bitsink::ByteSink;
use flacenc::component::{BitRepr, StreamInfo};
use flacenc::error::Verify;
use flacenc::source::{Fill, FrameBuf};
use parapara_core::{Error, Result};

use crate::sound::Piece;

const BLOCK: usize = 4096;
const STREAM_INFO: u8 = 0;
/// A block of comments that is the last before the sound.
const LAST_COMMENTS: u8 = 0x84;

/// Writes `piece`. `read` appends more of its samples, and tells whether there were any.
pub fn write(mut out: impl Write, piece: &Piece, mut read: impl FnMut(&mut Vec<i16>) -> bool) -> Result<()> {
    let channels = usize::from(piece.channels);
    // The encoder checks the rate only to bound it; the file's own is in the header.
    let info = StreamInfo::new(piece.rate.min(96_000) as usize, channels, 16).map_err(refused)?;
    let config = flacenc::config::Encoder::default().into_verified().map_err(|(_, error)| refused(error))?;
    let mut block = FrameBuf::with_size(channels, BLOCK).map_err(refused)?;
    out.write_all(&header(piece)?)?;
    let (mut pending, mut number, mut has_more) = (Vec::new(), 0, true);
    while has_more {
        has_more = read(&mut pending);
        let ready = if has_more { pending.len() - pending.len() % (BLOCK * channels) } else { pending.len() };
        for samples in pending[..ready].chunks(BLOCK * channels) {
            block
                .fill_interleaved(&samples.iter().map(|&sample| sample.into()).collect::<Vec<i32>>())
                .map_err(refused)?;
            let mut bytes = ByteSink::new();
            flacenc::encode_fixed_size_frame(&config, &block, number, &info)
                .map_err(refused)?
                .write(&mut bytes)
                .map_err(refused)?;
            out.write_all(bytes.as_slice())?;
            number += 1;
        }
        pending.drain(..ready);
    }
    Ok(out.flush()?)
}

fn refused(error: impl std::fmt::Display) -> Error {
    Error::unsupported(format!("FLAC cannot hold this sound: {error}"))
}

/// The sizes of frames and the MD5 are left unknown, as the format allows, so that nothing has to be gone back over.
fn header(piece: &Piece) -> Result<Vec<u8>> {
    if !(1..=96_000).contains(&piece.rate) {
        return Err(refused(format_args!("its rate is {} Hz", piece.rate)));
    }
    let layout = u64::from(piece.rate) << 44 | u64::from(piece.channels - 1) << 41 | 15 << 36 | piece.length;
    let info = [&(BLOCK as u16).to_be_bytes().repeat(2)[..], &[0; 6], &layout.to_be_bytes(), &[0; 16]].concat();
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
