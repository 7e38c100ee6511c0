//! A note's frames as a script, from which a gallery's page saves the frame that is shown.
//!
//! A page that is opened from disk may not read the pixels of a video or a picture, but it may run a script.

use std::io::Write;

use base64ct::{Base64, Encoding};
use flate2::Compression;
use flate2::write::DeflateEncoder;
use parapara_core::{Animation, Result};
use parapara_flipnote::Selection;
use serde::Serialize;

use crate::model::{Input, NoteOptions};
use crate::text::json;

pub(super) const EXTENSION: &str = "js";

#[derive(Serialize)]
struct Frames {
    version: u32,
    width: usize,
    height: usize,
    palette: Vec<[u8; 3]>,
    /// In Base64 and Deflate. For each frame: its first changed row and the number of rows, in 16 bits each with the
    /// low byte first, and then those rows XOR the frame before, two pixels to a byte with the left one low.
    rows: String,
}

pub(super) fn write(input: &Input, out: &mut dyn Write) -> Result<()> {
    input.format().handler().open_note(input, &NoteOptions::default(), &|_| {}, &mut |note, _| {
        let frames = encode(&mut note.animation(&Selection::default())?)?;
        Ok(writeln!(out, "document.currentScript.frames = {};", json::compact(&frames))?)
    })
}

fn encode(animation: &mut dyn Animation) -> Result<Frames> {
    let info = animation.info().clone();
    let (stride, mut stream) = (info.width / 2, DeflateEncoder::new(Vec::new(), Compression::new(2)));
    let (mut shown, mut changes) = (vec![0; stride * info.height], Vec::new());
    for index in 0..info.durations.len() {
        let frame = animation.frame(index)?;
        let rows = if index == 0 { 0..info.height } else { frame.changed_rows.clone() };
        changes.clear();
        changes.extend([rows.start, rows.len()].into_iter().flat_map(|number| (number as u16).to_le_bytes()));
        let pairs = frame.pixels[rows.start * info.width..].as_chunks::<2>().0;
        let old = &mut shown[rows.start * stride..][..rows.len() * stride];
        changes.extend(old.iter_mut().zip(pairs).map(|(old, [left, right])| {
            let new = left | right << 4;
            std::mem::replace(old, new) ^ new
        }));
        stream.write_all(&changes)?;
    }
    let palette = info.palette.iter().map(|&[red, green, blue, _]| [red, green, blue]).collect();
    Ok(Frames {
        version: 1,
        width: info.width,
        height: info.height,
        palette,
        rows: Base64::encode_string(&stream.finish()?),
    })
}
